// What the source text of a class says about its #private members. Asking the inspector about
// every instance would be far too slow, and it cannot see what a compiler has lowered.

/** Whether `#private` fields are real, or a compiler has moved them into WeakMaps. */
export type Privates = "native" | "compiled";

const NAME = String.raw`#[\p{ID_Start}$_][\p{ID_Continue}$]*`;
const USED = new RegExp(String.raw`\.${NAME}`, "gu");
const DECLARED = new RegExp(String.raw`[\s{;}]${NAME}\s*[=;}\n]`, "u");
const STATIC = new RegExp(String.raw`\bstatic\b[\s\w*]*${NAME}`, "gu");

const LOWERED = [
  /__private(?:Add|Set)\)?\(/, // esbuild
  /__classPrivateField[GS]et/, // TypeScript
  /_classPrivateFieldInit|_class_private_field_init/, // Babel, SWC
  /\.default\)\(this, _[\w$]+, /, // Oxc, once Vite has rewritten the import of its helper
];

export function sourceOf(type: unknown): string {
  return typeof type === "function" ? Function.prototype.toString.call(type) : "";
}

/** Whether a class itself, not a base, may have `#private` fields. It errs towards yes. */
export function privatesOf(type: unknown): Privates | undefined {
  const source = sourceOf(type);
  if (LOWERED.some((pattern) => pattern.test(source))) return "compiled";
  return source.includes(".#") || DECLARED.test(source) ? "native" : undefined;
}

/** Whether the methods of a class itself use a `#private` member that is not static. */
export function usesPrivateMembers(type: unknown): boolean {
  const source = sourceOf(type);
  const names = (pattern: RegExp): string[] =>
    source.match(pattern)?.map((text) => text.split("#")[1]) ?? [];
  const statics = names(STATIC);
  return names(USED).some((name) => !statics.includes(name));
}
