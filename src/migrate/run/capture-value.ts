// Captures the value of an old snapshot as we would store it, in a way that shows all that Vitest showed:
// through `toJSON` where Vitest called that, through the user's serializers, and under `snapshotFormat`.
import { toJson } from "../../platform/json.js";
import { messageOf } from "../../core/base/text.js";
import { byFields, byView, ordered } from "../../core/compare/rules/built-in-rules.js";
import { byJson } from "../../core/compare/rules/by-json.js";
import { RuleSet } from "../../core/compare/rules/rule-set.js";
import type { Rule } from "../../core/compare/rules/rule.js";
import { capture } from "../../core/value/capture.js";
import { dependencyView, viewOf } from "../../core/value/view.js";
import { cellTypeOf } from "../../core/value/libraries.js";
import { isMatcher } from "../../core/value/matcher.js";
import { newCaptureMode, type CaptureMode } from "../../core/value/capture-mode.js";
import { hasMethod, isObject } from "../../core/value/shape.js";
import type { CaptureHooks } from "../../core/value/traversal.js";
import { call, contains, is, sameTree, type Tree } from "../../core/value/tree.js";
import type { SnapshotFormat } from "../../vitest-adapter/old-snapshots.js";
import { hasViews, withoutNamelessViews } from "../plan/nested-views.js";
import { REASONS } from "../reasons.js";
import type { SerializerActivity } from "./printing-watch.js";
import { replaySerializers } from "./replay-serializers.js";
import { MATCHER_MARK, type KeyPath, type CapturedValue } from "./snapshot-call.js";

/** An old snapshot's value, and how Vitest printed it. */
export interface PrintedValue extends SerializerActivity {
  readonly got: unknown;
  /** What Vitest printed: `got`, or a copy of it with the property matchers merged in. */
  readonly printed: unknown;
  readonly format: SnapshotFormat;
}

/**
 * The paths of the matchers in Vitest's merged copy of a value.
 *
 * @param copied Gets each object of which Vitest printed a plain copy, and so never called `toJSON`.
 */
function matchersIn(
  printed: unknown,
  got: unknown,
  path: KeyPath,
  copied: Set<unknown>,
): KeyPath[] {
  if (printed === got || !isObject(printed)) return [];
  if (isMatcher(printed)) return [path];
  if (!Object.hasOwn(printed, "toJSON")) copied.add(got);
  return Object.entries(printed).flatMap(([key, part]) =>
    matchersIn(
      part,
      Reflect.get(Object(got) as object, key),
      [...path, Array.isArray(printed) ? Number(key) : key],
      copied,
    ),
  );
}

function hasToJson(value: unknown): boolean {
  try {
    return isObject(value) && typeof Reflect.get(value, "toJSON") === "function";
  } catch {
    return false;
  }
}

/** A collection's view is its items. A library's `toJSON` gives no more than those, but the user's may. */
function hidesOwnJson(value: object, captureMode: CaptureMode): boolean {
  const method = viewOf(value, captureMode)?.method;
  const showsItems = method !== undefined && method === Reflect.get(value, Symbol.iterator);
  return showsItems && !dependencyView(value, captureMode);
}

/** Writes `matcher(n)` for the part at the nth path. */
function markMatchers(matchers: readonly KeyPath[]): CaptureHooks["spell"] {
  const paths = matchers.map((path) => toJson(path.map(String)));
  return (_, { path }) => {
    const at = path.every((key) => !isObject(key)) ? paths.indexOf(toJson(path.map(String))) : -1;
    return at < 0 ? undefined : call(MATCHER_MARK, at);
  };
}

const hasMatcher = (tree: Tree, index: number): boolean =>
  contains(
    tree,
    (node) => is(node, "call") && node.callee === MATCHER_MARK && node.args[0] === index,
  );

/** @param own The rules that the user has configured. */
export function captureValue(old: PrintedValue, own: readonly Rule[], root: string): CapturedValue {
  const { got, printed, format } = old;
  const copied = new Set<unknown>();
  const matchers = Object.is(got, printed) ? undefined : matchersIn(printed, got, [], copied);
  const captureMode = { ...newCaptureMode("store", root), showsResults: true };
  let refusal: string | undefined;
  function isView(value: unknown): boolean {
    if (!format.callsToJson || !hasToJson(value) || copied.has(value))
      return cellTypeOf(value) !== undefined;
    if (hidesOwnJson(value as object, captureMode)) refusal = REASONS.collection;
    return true;
  }
  const replay = replaySerializers(old, own);
  const rules = [
    ...replay.rules,
    ...own,
    ...(format.showsKeyOrder ? [ordered()] : []),
    byView((value) => isView(value)),
    byFields((value) => !isView(value)),
  ];
  const captureWith = (...more: Rule[]): Tree => {
    const hooks = new RuleSet([...rules, ...more]).captureHooks(got, captureMode);
    const spell = matchers?.length ? { spell: markMatchers(matchers) } : {};
    return capture(got, { ...hooks, ...spell }, captureMode);
  };
  function fitsJsonRule(tree: Tree): boolean {
    try {
      return !hasViews(tree) || sameTree(withoutNamelessViews(tree), captureWith(byJson()));
    } catch {
      // One of the user's transformers is for the same value.
      return false;
    }
  }
  try {
    if (hasMethod(got, "then")) return { matchers, refusal: REASONS.promise };
    // A getter that caches adds to its owner when it is first read, so the second capture counts.
    captureWith();
    const tree = captureWith();
    const { serializers, hasRawParts, problem } = replay.outcome();
    if (serializers.length > 0 && matchers?.some((_, i) => !hasMatcher(tree, i)))
      refusal = REASONS.serializedMatcher;
    return {
      matchers,
      value: toJson(tree),
      refusal: problem ?? refusal,
      serializers,
      fitsJsonRule: fitsJsonRule(tree),
      needsKeyOrder:
        format.showsKeyOrder &&
        contains(tree, (node) => is(node, "fields") && node.keys.length > 1),
      isShownInPart: format.showsLess || hasRawParts,
    };
  } catch (error) {
    return { matchers, refusal: REASONS.unstorable(messageOf(error)) };
  }
}
