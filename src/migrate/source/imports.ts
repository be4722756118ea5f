// Gives a converted file the names that it needs. Our `expect` takes the place of Vitest's.
import { ts } from "../../syntax/typescript.js";
import type { Splice } from "../../syntax/splice.js";
import type { AssertionParts } from "./old-sites.js";
import { ModuleSyntax } from "./module-syntax.js";
import { takeOverExpect } from "./takeover.js";
import { moduleOf } from "./unused.js";

const PACKAGE = "vitest-autogold";

export type Export = "expect" | "expectFile" | "ignore" | "raw" | "thrown";

/** For a name that means something else in the file. */
const ALIASES: Record<Export, string> = {
  expect: "want",
  expectFile: "expectGolden",
  ignore: "ignorePaths",
  raw: "rawGolden",
  thrown: "thrownBy",
};

/** An export that is used at an offset. */
export interface Need {
  readonly name: Export;
  readonly at: number;
}

/** Comments that tools look for at the top of a file. */
const HEADER = /@(?:vitest|jest)-|@ts-nocheck|@jsx|@license|<reference|eslint-disable\s/;

/** How the file spells an export already, if that holds wherever it is needed. */
function existingName(
  name: Export,
  places: readonly number[],
  syntax: ModuleSyntax,
): string | undefined {
  const isVisible = (local: ts.Identifier): boolean =>
    places.every((at) => syntax.bindingAt(local.text, at)?.module === PACKAGE);
  for (const bindings of ownImports(syntax)) {
    if (ts.isNamespaceImport(bindings)) {
      if (isVisible(bindings.name)) return `${bindings.name.text}.${name}`;
      continue;
    }
    const found = bindings.elements.find(
      (item) => (item.propertyName ?? item.name).text === name && !item.isTypeOnly,
    );
    if (found && isVisible(found.name)) return found.name.text;
  }
  return undefined;
}

function ownImports(syntax: ModuleSyntax): ts.NamedImportBindings[] {
  return syntax.file.statements
    .filter(ts.isImportDeclaration)
    .filter(
      (node) =>
        moduleOf(node) === PACKAGE && !ts.isTypeOnlyImportDeclaration(node.importClause ?? node),
    )
    .flatMap(({ importClause }) => importClause?.namedBindings ?? []);
}

/** Where a first import goes: below the file's header, and above the first statement's comment. */
function topOf(syntax: ModuleSyntax): number {
  const { text, file } = syntax;
  let top = syntax.startOf(file.statements[0]);
  for (const { pos, end } of (ts.getLeadingCommentRanges(text, 0) ?? []).toReversed()) {
    if (/\n\s*\n/.test(text.slice(end, top)) || HEADER.test(text.slice(pos, end))) break;
    top = pos;
  }
  return top;
}

/** Adds specifiers to the file's import of a package, or a new import after the one that suits best. */
export function addImport(specifiers: string, module: string, syntax: ModuleSyntax): Splice {
  const { text, file, quote } = syntax;
  const last = module === PACKAGE && ownImports(syntax).find(ts.isNamedImports)?.elements.at(-1);
  if (last) return { start: last.end, end: last.end, text: `, ${specifiers}` };
  const imports = file.statements.filter(ts.isImportDeclaration);
  const anchor =
    imports.findLast((node) => /^vitest(?:\/config)?$/.test(moduleOf(node))) ?? imports.at(-1);
  const model =
    anchor ??
    file.statements.find((node) => ts.isExpressionStatement(node) || ts.isExportAssignment(node));
  const semicolon = !model || text[model.end - 1] === ";" ? ";" : "";
  const line = `import { ${specifiers} } from ${quote}${module}${quote}${semicolon}`;
  const ending = syntax.lineEndingAt(anchor?.end ?? 0);
  if (!anchor) return { start: topOf(syntax), end: topOf(syntax), text: line + ending + ending };
  const end = ts.getTrailingCommentRanges(text, anchor.end)?.at(-1)?.end ?? anchor.end;
  const [rest] = /^[ \t]*\r?\n/.exec(text.slice(end)) ?? [];
  const at = end + (rest?.length ?? 0);
  return { start: at, end: at, text: rest ? line + ending : ending + line };
}

/** The file's spelling of each export that the converted sites need, and the edits that make it so. */
export function planImports(
  needs: readonly Need[],
  forms: readonly AssertionParts[],
  syntax: ModuleSyntax,
): { names: Record<Export, string>; splices: Splice[] } {
  const names = {
    expect: "expect",
    expectFile: "expectFile",
    ignore: "ignore",
    raw: "raw",
    thrown: "thrown",
  };
  const splices: Splice[] = [];
  const added: string[] = [];
  for (const name of Object.keys(names) as Export[]) {
    const places = needs.filter((need) => need.name === name).map(({ at }) => at);
    const existing = existingName(name, places, syntax);
    const takeover =
      name === "expect" && !existing ? takeOverExpect(places, forms, syntax) : undefined;
    if (!takeover && places.length === 0) continue;
    const isFree = (local: string): boolean =>
      !syntax.mentionsByBinding(local).has(undefined) &&
      [0, ...places].every((at) => !syntax.bindingAt(local, at));
    let local = existing ?? takeover?.local ?? (isFree(name) ? name : ALIASES[name]);
    for (let n = 2; !existing && !takeover && !isFree(local); n++) local = `${ALIASES[name]}${n}`;
    names[name] = local;
    splices.push(...(takeover?.splices ?? []));
    if (!existing) added.push(local === name ? name : `${name} as ${local}`);
  }
  if (added.length > 0) splices.push(addImport(added.join(", "), PACKAGE, syntax));
  return { names, splices };
}
