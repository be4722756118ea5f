// Imports the exports of ours that a converted module uses, under names that are free in it.
import { dirname } from "node:path";
import { ascending, groupBy } from "../../core/base/collect.js";
import { formattersIn } from "../../main/update/format/formatter.js";
import type { Splice } from "../../syntax/splice.js";
import { ts } from "../../syntax/typescript.js";
import { addBefore, addLast, insertAt } from "./lists.js";
import type { ModuleSyntax } from "./module-syntax.js";
import type { AssertionParts } from "./old-sites.js";
import { takeOverExpect } from "./takeover.js";

const PACKAGE = "vitest-autogold";

/** Each export that a migration writes, with the name that it gets where its own is taken. */
const ALIASES = {
  byJson: "byJsonRule",
  configure: "configureGoldens",
  expect: "want",
  expectFile: "expectGolden",
  ignore: "ignorePaths",
  ordered: "orderedKeys",
  raw: "rawGolden",
  serializer: "serializerRule",
  thrown: "thrownBy",
};

export type PackageExport = keyof typeof ALIASES;

/** How one module spells the exports that it uses. */
export type LocalNames = Record<PackageExport, string>;

/** An export that is used at an offset. */
export interface ExportUse {
  readonly name: PackageExport;
  readonly at: number;
}

/** Comments that tools look for at the top of a file. */
const HEADER = /@(?:vitest|jest)-|@ts-nocheck|@jsx|@license|<reference|eslint-disable\s/;

const ownImports = (syntax: ModuleSyntax): ReturnType<ModuleSyntax["importsFrom"]> =>
  syntax.importsFrom(/^vitest-autogold$/).filter((declaration) => !declaration.isTypeOnly());

/** How the module spells an export already, if no local variable hides that name at any of the places. */
function existingName(
  name: PackageExport,
  places: readonly number[],
  syntax: ModuleSyntax,
): string | undefined {
  const spellings = ownImports(syntax).flatMap((declaration) => {
    const namespace = declaration.getNamespaceImport();
    if (namespace) return `${namespace.getText()}.${name}`;
    return declaration
      .getNamedImports()
      .filter((item) => item.getName() === name && !item.isTypeOnly())
      .map((item) => item.getAliasNode()?.getText() ?? name);
  });
  return spellings.find((spelling) =>
    places.every((at) => syntax.bindingAt(spelling.split(".")[0], at)?.module === PACKAGE),
  );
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

/** How a project sorts the names of modules. Most tools have "-" before "/", but Biome has it after. */
export function moduleOrderFor(file: string): (a: string, b: string) => number {
  const hasBiome = formattersIn(dirname(file), undefined).some(
    ({ name, distance }) => name === "Biome" && distance < Infinity,
  );
  const keyOf = (module: string): string => (hasBiome ? module.replaceAll("/", " ") : module);
  return (a, b) => ascending(keyOf(a), keyOf(b));
}

/** A new import, where a sorted list would have it: among those of packages, and before those of files. */
export function addImport(specifiers: string, module: string, syntax: ModuleSyntax): Splice {
  const { text, file, quote } = syntax;
  const order = moduleOrderFor(file.fileName);
  const nameOf = (node: ts.ImportDeclaration): string =>
    (node.moduleSpecifier as ts.StringLiteral).text;
  const imports = file.statements.filter(ts.isImportDeclaration);
  // An import with no names is there for its effects, which may have to come first.
  const next = imports.find(({ importClause }) => importClause);
  const previous =
    imports
      .filter((node) => /^@?\w/.test(nameOf(node)) && order(nameOf(node), module) <= 0)
      .sort((a, b) => order(nameOf(a), nameOf(b)))
      .at(-1) ?? imports.findLast(({ pos }) => pos < (next?.pos ?? Infinity));
  const model =
    previous ??
    next ??
    file.statements.find((node) => ts.isExpressionStatement(node) || ts.isExportAssignment(node));
  const semicolon = !model || text[model.end - 1] === ";" ? ";" : "";
  const line = `import { ${specifiers} } from ${quote}${module}${quote}${semicolon}`;
  const ending = syntax.lineEndingAt(previous?.end ?? 0);
  if (!previous) return insertAt(topOf(syntax), line + ending + (next ? "" : ending));
  const end = ts.getTrailingCommentRanges(text, previous.end)?.at(-1)?.end ?? previous.end;
  const [rest] = /^[ \t]*\r?\n/.exec(text.slice(end)) ?? [];
  return insertAt(end + (rest?.length ?? 0), rest ? line + ending : ending + line);
}

/** Adds to the module's import of our package, in the order of their names, or makes one. */
function addSpecifiers(specifiers: readonly string[], syntax: ModuleSyntax): Splice[] {
  const [first] = ownImports(syntax).flatMap((declaration) => declaration.getNamedImports());
  if (!first) return [addImport(specifiers.join(", "), PACKAGE, syntax)];
  const { elements } = first.getParent().compilerNode;
  const byNext = groupBy(specifiers, (text) => elements.find(({ name }) => name.text > text));
  return [...byNext].map(([next, texts]) =>
    next ? addBefore(texts.join(", "), next, syntax) : addLast(texts.join(", "), elements, syntax),
  );
}

/** The export's own name if it is free at the top level and at each place, or else its alias, with a number if need be. */
function freeName(name: PackageExport, places: readonly number[], syntax: ModuleSyntax): string {
  const isFree = (local: string): boolean =>
    !syntax.mentionsByBinding(local).has(undefined) &&
    [0, ...places].every((at) => !syntax.bindingAt(local, at));
  let local = isFree(name) ? name : ALIASES[name];
  for (let n = 2; !isFree(local); n++) local = `${ALIASES[name]}${n}`;
  return local;
}

/** The module's name for each export that it uses, and the edits that import them. */
export function planImports(
  uses: readonly ExportUse[],
  converted: readonly AssertionParts[],
  syntax: ModuleSyntax,
): { names: LocalNames; splices: Splice[] } {
  const names = {} as LocalNames;
  const splices: Splice[] = [];
  const specifiers: string[] = [];
  for (const name of Object.keys(ALIASES) as PackageExport[]) {
    const places = uses.filter((use) => use.name === name).map(({ at }) => at);
    const existing = existingName(name, places, syntax);
    // Ours replaces Vitest's even where only goldens need it now, so that an inline value can be added.
    const takeover =
      name === "expect" && !existing && converted.length > 0
        ? takeOverExpect(places, converted, syntax)
        : undefined;
    const isNew = !existing && (takeover !== undefined || places.length > 0);
    const local = existing ?? takeover?.local ?? (isNew ? freeName(name, places, syntax) : name);
    names[name] = local;
    splices.push(...(takeover?.splices ?? []));
    if (isNew) specifiers.push(local === name ? name : `${name} as ${local}`);
  }
  if (specifiers.length > 0) splices.push(...addSpecifiers(specifiers, syntax));
  return { names, splices };
}
