// What Node can tell of an object that the language cannot.
import type { webcrypto } from "node:crypto";
import { builtin, need } from "./host.js";
import { browserHost } from "./browser-host.js";

const util = builtin?.("node:util");

/** A page can tell only for an object with no keys. */
export function isProxy(value: object): boolean {
  return (util?.types ?? browserHost)?.isProxy(value) ?? false;
}

const BRANDS = ["Map", "Set", "Date", "WeakMap", "WeakSet", "Promise"] as const;

/** The built-in class that made an object, whatever its prototype says now. */
export function brandOf(value: object): string | undefined {
  return BRANDS.find(
    (brand) => util?.types[`is${brand}`](value) ?? browserHost?.hasBrand(value, brand),
  );
}

/** Whether a list surely has no property but its elements. Listing its keys is far slower. */
export function hasOnlyElements(list: object): boolean {
  const options = { maxArrayLength: 0, depth: 0, customInspect: false };
  const summary = util?.inspect(list, options) ?? "";
  return /^\w*\(\d+\) (?:\[\w+\] )?\[ \.\.\. \d+ more items \]$|^\[ \.\.\. \d+ more items \]$/.test(
    summary,
  );
}

/** Whether a value is of the class that Node's `net` or `crypto` exports under this name. */
export function isOfNodeClass(value: object, name: string): boolean {
  return [builtin?.("node:net"), builtin?.("node:crypto")].some((module) => {
    const type: unknown = module && Reflect.get(module, name);
    return typeof type === "function" && value instanceof type;
  });
}

/** What identifies a `KeyObject` or a `CryptoKey`. It is hashed, so that no snapshot holds a secret. */
export function keyDigest(value: object): string {
  const { createHash, KeyObject } = need(builtin?.("node:crypto"));
  const key = value instanceof KeyObject ? value : KeyObject.from(value as webcrypto.CryptoKey);
  const bytes =
    key.type === "secret"
      ? key.export()
      : key.export({ format: "der", type: key.type === "public" ? "spki" : "pkcs8" });
  return createHash("sha256").update(bytes).digest("hex");
}
