// `expect.error`: any error as its class, its message and its other fields.
import { addFields, makeShape, type Key, type Kind, type Shape } from "../shape.js";
import { StandIn } from "../stand-in.js";
import { call } from "../tree.js";
import { classArgument, fieldsArgument, type Class } from "./arguments.js";
import { ERROR_KINDS } from "./errors.js";

export const namedErrorKind: Kind = {
  name: "expect.error",
  spellsClass: true,
  read: () => ({}),
  spell(parts) {
    const message = parts.take("message") ?? "";
    const fields = parts.rest();
    return call(
      "expect.error",
      parts.className ?? "",
      message,
      ...(fields.keys.length > 0 ? [fields] : []),
    );
  },
};

export const isError = ({ kind, className }: Shape): boolean =>
  className !== null && ERROR_KINDS.includes(kind);

/** Whether a built-in's constructor alone makes it. */
export function isBareError(shape: Shape): boolean {
  const made: readonly Key[] = [
    "message",
    "cause",
    ...(shape.kind.name === "AggregateError" ? ["errors"] : []),
  ];
  const { kind, className, keys } = shape;
  return (
    isError(shape) &&
    className === undefined &&
    (kind.isHosted ? keys.length === 0 : keys.every((key) => made.includes(key)))
  );
}

/** An error's shape as `expect.error` has it. Its name is a field, unless it is its class's. */
export function asNamedError(shape: Shape, error: Error): Shape {
  const className = shape.className ?? shape.kind.name;
  const { message, name } = error;
  const holder = Object.assign(
    Object.create(null) as object,
    { message },
    name === className ? {} : { name },
  );
  for (const key of shape.keys) {
    if (key === "message" || key === "name") continue;
    Object.defineProperty(holder, key, { enumerable: true, get: () => shape.holder[key] });
  }
  return { ...makeShape(namedErrorKind, {}, holder), className };
}

/**
 * Stands for an error of a class, which is compared by its name. `fields` are all its other
 * properties: `cause`, and `name` where that is not the class's.
 *
 * @example
 * expect(expect.error("HttpError", "Gone", { status: 410 })).equal(thrown(load));
 */
export function error(type: string | Class, message: unknown = "", fields?: object): StandIn {
  const className = classArgument(type, 'expect.error("HttpError", "Gone")');
  const shape = addFields(makeShape(namedErrorKind, {}, { message }), fieldsArgument(fields));
  const keys = shape.keys.filter((key) => key !== "name" || shape.holder.name !== className);
  return new StandIn(() => ({ ...shape, keys, className }));
}
