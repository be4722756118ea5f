import { expect as vitestExpect, type ExpectStatic } from "vitest";
import { findDifference } from "../compare/equal.js";
import { ensureFitsInline } from "../print/inline-depth.js";
import { layout } from "../print/layout.js";
import { noteCaller, positionOf, type CallSite } from "../value/call-site.js";
import { standIns } from "../value/stand-ins.js";
import { visibleLine } from "../value/text.js";
import { beginAssertion, recordVisit, testName } from "./attempt.js";
import { failure, fromCaller, reportOf } from "./failure.js";
import { projectRoot } from "./golden-path.js";
import { captureGot, ensureSettles, insertion, refusePromise, treeFinding } from "./got.js";
import { resolveOptions, type Option } from "./options.js";

/**
 * An expected value that knows where it is written, so it can be compared anywhere.
 *
 * @example
 * const rows: { input: string; want: Expectation }[] = [{ input: "1+1", want: expect() }];
 * test.each(rows)("$input", ({ input, want }) => want.equal(parse(input)));
 */
export interface Expectation {
  /** Fails with a diff unless `got` is the expected value. Under `--update`, records it instead. */
  equal(got: unknown, ...options: Option[]): void;
}

function check(
  site: CallSite,
  wanted: readonly unknown[],
  got: unknown,
  options: readonly Option[],
): void {
  const scope = beginAssertion();
  const { rules } = resolveOptions(options, "equal");
  refusePromise(got, "expect(want).equal(await got)");
  const isBlank = wanted.length === 0;
  const difference = isBlank
    ? insertion(captureGot(got, rules))
    : findDifference(wanted[0], got, rules, "inline");
  // While updating, a pass is noted too: another value at this site must not overwrite it.
  if (difference === undefined && scope.update !== "all") return;
  const position = positionOf(site);
  const test = testName(scope);
  if (difference === undefined)
    return position && recordVisit(scope, { type: "site", ...position, test });

  const finding = treeFinding(difference, layout, isBlank ? "no value is recorded yet" : undefined);
  if (scope.update !== "all" && !(isBlank && scope.update === "new")) {
    const root = `${projectRoot(scope)}/`;
    const file = position?.file.startsWith(root)
      ? position.file.slice(root.length)
      : position?.file;
    throw failure(finding, scope, file ? [`want: ${visibleLine(file)}:${position?.line}`] : []);
  }
  if (!position) {
    const note =
      "It cannot be updated, because the stack trace does not show where expect(…) was called. Call it directly, from a source file.";
    throw failure(finding, { ...scope, context: { ...scope.context, hint: note } }, []);
  }
  ensureFitsInline(difference);
  ensureSettles(got, rules);
  const report = scope.context.review ? reportOf(finding, scope) : undefined;
  recordVisit(scope, {
    type: "site",
    ...position,
    test,
    difference: JSON.stringify(difference),
    isBlank,
    report,
  });
}

function expectValue(...wanted: [want?: unknown]): Expectation {
  if (wanted.length > 1) {
    throw new TypeError(
      "expect() takes the expected value alone. Options go after the value to check: expect(want).equal(got, ...options).",
    );
  }
  const site = noteCaller(expectValue);
  function equal(...args: [got: unknown, ...options: Option[]]): void {
    if ((args as unknown[]).length === 0)
      throw new TypeError("equal() needs the value to check: expect(want).equal(got).");
    const [got, ...options] = args;
    fromCaller(equal, () => check(site, wanted, got, options));
  }
  return { equal };
}

const BORROWED = [
  "any",
  "anything",
  "arrayContaining",
  "assertions",
  "closeTo",
  "hasAssertions",
  "not",
  "objectContaining",
  "schemaMatching",
  "stringContaining",
  "stringMatching",
  "toBeOneOf",
  "toSatisfy",
] as const;

type Borrowed = Pick<ExpectStatic, (typeof BORROWED)[number]>;

/**
 * States the expected value, which `--update` keeps current. `expect()` is a blank, to be filled.
 * Stand-ins (`expect.instance`…) and Vitest's asymmetric matchers (`expect.any`…) hang on it.
 *
 * @example
 * expect({ name: "Jane", id: expect.any(Number) }).equal(loadUser());
 */
export const expect: ((want?: unknown) => Expectation) & typeof standIns & Borrowed = Object.assign(
  expectValue,
  standIns,
  Object.fromEntries(BORROWED.map((name) => [name, vitestExpect[name]])) as unknown as Borrowed,
);
