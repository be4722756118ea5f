// Errors. A bare built-in one is written as `new TypeError("x")`, and any other as `expect.error`.
import { definingFile, isDependencyOf } from "../../../platform/defining-file.js";
import type { CaptureMode } from "../capture-mode.js";
import { bareName } from "../libraries.js";
import {
  addFields,
  makeShape,
  type Key,
  type Kind,
  type KindFamily,
  type Parts,
  type Shape,
} from "../shape.js";
import { withOptionalParts } from "../optional-parts.js";
import { readOnce } from "../read-once.js";
import { StandIn, type Fitting } from "../stand-in.js";
import { call, is, isHole, pick, type Tree } from "../tree.js";
import {
  classArgument,
  fieldsArgument,
  listArgument,
  textArgument,
  type Class,
} from "./arguments.js";

/** Own properties of errors that are data, though they are not enumerable. */
const NON_ENUMERABLE_KEYS = ["cause", "errors", "error", "suppressed"];

/**
 * Tests both sides of a part that may be a change. A constructor converts a message that is no string,
 * and fills the holes of a list, so such a part is written as a property instead of an argument.
 */
const onBothSides =
  (test: (tree: Tree | undefined) => boolean) =>
  (part: Tree): boolean =>
    test(pick(part, "want")) && test(pick(part, "got"));
const mayBeHole = (part: Tree): boolean => isHole(pick(part, "want")) || isHole(pick(part, "got"));
const isText = onBothSides((tree) => typeof tree === "string");
const isDenseList = onBothSides((tree) => is(tree, "list") && !tree.items.some(mayBeHole));

function readError(error: Error, builtIn: string): Record<string, unknown> {
  const named: Record<string, unknown> = { message: readOnce(error, "message") };
  const name = readOnce(error, "name");
  if (name !== builtIn && name !== error.constructor?.name) named.name = name;
  for (const key of NON_ENUMERABLE_KEYS) {
    if (Object.hasOwn(error, key)) named[key] = readOnce(error, key);
  }
  return named;
}

function messageAndCause(parts: Parts): Tree[] {
  const message = parts.take("message", isText) ?? "";
  const cause = parts.take("cause");
  if (cause === undefined) return message === "" ? [] : [message];
  return [message, { type: "fields", keys: ["cause"], values: [cause] }];
}

/** A stack trace is no data, but a subclass may have a field of that name that is. */
function isTrace(key: Key, error: object): boolean {
  if (key !== "stack") return false;
  const stack: unknown = Object.getOwnPropertyDescriptor(error, key)?.value ?? "";
  return typeof stack === "string" && /^$|^\w*(?:Error|Exception)\b|^\s*at |\n\s+at /.test(stack);
}

/** Where Firefox and Safari note the place at which an error was made. */
const PLACE_KEYS = /^(?:fileName|lineNumber|columnNumber|sourceURL|line|column)$/;

/** Whether a property that is inherited, a getter or not enumerable is left out of an error. */
function isNoData(key: string, error: Error, kind: Kind): boolean {
  if (key === "name" || key === "message" || key === "stack") return true;
  // A DOMException's `code` follows from its name.
  if (key === "code") return kind === domExceptionKind && !Object.hasOwn(error, key);
  return PLACE_KEYS.test(key) && Object.hasOwn(error, key);
}

/** What the kinds of all errors share. */
const ERROR_TRAITS: Partial<Kind> = {
  isInternal: isTrace,
  constructorKeys: ["message", "cause"],
  // Node marks its own errors under symbols, and gives them a `toString`.
  isMadeByConstructor: (key) => typeof key === "symbol" || key === "stack" || key === "toString",
  respell(own, error: Error, model, mode) {
    if (own.className === null) return own;
    const shape = withOptionalParts(own, error, model, mode, (key) =>
      isNoData(key, error, own.kind),
    );
    const isNamed = model ? model.kind === namedErrorKind : mode.isStoring && !isBareError(shape);
    return isNamed ? asNamedError(shape, error, classNameFor(shape, error, model, mode)) : shape;
  },
};

function errorKind(type: ErrorConstructor): Kind {
  const callee = `new ${type.name}`;
  return {
    ...ERROR_TRAITS,
    name: type.name,
    read: (error: Error) => ({ named: readError(error, type.name) }),
    spell: (parts) => call(callee, ...messageAndCause(parts)),
    builders: {
      [callee]: (message = "", options) => new type(textArgument(message), fieldsArgument(options)),
    },
  };
}

