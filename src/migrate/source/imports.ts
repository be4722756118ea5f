// Gives a converted file the names that it needs, and takes away those that it no longer does.
import { addTo } from "../../base/collect.js";
import { ts, unwrap } from "../../update/source/typescript.js";
import type { Form } from "./old-sites.js";
import type { Splice } from "../../update/splice.js";
import type { Syntax } from "./syntax.js";

const PACKAGE = "vitest-autogold";

export type Export = "expect" | "expectFile" | "raw";

const ALIASES: Record<Export, string> = {
  expect: "want",
  expectFile: "expectGolden",
  raw: "rawGolden",
};

/** Comments that tools look for at the top of a file. */
const HEADER = /@(?:vitest|jest)-|@ts-nocheck|@jsx|@license|<reference|eslint-disable\s/;

const moduleOf = ({ moduleSpecifier }: ts.ImportDeclaration): string =>
  (moduleSpecifier as ts.StringLiteral).text;

function rootOf(callee: ts.Expression): ts.Identifier {
  const node = unwrap(callee);
  return ts.isPropertyAccessExpression(node) ? rootOf(node.expression) : (node as ts.Identifier);
}

/** Takes one of several items out of a list, with its comma. Comments stay. */
function withoutItem(item: ts.Node, list: readonly ts.Node[], syntax: Syntax): Splice[] {
  const { text } = syntax;
  const [start, at] = [syntax.startOf(item), list.indexOf(item)];
  const previous = list[at - 1] as ts.Node | undefined;
  if (previous && at === list.length - 1 && /^\s*,\s*$/.test(text.slice(previous.end, start)))
    return [{ start: previous.end, end: item.end, text: "" }];
  const comma = /^(\s*(?:\/\*[^]*?\*\/\s*)*),\s*/.exec(text.slice(item.end));
  return [{ start, end: item.end + (comma?.[0].length ?? 0), text: comma?.[1].trimStart() ?? "" }];
}

/** The splices that undo a declaration, or the import that goes with it; nothing if it must stay. */
function removalOf(
  name: ts.Identifier,
  syntax: Syntax,
): Splice[] | ts.ImportDeclaration | undefined {
  const [item, list, owner, outer] = syntax.ancestorsOf(name);
  if (ts.isImportSpecifier(item) || ts.isNamespaceImport(item)) {
    if (ts.isNamedImports(list) && list.elements.length > 1)
      return withoutItem(item, list.elements, syntax);
    const declaration = syntax.ancestorsOf(item).find(ts.isImportDeclaration);
    // Any other module may be imported for its effects too.
    const isSpare =
      declaration && moduleOf(declaration) === "vitest" && !declaration.importClause?.name;
    return isSpare ? declaration : undefined;
  }
  if (!ts.isBindingElement(item) || !ts.isObjectBindingPattern(list)) return undefined;
  if (!ts.isParameter(owner) || list.elements.some((element) => element.dotDotDotToken))
    return undefined;
  if (list.elements.length > 1) return withoutItem(item, list.elements, syntax);
  const { parameters } = outer as ts.SignatureDeclaration;
  if (parameters.at(-1) !== owner || owner.type) return undefined;
  if (parameters.length > 1) return withoutItem(owner, parameters, syntax);
  return [{ start: syntax.startOf(owner), end: parameters.end, text: "" }];
}

/** Removes each declaration of Vitest's `expect` that only the converted sites used. */
function dropUnused(
  forms: readonly Form[],
  syntax: Syntax,
): { gone: Set<ts.Node>; splices: Splice[]; emptied: ts.ImportDeclaration[] } {
  const roots = forms.map(({ subject }) => rootOf(subject.expression));
  const converted = new Set<ts.Node>(roots);
  const gone = new Set<ts.Node>();
  const splices: Splice[] = [];
  const emptied: ts.ImportDeclaration[] = [];
  for (const text of new Set(roots.map((root) => root.text))) {
    const byBinding = new Map<unknown, ts.Identifier[]>();
    for (const name of syntax.mentionsOf(text)) {
      const binding = syntax.bindingAt(text, name.end - 1);
      if (binding) addTo(byBinding, binding, name);
    }
    for (const mentions of byBinding.values()) {
      const rest = mentions.filter((name) => !converted.has(name));
      const removal = rest.length === 1 && mentions.length > 1 && removalOf(rest[0], syntax);
      if (!removal) continue;
      for (const name of mentions) gone.add(name);
      if (Array.isArray(removal)) splices.push(...removal);
      else emptied.push(removal);
    }
  }
  return { gone, splices, emptied };
}

