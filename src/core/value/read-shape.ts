// Reads one level of a value in the spelling that fits: that of the snapshot which it is compared
// with, or else the one that the capture mode asks for.
import { definingFile, isDependencyOf } from "../../platform/defining-file.js";
import { isHandle, streamKeys } from "../../platform/handles.js";
import type { CaptureMode } from "./capture-mode.js";
import { classify } from "./classify.js";
import { describe } from "./describe.js";
import { objectKind } from "./kinds/collections.js";
import { opaqueShape } from "./kinds/opaque.js";
import { findProperty, type Shape } from "./shape.js";
import { StandIn } from "./stand-in.js";
import { isBlob, isIterator, isStream } from "./unread.js";

/** A socket or a timer is written as its class alone. A user's subclass of a stream adds its fields. */
function handleShape(
  value: object,
  publicOnly: boolean,
  model: Shape | undefined,
  mode: CaptureMode,
): Shape {
  const prototype = Object.getPrototypeOf(value) as { constructor: object };
  const bare = opaqueShape(classify(prototype).className ?? "Stream");
  const mayShowFields = model ? model.keys.length > 0 : !mode.skipsDependencyCheck;
  const internals = mayShowFields && streamKeys(value);
  if (!internals) return bare;
  if (!model) {
    const file = definingFile(prototype.constructor, "class");
    if (file.startsWith("node:") || isDependencyOf(mode.root, file)) return bare;
  }
  const { keys, holder } = describe(value, publicOnly);
  return {
    ...bare,
    holder,
    keys: keys.filter((key) => typeof key === "string" && !internals.includes(key)),
  };
}

function noteEmptyInstance(
  { kind, className, atom }: Shape,
  value: object,
  mode: CaptureMode,
): void {
  // An instance with a `Symbol.toStringTag` and no fields is written as `expect.opaque(tag)`.
  const name = kind === objectKind ? className : kind.isOpaque && (className ?? atom);
  const type: unknown = name && findProperty(value, "constructor")?.value;
  if (
    name &&
    typeof type === "function" &&
    classify(Object.getPrototypeOf(value) as object).kind === objectKind
  )
    mode.emptyClasses.set(name, type);
}

function spelledShape(
  value: object,
  publicOnly: boolean,
  model: Shape | undefined,
  mode: CaptureMode,
): Shape {
  if (model ? model.kind.isOpaque : mode.isStoring) {
    const prototype = Object.getPrototypeOf(value) as object | null;
    if (prototype && prototype !== Object.prototype && isHandle(prototype))
      return handleShape(value, publicOnly, model, mode);
  }
  const shape = describe(value, publicOnly, model);
  if (value instanceof StandIn) return shape;
  if (mode.isStoring && shape.keys.length === 0) noteEmptyInstance(shape, value, mode);
  return shape.kind.respell?.(shape, value as never, model, mode) ?? shape;
}

/** @param model The shape that the value is compared with, if any. */
export function readShape(
  value: object,
  publicOnly: boolean,
  model: Shape | undefined,
  mode: CaptureMode,
): Shape {
  const shape = spelledShape(value, publicOnly, model, mode);
  const isWritten = mode.isStoring && !mode.skipsDependencyCheck && !model;
  const name = shape.className ?? (shape.kind.isOpaque && shape.atom);
  if (
    isWritten &&
    name &&
    (isStream(value) || isIterator(value) || (shape.kind.isOpaque && isBlob(value)))
  )
    mode.unreadClasses.add(name);
  return shape;
}
