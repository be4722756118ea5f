import type { Key, Kind, Parts } from "../shape.js";
import { call, is, isHole, pick, type Tree } from "../tree.js";
import { fieldsArgument, listArgument, textArgument } from "./arguments.js";

/** Own properties of errors that are data, though they are not enumerable. */
const QUIET_KEYS = ["cause", "errors", "error", "suppressed"];

/** A constructor would convert anything else, so that is written as a property. */
const onBothSides =
  (test: (tree: Tree | undefined) => boolean) =>
  (part: Tree): boolean =>
    test(pick(part, "want")) && test(pick(part, "got"));
const mayBeHole = (part: Tree): boolean => isHole(pick(part, "want")) || isHole(pick(part, "got"));
const isText = onBothSides((tree) => typeof tree === "string");
const isDenseList = onBothSides((tree) => is(tree, "list") && !tree.items.some(mayBeHole));

function readError(error: Error, builtIn: string): Record<string, unknown> {
  const named: Record<string, unknown> = { message: error.message };
  if (error.name !== builtIn && error.name !== error.constructor?.name) {
    named.name = error.name;
  }
  for (const key of QUIET_KEYS) {
    if (Object.hasOwn(error, key)) named[key] = Reflect.get(error, key);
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

function errorKind(type: ErrorConstructor): Kind {
  const callee = `new ${type.name}`;
  return {
    name: type.name,
    isInternal: isTrace,
    read: (error: Error) => ({ named: readError(error, type.name) }),
    spell: (parts) => call(callee, ...messageAndCause(parts)),
    builders: {
      [callee]: (message = "", options) => new type(textArgument(message), fieldsArgument(options)),
    },
  };
}

const aggregateErrorKind: Kind = {
  name: "AggregateError",
  isInternal: isTrace,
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

export const ERROR_KINDS: readonly Kind[] = [
  ...[Error, EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError].map(
    errorKind,
  ),
  aggregateErrorKind,
  domExceptionKind,
];
