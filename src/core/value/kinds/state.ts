// Built-ins that have no literal and show no field, but whose methods tell what they hold.
import { isOfNodeClass, keyDigest } from "../../../platform/objects.js";
import { addFields, hasMethod, type Holder, type Key, type Shape } from "../shape.js";
import { opaqueShape } from "./opaque.js";

/** Gives the state of one class. Each result has one of `STATE_KEYS`. */
type StateReader = (value: never) => object;

const STATE_KEYS: readonly Key[] = ["locale", "target", "protocol", "rules", "address", "sha256"];

const pick =
  (...keys: string[]): StateReader =>
  (value: Holder) =>
    Object.fromEntries(keys.map((key) => [key, value[key]]));

function keyState(key: Holder): object {
  const { type, algorithm, extractable, usages } = key;
  return { type, ...(algorithm ? { algorithm, extractable, usages } : {}), sha256: keyDigest(key) };
}

const intlState = (format: { resolvedOptions(): object }): object => format.resolvedOptions();

const READERS = new Map<string, StateReader>([
  ["Intl.Locale", (locale: Intl.Locale) => ({ locale: locale.toString() })],
  ["WeakRef", (ref: WeakRef<object>) => ({ target: ref.deref() })],
  ["CryptoKey", keyState],
  [
    "URLPattern",
    pick(..."protocol username password hostname port pathname search hash".split(" ")),
  ],
]);

/** Node's own classes, whose insides differ from one release to the next. */
const NODE_READERS = new Map<string, StateReader>([
  ["KeyObject", keyState],
  ["BlockList", pick("rules")],
  ["SocketAddress", pick("address", "port", "family")],
  [
    "X509Certificate",
    ({ subject, fingerprint256 }: Holder) => ({ subject, sha256: fingerprint256 }),
  ],
]);

const nodeClassOf = (className: string): string =>
  className.endsWith("KeyObject") ? "KeyObject" : className;

/** Whether a class of this name may be one of `NODE_READERS`. The fast path leaves those to the walk. */
export const mayHaveState = (className: string): boolean =>
  NODE_READERS.has(nodeClassOf(className));

function readerOf(
  { kind, atom, className }: Shape,
  value: object,
): [string, StateReader] | undefined {
  const name = nodeClassOf(className ?? "");
  const ofNode = NODE_READERS.get(name);
  if (ofNode && isOfNodeClass(value, name)) return [name, ofNode];
  if (!kind.isOpaque) return undefined;
  const isIntl = atom.startsWith("Intl.") && hasMethod(value, "resolvedOptions");
  const reader = isIntl ? intlState : READERS.get(atom);
  return reader && [atom, reader];
}

/** Adds the state that the value's methods give. A `model` that lists none of it matches any state. */
export function withState(shape: Shape, value: object, model: Shape | undefined): Shape {
  const found = readerOf(shape, value);
  if (!found || model?.keys.some((key) => STATE_KEYS.includes(key)) === false) return shape;
  const [type, read] = found;
  const base = NODE_READERS.has(type) ? opaqueShape(type) : shape;
  return addFields(base, read(value as never));
}

const HIDES_CONTENT =
  /^(?:Blob|File|Promise|WeakMap|WeakSet|Hash|Hmac)$|(?:Iterator|Iterator Helper|Generator|Stream)$/;

/** Whether two values can have this shape and still hold different data. */
export function hidesContent({ kind, atom }: Shape): boolean {
  return kind.isOpaque === true && HIDES_CONTENT.test(atom);
}
