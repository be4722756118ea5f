import { hasDisk } from "../platform/host.js";
import { enterFile } from "../worker/attempt.js";
import { codegenPart, diffPart, walkPart } from "../worker/parts.js";
import type * as compare from "./compare.js";
import type * as printing from "./print.js";

export { expectFile, raw } from "../worker/expect-file.js";
export { files, type FilesSettings } from "../worker/files.js";
export { contents } from "../worker/contents/index.js";
export { thrown } from "../worker/thrown.js";
export { expect, type Assertion, type Expectation } from "../worker/expect.js";
export { configure } from "../worker/configure.js";
export type { GoldenSettings, Option } from "../worker/options.js";
export * from "../core/compare/rules/index.js";
export type { DiffSettings } from "../core/compare/equal.js";
export { importFrom, printer, sortKeys } from "../core/codegen/options.js";
export type { Printed, PrintOption, PrintSettings, Source } from "./print.js";
export { PrintError } from "../core/value/path.js";

// These load their code when they are first called.
export const equal: typeof compare.equal = (...args) => walkPart().equal(...args);
export const diff: typeof compare.diff = (...args) => diffPart().diff(...args);
export const print: typeof printing.print = (...args) => codegenPart().print(...args);
export const toSource: typeof printing.toSource = (...args) => codegenPart().toSource(...args);
export const printModule: typeof printing.printModule = (...args) =>
  codegenPart().printModule(...args);

// A config's conditions may pick this entry for a page too, as those of Angular's builder do.
if (!hasDisk) await import("../platform/browser.js");

enterFile();
