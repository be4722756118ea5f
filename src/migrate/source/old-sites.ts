// Finds the calls of Vitest's snapshot matchers in a file, and what their syntax says of each.
import type { Position } from "../../platform/stack.js";
import { dottedName, ts, unwrap } from "../../syntax/typescript.js";
import { MATCHERS, SNAPSHOT_WORD, type OldKind } from "../matchers.js";
import { REASONS } from "../reasons.js";
import type { ModuleSyntax } from "./module-syntax.js";

/** The parts of `await expect(got, message).resolves.toMatchSnapshot(…)`. */
export interface AssertionParts {
  readonly call: ts.CallExpression;
  readonly subject: ts.CallExpression;
  readonly got: ts.Expression;
  readonly message?: ts.Expression;
  readonly isSoft: boolean;
  /** What is checked is what `got` throws or rejects with. */
  readonly isThrown: boolean;
  readonly isPromise: boolean;
}

/** One call of a snapshot matcher in the source. */
export interface OldSite {
  readonly syntax: ModuleSyntax;
  /** `undefined` for a matcher that is not known. */
  readonly kind: OldKind | undefined;
  readonly call: ts.CallExpression;
  /** The line on which the assertion starts. */
  readonly line: number;
  /** The `test(…)` call that it is written in; none for a helper or a hook. */
  readonly test: ts.Node | undefined;
  /** Its parts, or the reason why it cannot be converted. */
  readonly parts: AssertionParts | string;
}

function isExpect(callee: readonly string[], at: number, syntax: ModuleSyntax): boolean {
  if (callee.length > 1) return callee.at(-1) === "expect";
  const binding = syntax.bindingAt(callee[0], at);
  if (binding?.module) return binding.imported === "expect";
  if (!binding) return callee[0] === "expect";
  // Taken from a test's context. Any other local function may change the value that it is given.
  return syntax.mentionsOf(callee[0]).some((name) => {
    const element = name.parent;
    return (
      ts.isBindingElement(element) &&
      syntax.textOf(element.propertyName ?? element.name) === "expect" &&
      syntax.bindingAt(name.text, name.end) === binding
    );
  });
}

function partsOf(
  call: ts.CallExpression,
  matcher: ts.PropertyAccessExpression,
  syntax: ModuleSyntax,
): AssertionParts | string {
  const chain: string[] = [];
  let subject = unwrap(matcher.expression);
  for (; ts.isPropertyAccessExpression(subject); subject = unwrap(subject.expression)) {
    if (subject.name.text !== "to") chain.push(subject.name.text);
  }
  if (!ts.isCallExpression(subject)) return REASONS.indirect;
  const names = dottedName(subject.expression) ?? [];
  const isSoft = names.at(-1) === "soft";
  const callee = isSoft ? names.slice(0, -1) : names;
  const promise = chain.join();
  const [got, message] = subject.arguments as readonly (ts.Expression | undefined)[];
  const isPlain =
    callee.length > 0 &&
    isExpect(callee, subject.expression.end, syntax) &&
    /^(?:resolves|rejects|)$/.test(promise) &&
    ![...subject.arguments, ...call.arguments].some(ts.isSpreadElement) &&
    !ts.isPropertyAccessExpression(call.parent);
  if (!got || !isPlain) return REASONS.indirect;
  const isThrown = promise === "rejects" || (!promise && matcher.name.text.startsWith("toThrow"));
  return { call, subject, got, message, isSoft, isThrown, isPromise: promise !== "" };
}

export function isTestCall(node: ts.Node): boolean {
  if (!ts.isCallExpression(node) || !node.arguments.some(ts.isFunctionLike)) return false;
  let callee = node.expression;
  while (ts.isCallExpression(callee) || ts.isTaggedTemplateExpression(callee))
    callee = ts.isCallExpression(callee) ? callee.expression : callee.tag;
  const names = dottedName(callee) ?? [];
  return (
    names.some((name) => /^(?:it|test)$|Test$/.test(name)) &&
    !names.some((name) => /^(?:describe|suite|extend|before|after|around)/.test(name))
  );
}

/** The sites of a module, in the order of their matchers in the text. An inner site thus comes before the one around it. */
export function findOldSites(syntax: ModuleSyntax): OldSite[] {
  const isInSource = syntax.text.includes("import.meta.vitest");
  return syntax.calls
    .flatMap((call): OldSite[] => {
      const matcher = call.expression;
      if (!ts.isPropertyAccessExpression(matcher) || !SNAPSHOT_WORD.test(matcher.name.text))
        return [];
      const kind = MATCHERS.get(matcher.name.text);
      const line = syntax.lineOf(syntax.startOf(call));
      const test = syntax.ancestorsOf(call).find(isTestCall);
      const parts = !kind
        ? REASONS.unknown
        : isInSource
          ? REASONS.inSource
          : partsOf(call, matcher, syntax);
      return [{ syntax, kind, call, line, test, parts }];
    })
    .sort((a, b) => a.call.expression.end - b.call.expression.end);
}

/** The innermost site around a position from a stack trace. */
export const siteAt = (sites: readonly OldSite[], position: Position): OldSite | undefined =>
  sites.find(({ call, syntax }) => syntax.holds(call, position));

/** The arguments of a matcher, by their roles. */
export interface OldArguments {
  readonly properties?: ts.Expression;
  readonly path?: ts.Expression;
  readonly hint?: ts.Expression;
}

/** Only a run tells whether a first argument that is no literal holds properties. */
export function argumentsOf(
  { kind, call }: OldSite,
  hasProperties: boolean,
): OldArguments | string {
  const rest = [...call.arguments];
  if (kind === "file") return { path: rest[0], hint: rest.at(1) };
  const properties = hasProperties ? rest.shift() : undefined;
  const stored = kind === "inline" ? rest.shift() : undefined;
  const text = stored && (ts.isTaggedTemplateExpression(stored) ? stored.template : unwrap(stored));
  if (text && !ts.isStringLiteralLike(text)) return REASONS.computed;
  return rest.length > 1 ? REASONS.indirect : { properties, hint: rest.at(0) };
}
