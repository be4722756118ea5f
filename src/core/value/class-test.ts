// The first argument of `transformer`, `comparer` and `printer` is a class or a predicate. This tells
// which, and turns either into a test of values.
import { isNative } from "./class-source.js";
import { chainOf, functionName, isObject, ownValue, refuseAsync } from "./shape.js";
import { isStandIn } from "./stand-in.js";

/** A class. `Number`, `String` and their like also pick their primitives. */
export type ClassOf<T> =
  (abstract new (...args: never[]) => T) | { readonly prototype: T; readonly name: string };

/** The values that a class picks. */
export type InstanceOf<C> = C extends NumberConstructor
  ? number
  : C extends StringConstructor
    ? string
    : C extends BooleanConstructor
      ? boolean
      : C extends BigIntConstructor
        ? bigint
        : C extends SymbolConstructor
          ? symbol
          : C extends ArrayConstructor
            ? unknown[]
            : C extends (value: unknown) => value is infer T
              ? T
              : C extends abstract new (...args: never[]) => infer T
                ? T
                : C extends (value: infer T) => unknown
                  ? T
                  : C extends { readonly prototype: infer T }
                    ? T
                    : unknown;

/** Picks values: a class, a type guard, or any predicate. */
export type ClassOrPredicate = ((value: unknown) => unknown) | ClassOf<unknown>;

const PRIMITIVE_TYPES = ["number", "string", "boolean", "bigint", "symbol"];

function isClass(type: object): boolean {
  const property = Object.getOwnPropertyDescriptor(type, "prototype");
  if (!isObject(property?.value)) return false;
  // A plain function has a prototype too, but it is bare and can be replaced.
  return (
    !property.writable ||
    Reflect.ownKeys(property.value).length > 1 ||
    /^[A-Z]/.test(functionName(type))
  );
}

/** Whether a built-in class of this name, from any realm, is in the value's chain. */
function descendsFromBuiltIn(value: object, name: string): boolean {
  const types = chainOf(value)
    .slice(1)
    .map((prototype) => ownValue(prototype, "constructor"));
  return types.some((type) => functionName(type) === name && isNative(type));
}

/**
 * Turns a class or a predicate into a test. No stand-in passes it.
 *
 * @param caller The function that was given it, for the error.
 */
export function toTest(type: ClassOrPredicate, caller: string): (value: unknown) => boolean {
  if (typeof type !== "function") {
    throw new TypeError(
      `${caller}() takes a class or a predicate first, but got ${typeof type}. For instance: ${caller}(Date, …).`,
    );
  }
  if (!isClass(type)) {
    const test = type as (value: unknown) => unknown;
    const label = `The predicate of ${caller}()`;
    return (value) => !isStandIn(value) && Boolean(refuseAsync(test(value), label));
  }
  // Under fake timers, `Date` is a subclass of the real one.
  const name = type === Date ? "Date" : functionName(type);
  const isBuiltIn = type === Date || isNative(type);
  const primitive = isBuiltIn && PRIMITIVE_TYPES.find((text) => text === name.toLowerCase());
  if (primitive) return (value) => typeof value === primitive;
  return (value) =>
    isObject(value) &&
    !isStandIn(value) &&
    (value instanceof type || (isBuiltIn && descendsFromBuiltIn(value, name)));
}