const aggregateErrorKind: Kind = {
  ...ERROR_TRAITS,
  name: "AggregateError",
  constructorKeys: ["message", "cause", "errors"],
  read: (error: Error) => ({
    named: { errors: [], ...readError(error, "AggregateError") },
  }),
  spell: (parts) =>
    call(
      "new AggregateError",
      parts.take("errors", isDenseList) ?? { type: "list", items: [] },
      ...messageAndCause(parts),
    ),
  builders: {
    "new AggregateError": (errors, message = "", options) =>
      new AggregateError(listArgument(errors), textArgument(message), fieldsArgument(options)),
  },
};

const domExceptionKind: Kind = {
  name: "DOMException",
  respell: ERROR_TRAITS.respell,
  // happy-dom makes the name an own property.
  isInternal: (key, error) => key === "name" || isTrace(key, error),
  isHosted: true,
  coerces: true,
  read: (error: Error) => ({
    items: [error.message, error.name],
    named: Object.hasOwn(error, "cause") ? { cause: error.cause } : undefined,
  }),
  spell: (parts) => call("new DOMException", ...parts.items),
  builders: {
    "new DOMException": (message, name) =>
      new DOMException(textArgument(message), textArgument(name)),
  },
};

const ERROR_KINDS: readonly Kind[] = [
  ...[Error, EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError].map(
    errorKind,
  ),
  aggregateErrorKind,
  domExceptionKind,
];

const namedErrorKind: Kind = {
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

/** Whether a shape is that of an error which a built-in's constructor makes with no further step. */
export function isBareError({ kind, className, keys }: Shape): boolean {
  return (
    ERROR_KINDS.includes(kind) &&
    className === undefined &&
    keys.every((key) => kind.constructorKeys?.includes(key))
  );
}

/** Written for a class whose name a minifier has made up. */
const MINIFIED = "*";

/**
 * The name by which an error's class is stored or compared. What a bundler has made of a dependency's
 * name changes with each release, so `O` is stored as "*", and `_HttpError` as "HttpError".
 */
function classNameFor(
  { className, kind }: Shape,
  error: Error,
  model: Shape | undefined,
  mode: CaptureMode,
): string {
  if (typeof className !== "string") return kind.name;
  const steady = bareName(className).length <= 3 ? MINIFIED : bareName(className);
  if (steady === className) return className;
  const usesSteady = model
    ? model.className === steady
    : !mode.skipsDependencyCheck &&
      isDependencyOf(mode.root, definingFile(error.constructor, "class"));
  return usesSteady ? steady : className;
}

/** An error's shape as `expect.error` has it. Its name is a field, unless it is its class's. */
function asNamedError(shape: Shape, error: Error, className: string): Shape {
  const [message, name] = [readOnce(error, "message"), readOnce(error, "name")];
  const holder = Object.assign(
    Object.create(null) as object,
    { message },
    name === className || name === shape.className ? {} : { name },
  );
  for (const key of shape.keys) {
    if (key === "message" || key === "name") continue;
    Object.defineProperty(holder, key, {
      enumerable: true,
      get: () => readOnce(shape.holder, key),
    });
  }
  return { ...makeShape(namedErrorKind, {}, holder), className };
}

/**
 * Stands for an error of a class, which is compared by its name; "*" is any minified one. `fields` are all its other
 * own properties, `cause`, and `name` where that is not the class's. What the error inherits or
 * gives by a getter is compared only if it is listed.
 *
 * @example
 * expect(expect.error("HttpError", "Gone", { status: 410 })).equal(thrown(load));
 */
function error<Declared>(
  type: string | Class,
  message: unknown = "",
  fields?: object,
): Fitting<StandIn, Declared> {
  const className = classArgument(type, 'expect.error("HttpError", "Gone")');
  const shape = addFields(makeShape(namedErrorKind, {}, { message }), fieldsArgument(fields));
  const keys = shape.keys.filter((key) => key !== "name" || shape.holder.name !== className);
  return new StandIn(() => ({ ...shape, keys, className })) as never;
}

export const errorFamily = { kinds: ERROR_KINDS, standIns: { error } } satisfies KindFamily;
