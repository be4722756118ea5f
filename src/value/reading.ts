// Some values can be read in more than one way. What is stored says which; what is not stored yet
// is read in the way that an update writes.
import { isHandle, streamKeys } from "../host/handles.js";
import { homeOf, isDependencyOf } from "../host/homes.js";
import { classify } from "./classify.js";
import { describe } from "./describe.js";
import { dependencyFace, faceOf, type Face, type FoundFace } from "./face.js";
import { asNamedError, isBareError, isError, namedErrorKind } from "./kinds/named-error.js";
import { mockShape, opaqueKind } from "./kinds/opaque.js";
import { isMock, makeShape, type Shape } from "./shape.js";
import { StandIn, View } from "./stand-in.js";
import type { Trail } from "./trail.js";

/** What the descents of one call or one assertion share. */
export interface Reading {
  /** What is captured is for an update, in its spellings. `print` and `diff` keep their own. */
  readonly isStoring: boolean;
  /** Nothing is taken for a dependency's, which saves finding out. Only good for a guess. */
  readonly skipsHomes?: boolean;
  /** A called mock shows what it returned. A stored one says for itself whether it does. */
  readonly showsResults?: boolean;
  /** The project's root. */
  readonly root?: string;
  readonly faces: WeakMap<object, FoundFace | undefined>;
}

export function newReading(purpose: "store" | "show", root?: string): Reading {
  return { isStoring: purpose === "store", root, faces: new WeakMap() };
}

/** The face by which a value is captured; `undefined` if it goes by its fields. */
export function chosenFace(value: object, trail: Trail): Face | undefined {
  const { reading } = trail;
  const choice = value instanceof View ? "view" : trail.lens?.choose?.(value, trail);
  if (choice) return choice === "view" ? faceOf(value, reading) : undefined;
  return reading.isStoring && !reading.skipsHomes ? dependencyFace(value, reading) : undefined;
}

/** A handle is its class. Only the user's own kind of stream has fields that are data. */
function handleShape(
  value: object,
  publicOnly: boolean,
  model: Shape | undefined,
  reading: Reading,
): Shape {
  const prototype = Object.getPrototypeOf(value) as { constructor: object };
  const type = classify(prototype).className ?? "Stream";
  const bare = makeShape(opaqueKind(type), { atom: type });
  const internals = (model ? model.keys.length > 0 : !reading.skipsHomes) && streamKeys(value);
  if (!internals) return bare;
  const home = model ? undefined : homeOf(prototype.constructor, "class");
  if (home !== undefined && (home.startsWith("node:") || isDependencyOf(reading.root, home)))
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
  reading: Reading,
): Shape {
  if (model ? model.kind.name === "opaque" : reading.isStoring) {
    const prototype = Object.getPrototypeOf(value) as object | null;
    if (prototype && prototype !== Object.prototype && isHandle(prototype))
      return handleShape(value, publicOnly, model, reading);
  }
  if (
    isMock(value) &&
    (model
      ? model.keys.some((key) => key === "results" || key === "mockName")
      : reading.showsResults)
  )
    return mockShape(value);
  const shape = describe(value, publicOnly, model);
  if (!isError(shape) || value instanceof StandIn) return shape;
  const isNamed = model ? model.kind === namedErrorKind : reading.isStoring && !isBareError(shape);
  return isNamed ? asNamedError(shape, value as Error) : shape;
}
