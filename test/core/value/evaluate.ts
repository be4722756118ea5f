// Judges of printed source that share nothing with the printer: the engine and the compiler.
import { fileURLToPath } from "node:url";
import ts from "typescript";
import { standIns } from "../../../src/core/value/stand-ins.js";

/** Runs an expression with these names in scope; by default, the stand-ins. */
export function evaluate(code: string, scope: object = { expect: standIns }): unknown {
  return new Function(...Object.keys(scope), `"use strict"; return (${code}\n);`)(
    ...Object.values(scope),
  );
}

/** What `tsc --strict` says of each module, as if it were in this folder. */
export function typeErrors(...modules: string[]): string[] {
  const options: ts.CompilerOptions = {
    strict: true,
    noEmit: true,
    target: ts.ScriptTarget.ES2023,
    module: ts.ModuleKind.NodeNext,
    lib: ["lib.es2023.d.ts"],
    types: ["node"],
  };
  const files = new Map(
    modules.map((text, i) => [fileURLToPath(new URL(`printed-${i}.ts`, import.meta.url)), text]),
  );
  const host = ts.createCompilerHost(options);
  const { readFile } = host;
  host.readFile = (path) => files.get(path) ?? readFile(path);
  const program = ts.createProgram([...files.keys()], options, host);
  return [...files].flatMap(([path, text]) => {
    const file = program.getSourceFile(path);
    return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map(
      ({ start = 0, messageText }) =>
        `${ts.flattenDiagnosticMessageText(messageText, " ").slice(0, 200)} at: ${text.slice(start, start + 300)}`,
    );
  });
}

/** A module that holds each expression, with the stand-ins in scope. */
export const moduleOf = (codes: readonly string[]) =>
  `import { standIns as expect } from "../../../src/core/value/stand-ins.js";\n` +
  codes.map((code, i) => `export const value${i} = ${code};\n`).join("");
