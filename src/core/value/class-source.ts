// What the source text of a class says about its #private members. Asking the inspector about
// every instance would be far too slow, and it cannot see what a compiler has lowered.
import { readWrapped } from "../../platform/inspector.js";
import { hasInspector } from "../../platform/host.js";
import { isMock, type Mock } from "../../vitest-adapter/functions.js";
import { lazyPattern } from "../base/lazy-pattern.js";

/** Whether `#private` fields are real, or a compiler has moved them into WeakMaps. */
export type Privates = "native" | "compiled";

const NAME = String.raw`#[\p{ID_Start}$_][\p{ID_Continue}$]*`;
const USED = lazyPattern(String.raw`\.${NAME}`, "gu");
const DECLARED = lazyPattern(String.raw`[\s{;}]${NAME}\s*[=;}\n]`, "u");
const STATIC = lazyPattern(String.raw`\bstatic\b[\s\w*]*${NAME}`, "gu");

// A bundler may add to a helper's name, as in `__privateAdd$1`, or call it through a namespace.
const LOWERED = [
  /__private(?:Add|Set)[\w$]*(?:\)|\.call)?\(/, // esbuild
  /__classPrivateField[GS]et/, // TypeScript
  /_classPrivateField(?:Init|Loose)|_class_private_field_(?:init|loose)/, // Babel, SWC
  /\.default\)\(this, _[\w$]+, /, // Oxc, once Vite has rewritten the import of its helper
];

export function sourceOf(type: unknown): string {
  return typeof type === "function" ? Function.prototype.toString.call(type) : "";
}

export const isNative = (type: unknown): boolean =>
  /^function [^(]*\(\) \{\s*\[native code\]\s*\}$/.test(sourceOf(type));

/** A mocked class builds instances with an implementation that can change, so assume it has some. */
function privatesOfMocked(mock: Mock): Privates {
  if (!hasInspector) return "native";
  for (const wrapped of [mock.getMockImplementation?.(), ...readWrapped(mock)]) {
    for (let type = wrapped; typeof type === "function"; type = Object.getPrototypeOf(type)) {
      if (!isMock(type) && privatesOf(type) === "compiled") return "compiled";
    }
  }
  return "native";
}

/** Whether a class itself, not a base, may have `#private` fields. A wrong yes only costs time. */
export function privatesOf(type: unknown): Privates | undefined {
  if (isMock(type)) return privatesOfMocked(type);
  const source = sourceOf(type);
  if (LOWERED.some((pattern) => pattern.test(source))) return "compiled";
  if (!source.includes("#")) return undefined;
  return source.includes(".#") || DECLARED().test(source) ? "native" : undefined;
}

/** Whether the methods of a class itself use a `#private` member that is not static. */
export function usesPrivateMembers(type: unknown): boolean {
  const source = sourceOf(type);
  const names = (pattern: RegExp): string[] =>
    source.match(pattern)?.map((text) => text.split("#")[1]) ?? [];
  const statics = names(STATIC());
  return names(USED()).some((name) => !statics.includes(name));
}