/** How the file spells an export already, if that holds at every converted site. */
function existingName(name: Export, forms: readonly Form[], syntax: Syntax): string | undefined {
  const isVisible = (local: ts.Identifier): boolean =>
    forms.every(({ got }) => syntax.bindingAt(local.text, got.pos)?.module === PACKAGE);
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

function ownImports(syntax: Syntax): ts.NamedImportBindings[] {
  return syntax.file.statements
    .filter(ts.isImportDeclaration)
    .filter(
      (node) =>
        moduleOf(node) === PACKAGE && !ts.isTypeOnlyImportDeclaration(node.importClause ?? node),
    )
    .flatMap(({ importClause }) => importClause?.namedBindings ?? []);
}

/** Where a first import goes: below the file's header, and above the first statement's comment. */
function topOf(syntax: Syntax): number {
  const { text, file } = syntax;
  let top = syntax.startOf(file.statements[0]);
  for (const { pos, end } of (ts.getLeadingCommentRanges(text, 0) ?? []).toReversed()) {
    if (/\n\s*\n/.test(text.slice(end, top)) || HEADER.test(text.slice(pos, end))) break;
    top = pos;
  }
  return top;
}

function addImport(
  specifiers: string,
  replaced: ts.ImportDeclaration | undefined,
  syntax: Syntax,
): Splice {
  const { text, file, quote } = syntax;
  const imports = file.statements.filter(ts.isImportDeclaration);
  const anchor = imports.findLast((node) => moduleOf(node) === "vitest") ?? imports.at(-1);
  const model = anchor ?? file.statements.find(ts.isExpressionStatement);
  const semicolon = !model || text[model.end - 1] === ";" ? ";" : "";
  const line = `import { ${specifiers} } from ${quote}${PACKAGE}${quote}${semicolon}`;
  if (replaced) return { start: syntax.startOf(replaced), end: replaced.end, text: line };
  const ending = syntax.lineEndingAt(anchor?.end ?? 0);
  if (!anchor) return { start: topOf(syntax), end: topOf(syntax), text: line + ending + ending };
  const at = ts.getTrailingCommentRanges(text, anchor.end)?.at(-1)?.end ?? anchor.end;
  return { start: at, end: at, text: ending + line };
}

/** The file's spelling of each export that the converted sites need, and the edits that make it so. */
export function planImports(
  needed: readonly Export[],
  forms: readonly Form[],
  syntax: Syntax,
): { names: Record<Export, string>; splices: Splice[] } {
  const { gone, splices, emptied } = dropUnused(forms, syntax);
  const isFree = (name: string): boolean => syntax.mentionsOf(name).every((node) => gone.has(node));
  const names = { expect: "expect", expectFile: "expectFile", raw: "raw" };
  const added: string[] = [];
  for (const name of needed) {
    const existing = existingName(name, forms, syntax);
    let local = existing ?? (isFree(name) ? name : ALIASES[name]);
    for (let n = 2; !existing && !isFree(local); n++) local = `${ALIASES[name]}${n}`;
    names[name] = local;
    if (!existing) added.push(local === name ? name : `${name} as ${local}`);
  }
  if (added.length > 0) {
    const last = ownImports(syntax).find(ts.isNamedImports)?.elements.at(-1);
    const specifiers = added.join(", ");
    splices.push(
      last
        ? { start: last.end, end: last.end, text: `, ${specifiers}` }
        : addImport(specifiers, emptied.shift(), syntax),
    );
  }
  for (const node of emptied) {
    const ending = /^[ \t]*\r?\n/.exec(syntax.text.slice(node.end))?.[0] ?? "";
    splices.push({ start: syntax.startOf(node), end: node.end + ending.length, text: "" });
  }
  return { names, splices };
}
