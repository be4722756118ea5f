// Some values can be read in more than one way. What is stored says which; what is not stored yet
// is read in the way that an update writes.
import { isHandle, streamKeys } from "../../platform/handles.js";
import { definingFile, isDependencyOf } from "../../platform/defining-file.js";
import { classify } from "./classify.js";
import { describe } from "./describe.js";
import { dependencyFace, faceOf, type Face, type FoundFace } from "./view.js";
import { asNamedError, isBareError, isError, namedErrorKind } from "./kinds/named-error.js";
import { mockShape, opaqueKind } from "./kinds/opaque.js";
import { isMock, makeShape, type Shape } from "./shape.js";
import { StandIn, View } from "./stand-in.js";
import type { Traversal } from "./traversal.js";

/** What the descents of one call or one assertion share. */
export interface CaptureMode {
  /** What is captured is for an update, in its spellings. `print` and `diff` keep their own. */
  readonly isStoring: boolean;
  /** Nothing is taken for a dependency's, which saves finding out. Only good for a guess. */
  readonly skipsDependencyCheck?: boolean;
  /** A called mock shows what it returned. A stored one says for itself whether it does. */
  readonly showsResults?: boolean;
  /** The project's root. */
  readonly root?: string;
  readonly faces: WeakMap<object, FoundFace | undefined>;
}

export function newCaptureMode(purpose: "store" | "show", root?: string): CaptureMode {
  return { isStoring: purpose === "store", root, faces: new WeakMap() };
}

/** The face by which a value is captured; `undefined` if it goes by its fields. */
export function chosenFace(value: object, traversal: Traversal): Face | undefined {
  const { captureMode } = traversal;
  const choice =
    value instanceof View ? "view" : traversal.captureHooks?.choose?.(value, traversal);
  if (choice) return choice === "view" ? faceOf(value, captureMode) : undefined;
  return captureMode.isStoring && !captureMode.skipsDependencyCheck
    ? dependencyFace(value, captureMode)
    : undefined;
}

/** A handle is its class. Only the user's own kind of stream has fields that are data. */
function handleShape(
  value: object,
  publicOnly: boolean,
  model: Shape | undefined,
  captureMode: CaptureMode,
): Shape {
  const prototype = Object.getPrototypeOf(value) as { constructor: object };
  const type = classify(prototype).className ?? "Stream";
  const bare = makeShape(opaqueKind(type), { atom: type });
  const internals =
    (model ? model.keys.length > 0 : !captureMode.skipsDependencyCheck) && streamKeys(value);
  if (!internals) return bare;
  const home = model ? undefined : definingFile(prototype.constructor, "class");
  if (home !== undefined && (home.startsWith("node:") || isDependencyOf(captureMode.root, home)))
    return bare;
  const { keys, holder } = describe(value, publicOnly);
  return {
    ...bare,
    holder,
    keys: keys.filter((key) => typeof key === "string" && !internals.includes(key)),
  };
}

/** @param model The shape that the value is held against, if any. */
export function readShape(
  value: object,
  publicOnly: boolean,
  model: Shape | undefined,
  captureMode: CaptureMode,
): Shape {
  if (model ? model.kind.name === "opaque" : captureMode.isStoring) {
    const prototype = Object.getPrototypeOf(value) as object | null;
    if (prototype && prototype !== Object.prototype && isHandle(prototype))
      return handleShape(value, publicOnly, model, captureMode);
  }
  if (
    isMock(value) &&
    (model
      ? model.keys.some((key) => key === "results" || key === "mockName")
      : captureMode.showsResults)
  )
    return mockShape(value);
  const shape = describe(value, publicOnly, model);
  if (!isError(shape) || value instanceof StandIn) return shape;
  const isNamed = model
    ? model.kind === namedErrorKind
    : captureMode.isStoring && !isBareError(shape);
  return isNamed ? asNamedError(shape, value as Error) : shape;
}
