import { newCaptureMode, type ValueView } from "../../value/capture-mode.js";
import { cellTypeOf } from "../../value/libraries.js";
import { isObject } from "../../value/shape.js";
import { isStandIn } from "../../value/stand-in.js";
import { viewOf } from "../../value/view.js";
import { Rule } from "./rule.js";

/** A value's view, if it is the result of `toJSON()` and not a cell's value or a collection's items. */
function jsonViewOf(value: unknown): ValueView | undefined {
  if (!isObject(value) || isStandIn(value) || cellTypeOf(value)) return undefined;
  // A mode keeps the views that it has read, and a rule outlives an assertion, so each read gets a new one.
  const view = viewOf(value, newCaptureMode("show"));
  const isItems = view?.method && view.method === Reflect.get(value, Symbol.iterator);
  return isItems ? undefined : view;
}

/**
 * Replaces each object that has a `toJSON` with what that gives, at any depth. Unlike `byView`, it
 * leaves no `expect.view` in what is stored. Dates, errors and other built-ins stay as they are.
 *
 * @example
 * expect({ plugins: [{ name: "vue" }] }).equal(proxyOfConfig, byJson());
 */
export function byJson(): Rule {
  return new Rule("byJson", {
    type: "transformer",
    covers: (value) => jsonViewOf(value) !== undefined,
    map: (value) => jsonViewOf(value)?.value,
  });
}
