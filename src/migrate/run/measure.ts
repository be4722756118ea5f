// Captures the value of an old snapshot, so that it shows all that Vitest showed of it.
import { toJson } from "../../platform/json.js";
import { messageOf, visibleLine } from "../../core/base/text.js";
import { byFields, byView } from "../../core/compare/rules/built-in-rules.js";
import { RuleSet } from "../../core/compare/rules/rule-set.js";
import { Rule } from "../../core/compare/rules/rule.js";
import { capture } from "../../core/value/capture.js";
import { dependencyView, viewOf } from "../../core/value/view.js";
import { cellTypeOf } from "../../core/value/libraries.js";
import { isMatcher } from "../../core/value/matcher.js";
import { newCaptureMode } from "../../core/value/capture-mode.js";
import { functionName, hasMethod, isObject } from "../../core/value/shape.js";
import type { CaptureHooks } from "../../core/value/traversal.js";
import { call, type Tree } from "../../core/value/tree.js";
import { REASONS } from "../reasons.js";
import { MATCHER_MARK, type KeyPath, type CapturedValue } from "./snapshot-call.js";

/** An old snapshot's value, and what Vitest made of it. */
export interface Observation {
  readonly got: unknown;
  /** What Vitest printed: `got`, or a copy of it with the property matchers merged in. */
  readonly printed: unknown;
  /** The parts that custom serializers printed. */
  readonly claimed: readonly unknown[];
}

/** Finds the matchers in a merged copy, and notes the objects of which Vitest printed a plain copy. */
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

function serializerRefusal(value: unknown): string {
  const name = functionName((Object(value) as object).constructor);
  return REASONS.serializer(/^(?:Object|Array|)$/.test(name) ? "(value) => …" : visibleLine(name));
}

export function captureObservation(
  { got, printed, claimed }: Observation,
  own: readonly Rule[],
  root: string,
): CapturedValue {
  const copied = new Set<unknown>();
  const matchers = Object.is(got, printed) ? undefined : matchersIn(printed, got, [], copied);
  const captureMode = { ...newCaptureMode("store", root), showsResults: true };
  let refusal: string | undefined;
  function isView(value: unknown): boolean {
    if (!hasToJson(value) || copied.has(value)) return cellTypeOf(value) !== undefined;
    // A collection's view is its items. A library's JSON has no more than those, but the user's may.
    const method = viewOf(value, captureMode)?.method;
    const showsItems =
      method !== undefined && method === Reflect.get(value as object, Symbol.iterator);
    if (showsItems && !dependencyView(value as object, captureMode)) refusal = REASONS.collection;
    return true;
  }
  const rules = [...own, byView((value) => isView(value)), byFields((value) => !isView(value))];
  try {
    if (hasMethod(got, "then")) return { matchers, refusal: REASONS.promise };
    const unhandled = claimed.filter(
      (value) => !own.some(({ effect }) => effect.type === "transformer" && effect.covers(value)),
    );
    if (unhandled.length > 0) return { matchers, refusal: serializerRefusal(unhandled[0]) };
    const paths = matchers?.map((path) => toJson(path.map(String))) ?? [];
    const spell: CaptureHooks["spell"] = (_, { path }) => {
      const at = path.every((key) => !isObject(key)) ? paths.indexOf(toJson(path.map(String))) : -1;
      return at < 0 ? undefined : call(MATCHER_MARK, at);
    };
    const look = (): Tree =>
      capture(
        got,
        {
          ...new RuleSet(rules).captureHooks(got, captureMode),
          ...(paths.length > 0 && { spell }),
        },
        captureMode,
      );
    // A getter that caches adds to its owner when it is first read.
    look();
    return { matchers, value: toJson(look()), refusal };
  } catch (error) {
    return { matchers, refusal: REASONS.unstorable(messageOf(error)) };
  }
}
