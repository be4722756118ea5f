// Some values can be read in more than one way. What is stored says which; what is not stored yet
// is read in the way that an update writes.
import { asNamedError, isBareError, isError, namedErrorKind } from "./kinds/named-error.js";
import type { Shape } from "./shape.js";
import { StandIn } from "./stand-in.js";

/** What the descents of one call or one assertion share. */
export interface Reading {
  /** What is captured is for an update, in its spellings. `print` and `diff` keep their own. */
  readonly isStoring: boolean;
}

export const newReading = (purpose: "store" | "show"): Reading => ({
  isStoring: purpose === "store",
});

/** @param model The shape that the value is held against, if any. */
export function restate(
  shape: Shape,
  value: object,
  model: Shape | undefined,
  { isStoring }: Reading,
): Shape {
  if (value instanceof StandIn || !isError(shape)) return shape;
  const isNamed = model ? model.kind === namedErrorKind : isStoring && !isBareError(shape);
  return isNamed ? asNamedError(shape, value as Error) : shape;
}
