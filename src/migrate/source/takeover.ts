// Lets our `expect` have the name of Vitest's, wherever that changes nothing.
import { ts } from "../../syntax/typescript.js";
import type { Splice } from "../../syntax/splice.js";
import { SNAPSHOT_WORD } from "../matchers.js";
import type { AssertionParts } from "./old-sites.js";
import { ModuleSyntax } from "./module-syntax.js";
import { moduleOf, removalOf, VITEST_MODULES } from "./unused.js";

/** What only a test's own `expect` gets right while tests run side by side. */
const PER_TEST = /^(?:assertions|hasAssertions|soft|poll|getState|setState)$/;

/** The assertion that a mention of `expect` makes, with any `.not` after it. */
function assertionAt(name: ts.Identifier, syntax: ModuleSyntax): ts.Node | undefined {
  const member = (node: ts.Node, key: string): ts.Node => {
    const parent = syntax.parentOf(node);
    return ts.isPropertyAccessExpression(parent) && parent.name.text === key ? parent : node;
  };
  const callee = member(name, "soft");
  const call = syntax.parentOf(callee);
  return ts.isCallExpression(call) && call.expression === callee ? member(call, "not") : undefined;
}

/** Whether `expect`, or an assertion of it, goes where a Chai `.equal` on it would not be seen. */
function escapes(name: ts.Identifier, syntax: ModuleSyntax): boolean {
  const assertion = assertionAt(name, syntax);
  const parent = syntax.parentOf(assertion ?? name);
  if (
    ts.isPropertyAccessExpression(parent) ||
    ts.isTypeQueryNode(parent) ||
    ts.isQualifiedName(parent)
  )
    return false;
  return !assertion || /\.equal\(/.test(syntax.text);
}

/** Ours has another meaning for a bare `.equal`. */
function keepChaiEqual(name: ts.Identifier, syntax: ModuleSyntax): Splice[] {
  const assertion = assertionAt(name, syntax);
  const access = assertion && syntax.parentOf(assertion);
  if (!access || !ts.isPropertyAccessExpression(access) || access.name.text !== "equal") return [];
  const at = syntax.startOf(access.name);
  return [{ start: at, end: at, text: "to." }];
}

function vitestImport(syntax: ModuleSyntax): ts.Identifier | undefined {
  return syntax.file.statements
    .filter(ts.isImportDeclaration)
    .filter((declaration) => VITEST_MODULES.test(moduleOf(declaration)))
    .flatMap(({ importClause }) => importClause?.namedBindings ?? [])
    .flatMap((bindings) => (ts.isNamedImports(bindings) ? [...bindings.elements] : []))
    .find((item) => (item.propertyName ?? item.name).text === "expect")?.name;
}

/**
 * @param places Where ours is needed.
 * @param forms The assertions that are converted.
 * @returns The name, and the edits that free it; `undefined` if the file keeps Vitest's.
 */
export function takeOverExpect(
  places: readonly number[],
  forms: readonly AssertionParts[],
  syntax: ModuleSyntax,
): { local: string; splices: Splice[] } | undefined {
  const imported = vitestImport(syntax);
  const local = imported?.text ?? "expect";
  const outermost = syntax.bindingAt(local, 0);
  if (!imported && (outermost || places.length === 0)) return undefined;
  const converted = new Set(forms.map(({ subject }) => syntax.startOf(subject)));
  const isConverted = (name: ts.Identifier): boolean => converted.has(syntax.startOf(name));
  const splices: Splice[] = [];
  for (const [binding, mentions] of syntax.mentionsByBinding(local)) {
    const isContext = binding !== outermost;
    if (isContext && !places.some((at) => syntax.bindingAt(local, at) === binding)) continue;
    const declaration = isContext ? mentions[0] : imported;
    const calls = mentions.filter((name) => name !== declaration && !isConverted(name));
    const needsContext = (name: ts.Identifier): boolean => {
      const [parent, , outer] = syntax.ancestorsOf(name);
      const isLeftSnapshot =
        outer !== undefined &&
        ts.isCallExpression(outer) &&
        SNAPSHOT_WORD.test(syntax.textOf(outer.expression));
      return (
        isLeftSnapshot || (ts.isPropertyAccessExpression(parent) && PER_TEST.test(parent.name.text))
      );
    };
    const removal = declaration ? removalOf(declaration, syntax) : [];
    if (
      !removal ||
      calls.some((name) => escapes(name, syntax) || (isContext && needsContext(name)))
    )
      return undefined;
    splices.push(...removal, ...calls.flatMap((name) => keepChaiEqual(name, syntax)));
  }
  return { local, splices };
}
