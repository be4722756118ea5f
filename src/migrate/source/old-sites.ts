// Finds the calls of Vitest's snapshot matchers in a file, and what their syntax says of each.
import { dottedName, ts, unwrap } from "../../update/source/typescript.js";
import { REASONS } from "./reasons.js";
import type { Syntax } from "./syntax.js";

type Kind = "inline" | "snap" | "file";

const MATCHERS = new Map<string, Kind>([
  ["toMatchInlineSnapshot", "inline"],
  ["toThrowErrorMatchingInlineSnapshot", "inline"],
  ["toMatchSnapshot", "snap"],
  ["matchSnapshot", "snap"],
  ["toThrowErrorMatchingSnapshot", "snap"],
  ["toMatchFileSnapshot", "file"],
]);

/** The parts of `await expect(got).resolves.toMatchSnapshot(hint)`. */
export interface Form {
  /** All that is replaced: the matcher's call, with its `await` if that is no longer needed. */
  readonly whole: ts.Expression;
  readonly subject: ts.CallExpression;
  readonly got: ts.Expression;
  readonly promise?: "resolves" | "rejects";
  /** Unless it is a literal, only a run tells a hint from property matchers. */
  readonly hint?: ts.Expression;
}

export interface OldSite {
  readonly kind: Kind;
  readonly call: ts.CallExpression;
  /** The line on which the assertion starts. */
  readonly line: number;
  /** The `test(…)` call that it is written in; none for a helper or a hook. */
  readonly test: ts.Node | undefined;
  /** Its parts, or the reason why it cannot be converted. */
  readonly form: Form | string;
}

function isExpect(callee: readonly string[], at: number, syntax: Syntax): boolean {
  if (callee.length > 1) return callee.at(-1) === "expect";
  const binding = syntax.bindingAt(callee[0], at);
  if (binding?.module) return binding.imported === "expect";
  if (!binding) return callee[0] === "expect";
  // Taken from a test's context. Any other local function may change the value that it is given.
  return syntax.mentionsOf(callee[0]).some((name) => {
    const element = syntax.parentOf(name);
    return (
      ts.isBindingElement(element) &&
      syntax.textOf(element.propertyName ?? element.name) === "expect" &&
      syntax.bindingAt(name.text, name.end) === binding
    );
  });
}

function argumentProblem(kind: Kind, args: readonly ts.Expression[]): string | undefined {
  if (args.some(ts.isSpreadElement)) return REASONS.indirect;
  if (kind === "file" || args.length === 0) return undefined;
  const first = unwrap(args[0]);
  if (ts.isStringLiteralLike(first)) return undefined;
  if (ts.isObjectLiteralExpression(first) || args.length > 1) return REASONS.properties;
  return kind === "inline" ? REASONS.computed : undefined;
}

function formOf(
  call: ts.CallExpression,
  matcher: ts.PropertyAccessExpression,
  kind: Kind,
  syntax: Syntax,
): Form | string {
  const chain: string[] = [];
  let subject = unwrap(matcher.expression);
  for (; ts.isPropertyAccessExpression(subject); subject = unwrap(subject.expression)) {
    if (subject.name.text !== "to") chain.push(subject.name.text);
  }
  if (!ts.isCallExpression(subject)) return REASONS.indirect;
  const callee = dottedName(subject.expression);
  if (callee?.at(-1) === "soft") return REASONS.soft;
  if (!callee || !isExpect(callee, subject.expression.end, syntax)) return REASONS.indirect;
  const promise = (["resolves", "rejects"] as const).find((name) => chain.join() === name);
  if (chain.length > 0 && !promise) return REASONS.indirect;
  if (matcher.name.text.startsWith("toThrow") && promise !== "rejects") return REASONS.thrown;
  const [got, message] = subject.arguments as readonly (ts.Expression | undefined)[];
  if (!got || ts.isSpreadElement(got)) return REASONS.indirect;
  if (message) return REASONS.message;

  const parent = syntax.parentOf(call);
  const isAwaited = ts.isAwaitExpression(parent);
  if ((promise && !isAwaited) || ts.isPropertyAccessExpression(parent))
    return promise || kind === "file" ? REASONS.unawaited : REASONS.indirect;
  const whole = isAwaited && (promise || kind === "file") ? parent : call;
  const hint = call.arguments.at(kind === "snap" ? 0 : 1);
  return argumentProblem(kind, call.arguments) ?? { whole, subject, got, promise, hint };
}

function isTestCall(node: ts.Node): boolean {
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

/** In the order of their matchers in the text. */
export function findOldSites(syntax: Syntax): OldSite[] {
  const isInSource = syntax.text.includes("import.meta.vitest");
  return syntax.calls
    .flatMap((call): OldSite[] => {
      const matcher = call.expression;
      if (!ts.isPropertyAccessExpression(matcher)) return [];
      const kind = MATCHERS.get(matcher.name.text);
      if (!kind) return [];
      const line = syntax.lineOf(syntax.startOf(call));
      const test = syntax.ancestorsOf(call).find(isTestCall);
      const form = isInSource ? REASONS.inSource : formOf(call, matcher, kind, syntax);
      return [{ kind, call, line, test, form }];
    })
    .sort((a, b) => a.call.expression.end - b.call.expression.end);
}

/** The innermost site around a position from a stack trace. */
export function siteAt(
  sites: readonly OldSite[],
  { line, column }: { line: number; column: number },
  syntax: Syntax,
): OldSite | undefined {
  const offset = syntax.file.getLineStarts()[line - 1] + column - 1;
  return sites.find(({ call }) => offset < call.end && syntax.startOf(call) <= offset);
}
