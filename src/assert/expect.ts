import { expect as vitestExpect, type ExpectStatic } from "vitest";
import type { OnUnseen } from "../compare/context.js";
import { findDifference } from "../compare/equal.js";
import type { Rule } from "../compare/rules/rule.js";
import { noteCaller, positionOf, type CallSite } from "../host/stack.js";
import { ensureFitsInline } from "../print/inline-depth.js";
import { layout } from "../print/layout.js";
import type { Visit } from "../record/record.js";
import { toJson } from "../base/json.js";
import { formatPath } from "../value/path.js";
import { standIns } from "../value/stand-ins.js";
import { quoted, visibleLine } from "../base/text.js";
import type { Tree } from "../value/tree.js";
import { resolveOptions } from "./configure.js";
import { failure, fromCaller, reportOf } from "./failure.js";
import {
  captureGot,
  ensureSettles,
  insertion,
  lookUntilStill,
  refusePromise,
  treeFinding,
} from "./got.js";
import type { Option } from "./options.js";
import { beginAssertion, placeText, visitor, warn } from "./scope.js";
import { recordMismatch, recordVisit, type Mismatch } from "./visits.js";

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

const UNPLACED =
  "It cannot be updated, because the stack trace does not show where expect(…) was called. Call it directly, from a source file.";

/** The difference between the two, or else the warnings on what their equality left out. */
function compare(
  want: unknown,
  got: unknown,
  rules: readonly Rule[],
  unseen: Set<string>,
): Tree | undefined {
  const onUnseen: OnUnseen = (type, path) => {
    const place = formatPath(path);
    unseen.add(
      `The content of the ${visibleLine(type)}${place && ` at ${place}`} was not compared, because it cannot be read. Read it first and check the result, or write expect.opaque(${quoted(type)}, …) to say that it does not matter.`,
    );
  };
  return lookUntilStill(rules, (some) =>
    findDifference(want, got, { rules: some, wantIs: "inline", onUnseen }),
  );
}

function check(
  entry: Mismatch["entry"],
  site: CallSite,
  wanted: readonly unknown[],
  got: unknown,
  options: readonly Option[],
): void {
  const scope = beginAssertion();
  const { rules } = resolveOptions(options, "equal");
  refusePromise(got, "expect(want).equal(await got)");
  const isBlank = wanted.length === 0;
  const unseen = new Set<string>();
  const difference = isBlank
    ? insertion(lookUntilStill(rules, (some) => captureGot(got, some)))
    : compare(wanted[0], got, rules, unseen);
  if (difference === undefined) {
    for (const message of unseen) warn(scope, positionOf(site), message);
    // While updating, a pass is noted too: another value at this site must not overwrite it.
    const position = scope.update === "all" && positionOf(site);
    if (position) recordVisit(scope, { type: "site", ...position, ...visitor(scope) });
    return;
  }

  const position = positionOf(site);
  const finding = treeFinding(difference, layout, isBlank ? "no value is recorded yet" : undefined);
  const error = (): Error =>
    failure(finding, scope, position ? [`want: ${placeText(position, scope)}`] : []);
  if (scope.update !== "all" && !(isBlank && scope.update === "new")) throw error();
  if (!position)
    throw failure(finding, { ...scope, context: { ...scope.context, hint: UNPLACED } }, []);
  ensureFitsInline(difference);
  ensureSettles(got, rules);
  const visit: Visit = {
    type: "site",
    ...position,
    ...visitor(scope),
    difference: toJson(difference),
    isBlank,
    report: scope.context.review ? reportOf(finding, scope) : undefined,
  };
  recordMismatch(scope, { visit, isNew: isBlank, entry, error });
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
    fromCaller(equal, () => check(equal, site, wanted, got, options));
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
