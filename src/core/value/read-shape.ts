// Reads one level of a value in the spelling that fits: that of the snapshot which it is compared
// with, or else the one that the capture mode asks for.
import { definingFile, isDependencyOf } from "../../platform/defining-file.js";
import { isHandle, streamKeys } from "../../platform/handles.js";
import type { CaptureMode } from "./capture-mode.js";
import { classify } from "./classify.js";
import { describe } from "./describe.js";
import { opaqueShape } from "./kinds/opaque.js";
import type { Shape } from "./shape.js";
import { StandIn } from "./stand-in.js";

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

/** @param model The shape that the value is compared with, if any. */
export function readShape(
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
  if (!shape.kind.respell || value instanceof StandIn) return shape;
  return shape.kind.respell(shape, value as never, model, mode);
}
