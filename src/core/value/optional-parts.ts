// Errors and the platform's objects keep data outside their own enumerable properties: `status` on a
// prototype, `key` in a getter. An update stores those parts, but a snapshot is compared only by the
// ones that it lists. So a snapshot that has none still passes, as does one from another platform.
import type { CaptureMode } from "./capture-mode.js";
import { ISSUES } from "./libraries.js";
import { readOnce } from "./read-once.js";
import { chainOf, findProperty, isObject, type Holder, type Key, type Shape } from "./shape.js";

const MAX_PLAIN_NODES = 1000;

const isErrorObject = (value: unknown): boolean =>
  Object.prototype.toString.call(value) === "[object Error]";

/** Whether a value is made only of primitives, dates, arrays and plain objects, and is not huge. */
function isPlainData(value: unknown): boolean {
  const pending = [value];
  for (let count = 0; pending.length > 0; count++) {
    const part = pending.pop();
    if (count + pending.length > MAX_PLAIN_NODES || typeof part === "function") return false;
    if (!isObject(part) || Object.prototype.toString.call(part) === "[object Date]") continue;
    const prototype = Object.getPrototypeOf(part) as object | null;
    // By the length of its chain, since the object may come from another realm.
    const isPlain = Array.isArray(part) || prototype === null || !Object.getPrototypeOf(prototype);
    if (!isPlain) return false;
    for (const key of Object.keys(part)) pending.push(readOnce(part, key));
  }
  return true;
}

/** Each property with a text key, whether own or inherited. The nearest of a name counts. */
function allProperties(value: object): Map<string, PropertyDescriptor> {
  const properties = new Map<string, PropertyDescriptor>();
  // The last of the chain is Object.prototype.
  for (const owner of chainOf(value).slice(0, -1)) {
    for (const [key, property] of Object.entries(Object.getOwnPropertyDescriptors(owner)))
      if (!properties.has(key)) properties.set(key, property);
  }
  return properties;
}

/** The value of a property, if it is worth storing; otherwise `undefined`. */
function storablePart(value: object, key: string, property: PropertyDescriptor): unknown {
  const isOwn = Object.hasOwn(value, key);
  // The platform's constants, such as AT_TARGET, are the same for every value.
  if (!isOwn && property.writable === false && /^[A-Z][A-Z\d_]+$/.test(key)) return undefined;
  // An object that its owner has hidden is usually context, such as a request.
  if (isOwn && !property.get && isObject(property.value))
    return key === ISSUES && Array.isArray(property.value) ? property.value : undefined;
  try {
    const part = readOnce(value, key);
    // Nobody else will handle the rejection of a promise that a getter has just made.
    if (part instanceof Promise) part.catch(() => undefined);
    if (typeof part === "string" && /\n\s+at .*:\d+:\d+/.test(part)) return undefined;
    if (!isObject(part)) return part;
    const isAlias = (own: string): boolean => findProperty(value, own)?.value === part;
    if (part === value || Object.keys(value).some(isAlias)) return undefined;
    return isErrorObject(part) || isPlainData(part) ? part : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Adds a value's optional parts to its shape. For an error whose class has `status = 404` on its
 * prototype and `get code()`, an update gets both. A snapshot that lists `status` alone gets that alone.
 *
 * @param isLeftOut Names the properties that are no data of this kind, or that vary between runs.
 */
export function withOptionalParts(
  shape: Shape,
  value: object,
  model: Shape | undefined,
  mode: CaptureMode,
  isLeftOut: (key: string) => boolean,
): Shape {
  const isOptional = (key: Key): key is string =>
    typeof key === "string" && key[0] !== "_" && !shape.keys.includes(key) && !isLeftOut(key);
  // A bare built-in error in `want` may be what an update wrote, so it cannot count as a live value.
  const isLiveWant =
    mode.isWant === true &&
    (shape.className !== undefined ||
      shape.kind.isOpaque === true ||
      Object.getOwnPropertyNames(value).some(isOptional));
  const listsAll = model
    ? model.listsAllOptionalParts === true
    : isLiveWant || (mode.isStoring && !mode.skipsDependencyCheck);
  const added = new Map<string, () => unknown>();
  for (const key of model?.keys ?? [])
    if (isOptional(key) && findProperty(value, key)) added.set(key, () => readOnce(value, key));
  for (const [key, property] of listsAll ? allProperties(value) : []) {
    const part =
      isOptional(key) && !added.has(key) ? storablePart(value, key, property) : undefined;
    if (part !== undefined) added.set(key, () => part);
  }
  if (added.size === 0 && !isLiveWant) return shape;
  const holder = Object.create(null) as Holder;
  for (const key of shape.keys)
    Object.defineProperty(holder, key, {
      enumerable: true,
      get: () => readOnce(shape.holder, key),
    });
  for (const [key, get] of added) Object.defineProperty(holder, key, { enumerable: true, get });
  return {
    ...shape,
    holder,
    keys: [...shape.keys, ...added.keys()],
    listsAllOptionalParts: isLiveWant,
  };
}
