// Built-in objects whose state cannot be read, or only in part. They are written as `expect.opaque`.
import { visibleLine } from "../../base/text.js";
import { EVENT_STAMP } from "../libraries.js";
import { withOptionalParts } from "../optional-parts.js";
import { Unreadable } from "../path.js";
import { readOnce } from "../read-once.js";
import {
  findProperty,
  makeShape,
  type Key,
  type Kind,
  type KindFamily,
  type Parts,
  type Shape,
} from "../shape.js";
import { StandIn, type Fitting } from "../stand-in.js";
import { call, type Tree } from "../tree.js";
import { fieldsArgument, textArgument } from "./arguments.js";

/** `callee("name")`, or `callee("name", { … })` if there are fields. */
export function callWithNameAndFields(callee: string, parts: Parts): Tree {
  const fields = parts.rest();
  return call(callee, parts.atom, ...(fields.keys.length > 0 ? [fields] : []));
}

/** What can be read of platform objects whose state is otherwise hidden. */
const READABLE: Record<string, readonly string[] | undefined> = {
  AbortController: ["signal"],
  AbortSignal: ["aborted", "reason"],
  Blob: ["type", "size"],
  CSSStyleDeclaration: ["cssText"],
  CustomEvent: ["type", "detail"],
  DOMRect: ["x", "y", "width", "height"],
  Event: ["type"],
  File: ["name", "type", "size"],
  MessageEvent: ["type", "data"],
  Request: ["method", "url", "headers"],
  Response: ["status", "statusText", "url", "headers"],
  TextDecoder: ["encoding"],
};

/** What a browser keeps on a prototype, but jsdom or happy-dom puts on each object. */
function domInternals(type: string): readonly Key[] {
  if (type.endsWith("Event"))
    return ["isTrusted", "NONE", "CAPTURING_PHASE", "AT_TARGET", "BUBBLING_PHASE"];
  return type === "File" ? ["lastModified"] : type === "AbortSignal" ? ["onabort"] : [];
}

/** The attributes of an event that depend on time, on layout or on its dispatch, or that repeat another. */
const VARYING_EVENT_KEYS = new Set(
  `timeStamp isTrusted eventPhase target currentTarget srcElement relatedTarget fromElement toElement
  cancelBubble returnValue view sourceCapabilities storageArea source ports userActivation
  x y pageX pageY offsetX offsetY layerX layerY`.split(/\s+/),
);

const withEventAttributes: Kind["respell"] = (shape, event, model, mode) => {
  // A snapshot that lists the stamp is compared by it, and `print` shows it.
  const dropsStamp = model ? !model.keys.includes(EVENT_STAMP) : mode.isStoring || mode.isWant;
  const keys = dropsStamp ? shape.keys.filter((key) => key !== EVENT_STAMP) : shape.keys;
  return withOptionalParts(
    { ...shape, keys },
    event,
    model,
    mode,
    (key) => VARYING_EVENT_KEYS.has(key) || domInternals("Event").includes(key),
  );
};

/** A request's settings, with the value that each has if it is not given. */
const REQUEST_DEFAULTS: Record<Key, unknown> = {
  cache: "default",
  credentials: "same-origin",
  integrity: "",
  keepalive: false,
  mode: "cors",
  redirect: "follow",
  referrerPolicy: "",
};

const withRequestSettings: Kind["respell"] = (shape, request, model, mode) =>
  withOptionalParts(shape, request, model, mode, (key) => {
    if (!Object.hasOwn(REQUEST_DEFAULTS, key)) return true;
    return !model?.keys.includes(key) && Reflect.get(request, key) === REQUEST_DEFAULTS[key];
  });

/** Classes whose getters describe the machine, or only whether the object is in use. */
const HAS_NO_DATA_IN_GETTERS = /^(?:global|Window|Navigator|Performance|Screen|process)$|Stream/;

/** An attribute that holds a listener, or a time by the clock of this run. */
const VARYING_KEY = /^(?:on[a-z]+|startTime|duration|timeStamp)$/;

/** An object that would show nothing but its class shows what its getters give, as a ValidityState does. */
const withAttributes: Kind["respell"] = (shape, value, model, mode) =>
  shape.keys.length > 0 || shape.className !== undefined || HAS_NO_DATA_IN_GETTERS.test(shape.atom)
    ? shape
    : withOptionalParts(shape, value, model, mode, (key) => VARYING_KEY.test(key));

export const hasReadableParts = (name: string): boolean => Object.hasOwn(READABLE, name);

/** The kind of a class whose state cannot be read, or not all of it. */
export function opaqueKind(type: string): Kind {
  const keys = hasReadableParts(type) ? READABLE[type] : /Event$/.test(type) ? ["type"] : undefined;
  return {
    name: "opaque",
    isOpaque: true,
    whyNotRebuildable: (_value, { atom }) => `has hidden state, like every ${visibleLine(atom)}`,
    isHosted: true,
    // Hide these keys only where the DOM library makes them own properties.
    isInternal: (key, value) =>
      domInternals(type).includes(key) &&
      !findProperty(Object.getPrototypeOf(value) as object, key)?.get,
    read(value: Record<string, unknown>) {
      if (/^Re(?:quest|sponse)$/.test(type) && value.body && !value.bodyUsed) {
        throw new Unreadable(
          `is a ${type} whose body can only be read asynchronously. Check await contents(${type.toLowerCase()}) instead.`,
        );
      }
      const named = keys && Object.fromEntries(keys.map((key) => [key, readOnce(value, key)]));
      return { atom: type, named };
    },
    spell: (parts) => callWithNameAndFields("expect.opaque", parts),
    respell: type.endsWith("Event")
      ? withEventAttributes
      : type === "Request"
        ? withRequestSettings
        : withAttributes,
  };
}

/** The shape of an object of which nothing is shown but its class. */
export const opaqueShape = (type: string): Shape => makeShape(opaqueKind(type), { atom: type });

/**
 * Stands for an object whose state nobody can read, such as a Promise or a WeakMap. `fields`
 * are the parts that can be read.
 *
 * @example
 * expect({ cache: expect.opaque("WeakMap") }).equal({ cache: new WeakMap() });
 */
function opaque<Declared>(type: string, fields?: object): Fitting<StandIn, Declared> {
  const content = { atom: textArgument(type) };
  const holder = fieldsArgument(fields);
  return new StandIn(() => makeShape(opaqueKind(type), content, holder)) as never;
}

export const opaqueFamily = { standIns: { opaque } } satisfies KindFamily;
