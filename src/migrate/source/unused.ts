// Takes declarations out of a converted file.
import { ts } from "../../syntax/typescript.js";
import { applySplices, type Splice } from "../../syntax/splice.js";
import { ModuleSyntax } from "./module-syntax.js";

export const moduleOf = ({ moduleSpecifier }: ts.ImportDeclaration): string =>
  (moduleSpecifier as ts.StringLiteral).text;

/** The modules whose `expect` is Vitest's own. */
export const VITEST_MODULES: RegExp =
  /^(?:vitest|vite-plus\/test|@effect\/vitest|@fast-check\/vitest)$/;

/** Takes one of several items out of a list, with its comma. Comments stay. */
function withoutItem(item: ts.Node, list: readonly ts.Node[], syntax: ModuleSyntax): Splice[] {
  const { text } = syntax;
  const [start, at] = [syntax.startOf(item), list.indexOf(item)];
  const previous = list[at - 1] as ts.Node | undefined;
  if (previous && at === list.length - 1 && /^\s*,\s*$/.test(text.slice(previous.end, start)))
    return [{ start: previous.end, end: item.end, text: "" }];
  const comma = /^(\s*(?:\/\*[^]*?\*\/\s*)*),\s*/.exec(text.slice(item.end));
  return [{ start, end: item.end + (comma?.[0].length ?? 0), text: comma?.[1].trimStart() ?? "" }];
}

function withoutImport(declaration: ts.ImportDeclaration, syntax: ModuleSyntax): Splice[] {
  const start = syntax.startOf(declaration);
  const isPure =
    VITEST_MODULES.test(moduleOf(declaration)) || /^import type\b/.test(syntax.textOf(declaration));
  // Any other module may be imported for its effects too.
  if (!isPure)
    return [{ start, end: syntax.startOf(declaration.moduleSpecifier), text: "import " }];
  const ending = /^[ \t]*\r?\n/.exec(syntax.text.slice(declaration.end))?.[0] ?? "";
  return [{ start, end: declaration.end + ending.length, text: "" }];
}

function withoutParameter(
  parameter: ts.ParameterDeclaration,
  syntax: ModuleSyntax,
): Splice[] | undefined {
  const { parameters } = syntax.parentOf(parameter) as ts.SignatureDeclaration;
  if (
    parameters.at(-1) !== parameter ||
    !ts.isCallExpression(syntax.parentOf(syntax.parentOf(parameter)))
  )
    return undefined;
  if (parameters.length > 1) return withoutItem(parameter, parameters, syntax);
  const start = syntax.startOf(parameter);
  return [
    {
      start,
      end: parameters.end,
      text: /^\s*=>/.test(syntax.text.slice(parameters.end)) ? "()" : "",
    },
  ];
}

/** The splices that undo an import, or what a test takes from its context; `undefined` if it must stay. */
export function removalOf(name: ts.Identifier, syntax: ModuleSyntax): Splice[] | undefined {
  const [item, list, owner] = syntax.ancestorsOf(name);
  const declaration = syntax.ancestorsOf(name).find(ts.isImportDeclaration);
  if (declaration?.importClause) {
    if (ts.isNamedImports(list) && list.elements.length > 1)
      return withoutItem(item, list.elements, syntax);
    const { name: first, namedBindings } = declaration.importClause;
    if (!first || !namedBindings) return withoutImport(declaration, syntax);
    return withoutItem(name === first ? first : namedBindings, [first, namedBindings], syntax);
  }
  if (ts.isParameter(item)) return withoutParameter(item, syntax);
  if (!ts.isBindingElement(item) || !ts.isObjectBindingPattern(list)) return undefined;
  if (!ts.isParameter(owner) || list.elements.some((element) => element.dotDotDotToken))
    return undefined;
  return list.elements.length > 1
    ? withoutItem(item, list.elements, syntax)
    : withoutParameter(owner, syntax);
}

/** The names that nothing mentions but their declarations. */
function unusedIn(syntax: ModuleSyntax): ts.Identifier[] {
  return syntax
    .names()
    .flatMap((text) =>
      [...syntax.mentionsByBinding(text)].flatMap(([binding, mentions]) =>
        binding && mentions.length === 1 ? mentions : [],
      ),
    );
}

/** The converted text, less the imports and parameters that only the old assertions used. */
export function withoutUnused(before: ModuleSyntax, after: ModuleSyntax): string {
  const idle = new Set(unusedIn(before).map(({ text }) => text));
  // One at a time, since two may share a comma.
  for (const name of unusedIn(after)) {
    const splices = idle.has(name.text) ? undefined : removalOf(name, after);
    if (splices)
      return withoutUnused(
        before,
        new ModuleSyntax(after.file.fileName, applySplices(after.text, splices)),
      );
  }
  return after.text;
}
