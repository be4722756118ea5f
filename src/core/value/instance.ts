// `expect.instance`, which stands for an instance of any class, a subclass of a built-in included.
import { describe } from "./describe.js";
import { classArgument, fieldsArgument, type Class } from "./kinds/arguments.js";
import { temporalShape } from "./kinds/temporal.js";
import { isMatcher } from "./matcher.js";
import { addFields, isObject, makeShape, type Kind, type Shape } from "./shape.js";
import { Loop, StandIn, type Fitting } from "./stand-in.js";

/** An instance that a transformer has reduced to one value. */
const summaryKind: Kind = {
  name: "summary",
  read: (value) => ({ named: { value } }),
  spell: (parts) => parts.take("value") ?? null,
};

function contentShape(content: unknown): Shape {
  if (isObject(content) && !(content instanceof Loop) && !isMatcher(content)) {
    const shape = describe(content, false);
    if (shape.className === undefined) return shape;
  }
  return makeShape(summaryKind, summaryKind.read(content as never));
}

/**
 * Stands for an instance of a class, which is compared by its name. No constructor runs.
 *
 * @param type The class or its name.
 * @param content Its fields; or, for a subclass of a built-in, the built-in value.
 * @param fields The fields of a subclass of a built-in.
 * @example
 * expect(expect.instance("Money", { currency: "EUR", "#cents": 5 })).equal(price);
 * expect(expect.instance(HttpError, new Error("Gone"), { status: 410 })).equal(error);
 */
export function instance<Declared>(
  type: string | Class | null,
  content: unknown = {},
  fields?: object,
): Fitting<StandIn, Declared> {
  const className = type === null ? null : classArgument(type, 'expect.instance("User", { … })');
  const extra = fieldsArgument(fields);
  const temporal = temporalShape(className, content);
  return new StandIn(() =>
    addFields(temporal ?? { ...contentShape(content), className }, extra),
  ) as never;
}
