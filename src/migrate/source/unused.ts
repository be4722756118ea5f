// Removes the imports and parameters that only the old assertions used, such as the `expect` of a test's context.
import { ts } from "../../syntax/typescript.js";
import { applySplices, type Splice } from "../../syntax/splice.js";
import { removeItem } from "./lists.js";
import { ModuleSyntax } from "./module-syntax.js";

/** The modules whose `expect` is Vitest's own. */
export const VITEST_MODULES: RegExp =
  /^(?:vitest|vite-plus\/test|@effect\/vitest|@fast-check\/vitest)$/;

function withoutImport(declaration: ts.ImportDeclaration, syntax: ModuleSyntax): Splice[] {
  const start = syntax.startOf(declaration);
  const isPure =
    VITEST_MODULES.test((declaration.moduleSpecifier as ts.StringLiteral).text) ||
    /^import type\b/.test(syntax.textOf(declaration));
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
  const { parameters } = parameter.parent;
  if (parameters.at(-1) !== parameter || !ts.isCallExpression(parameter.parent.parent))
    return undefined;
  if (parameters.length > 1) return [removeItem(parameter, parameters, syntax)];
  const start = syntax.startOf(parameter);
  return [
    {
      start,
      end: parameters.end,
      text: /^\s*=>/.test(syntax.text.slice(parameters.end)) ? "()" : "",
    },
  ];
}

/** The splices that remove a name from an import, or from a test's parameters; `undefined` if it must stay. */
export function removalOf(name: ts.Identifier, syntax: ModuleSyntax): Splice[] | undefined {
  const [item, list, owner] = syntax.ancestorsOf(name);
  const declaration = syntax.ancestorsOf(name).find(ts.isImportDeclaration);
  if (declaration?.importClause) {
    if (ts.isNamedImports(list) && list.elements.length > 1)
      return [removeItem(item, list.elements, syntax)];
    const { name: first, namedBindings } = declaration.importClause;
    if (!first || !namedBindings) return withoutImport(declaration, syntax);
    return [removeItem(name === first ? first : namedBindings, [first, namedBindings], syntax)];
  }
  if (ts.isParameter(item)) return withoutParameter(item, syntax);
  if (!ts.isBindingElement(item) || !ts.isObjectBindingPattern(list)) return undefined;
  if (!ts.isParameter(owner) || list.elements.some((element) => element.dotDotDotToken))
    return undefined;
  return list.elements.length > 1
    ? [removeItem(item, list.elements, syntax)]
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
  const unusedBefore = new Set(unusedIn(before).map(({ text }) => text));
  // One at a time, since two may share a comma.
  for (const name of unusedIn(after)) {
    const splices = unusedBefore.has(name.text) ? undefined : removalOf(name, after);
    if (splices)
      return withoutUnused(
        before,
        new ModuleSyntax(after.file.fileName, applySplices(after.text, splices)),
      );
  }
  return after.text;
}
