// Lets our `expect` take over the name of Vitest's. Ours has all of Vitest's matchers, and differs only in
// a bare `.equal`, so the other assertions of the file keep their meaning.
import { ts } from "../../syntax/typescript.js";
import type { Splice } from "../../syntax/splice.js";
import { SNAPSHOT_WORD } from "../matchers.js";
import type { AssertionParts } from "./old-sites.js";
import type { ModuleSyntax } from "./module-syntax.js";
import { removalOf, VITEST_MODULES } from "./unused.js";

/** The members that only a test's own `expect` gets right while tests run concurrently. */
const PER_TEST = /^(?:assertions|hasAssertions|soft|poll|getState|setState)$/;

/** The assertion that a mention of `expect` makes, with any `.not` after it. */
function assertionAt(name: ts.Identifier): ts.Node | undefined {
  const member = (node: ts.Node, key: string): ts.Node => {
    const parent = node.parent;
    return ts.isPropertyAccessExpression(parent) && parent.name.text === key ? parent : node;
  };
  const callee = member(name, "soft");
  const call = callee.parent;
  return ts.isCallExpression(call) && call.expression === callee ? member(call, "not") : undefined;
}

/** Whether `expect`, or an assertion of it, goes where a Chai `.equal` on it would not be seen. */
function escapes(name: ts.Identifier, syntax: ModuleSyntax): boolean {
  const assertion = assertionAt(name);
  const parent = (assertion ?? name).parent;
  if (
    ts.isPropertyAccessExpression(parent) ||
    ts.isTypeQueryNode(parent) ||
    ts.isQualifiedName(parent)
  )
    return false;
  return !assertion || /\.equal\(/.test(syntax.text);
}

/** Turns Chai's `expect(a).equal(b)` into `expect(a).to.equal(b)`, which means the same on our `expect`. */
function keepChaiEqual(name: ts.Identifier, syntax: ModuleSyntax): Splice[] {
  const assertion = assertionAt(name);
  const access = assertion && assertion.parent;
  if (!access || !ts.isPropertyAccessExpression(access) || access.name.text !== "equal") return [];
  const at = syntax.startOf(access.name);
  return [{ start: at, end: at, text: "to." }];
}

function vitestImport(syntax: ModuleSyntax): ts.Identifier | undefined {
  return syntax
    .importsFrom(VITEST_MODULES)
    .flatMap((declaration) => declaration.getNamedImports())
    .find((item) => item.getName() === "expect")?.compilerNode.name;
}

/** Whether this use of a test's own `expect` would work differently on an imported one. */
function needsContext(name: ts.Identifier, syntax: ModuleSyntax): boolean {
  const [parent, , outer] = syntax.ancestorsOf(name);
  const isLeftSnapshot =
    outer !== undefined &&
    ts.isCallExpression(outer) &&
    SNAPSHOT_WORD.test(syntax.textOf(outer.expression));
  return (
    isLeftSnapshot || (ts.isPropertyAccessExpression(parent) && PER_TEST.test(parent.name.text))
  );
}

/**
 * Removes the declarations of Vitest's `expect` that would hide ours: its import, and the `({ expect })`
 * of each test that gets an inline value.
 *
 * @param places Where ours is needed.
 * @param assertions Those that are converted.
 * @returns The name, and the edits that free it; `undefined` if the file keeps Vitest's.
 */
export function takeOverExpect(
  places: readonly number[],
  assertions: readonly AssertionParts[],
  syntax: ModuleSyntax,
): { local: string; splices: Splice[] } | undefined {
  const imported = vitestImport(syntax);
  const local = imported?.text ?? "expect";
  const outermost = syntax.bindingAt(local, 0);
  if (!imported && (outermost || places.length === 0)) return undefined;
  const converted = new Set(assertions.map(({ subject }) => syntax.startOf(subject)));
  const isConverted = (name: ts.Identifier): boolean => converted.has(syntax.startOf(name));
  const splices: Splice[] = [];
  for (const [binding, mentions] of syntax.mentionsByBinding(local)) {
    const isContext = binding !== outermost;
    if (isContext && !places.some((at) => syntax.bindingAt(local, at) === binding)) continue;
    const declaration = isContext ? mentions[0] : imported;
    const calls = mentions.filter((name) => name !== declaration && !isConverted(name));
    const removal = declaration ? removalOf(declaration, syntax) : [];
    if (
      !removal ||
      calls.some((name) => escapes(name, syntax) || (isContext && needsContext(name, syntax)))
    )
      return undefined;
    splices.push(...removal, ...calls.flatMap((name) => keepChaiEqual(name, syntax)));
  }
  return { local, splices };
}
