// `expect.path`, which spells a path under the project's root so that it holds on every system.
// It is no row of `standIns`, because it needs the root, which only its callers know.
import { lazyPattern } from "../base/lazy-pattern.js";
import { quoted } from "../base/text.js";

/** The root is spelled as its system spells paths, so it tells the separator. */
const separatorOf = (root: string): string => (/^(?:[A-Za-z]:|\\)\\/.test(root) ? "\\" : "/");

/** The value of `expect.path(path)`. Like Node's `path.join`, it resolves `.` and `..`, and keeps a final slash. */
export function projectPath(root: string, path: unknown): string {
  if (typeof path !== "string" || /^(?:\/|[A-Za-z]:\/)|\\/.test(path)) {
    const given = typeof path === "string" ? quoted(path) : typeof path;
    throw new TypeError(
      `expect.path() takes a path from the project's root, with forward slashes, such as "src/a.ts", but got ${given}.`,
    );
  }
  const separator = separatorOf(root);
  const [top, ...names] = root.split(separator);
  if (names.at(-1) === "") names.pop();
  for (const name of path.split("/")) {
    if (name === "..") names.pop();
    else if (name !== "." && name !== "") names.push(name);
  }
  const end = path.endsWith("/") && names.length > 0 ? separator : "";
  return top + separator + names.join(separator) + end;
}

/** A file's name in running text ends at a space, a quote or punctuation. Brackets count in pairs, as in `[id].tsx`. */
const LETTER = String.raw`[^\s\p{C}\\/"'\x60<>:|?*,;()[\]{}]`;
const PART = String.raw`${LETTER}|\(${LETTER}*\)|\[\[?${LETTER}*\]\]?`;
const NAME = lazyPattern(`^(?:${PART}){1,255}`, "u");
const NAME_WITH_SPACES = lazyPattern(`^(?:${PART}| ){1,255}`, "u");

/** The names that follow one another at the start of a text, each after a separator. An empty one ends them. */
function leadingNames(text: string, separator: string, pattern: RegExp): string[] {
  const names: string[] = [];
  for (let at = 0; text[at] === separator;) {
    const [found = ""] = pattern.exec(text.slice(at + 1, at + 256)) ?? [];
    // `projectPath` would resolve `.` and `..`, and the value must come back as it was.
    const name = /^\.+$/.test(found) ? "" : found;
    names.push(name);
    if (name === "") break;
    at += 1 + name.length;
  }
  return names;
}

/**
 * The path that follows the root in a text, as the argument of `expect.path`, and the text after it.
 * Wherever the path is cut, the text comes back the same on this system. The cut decides only which
 * slashes turn around on another.
 *
 * @param before The text before the root.
 * @param after The text after it.
 * @example
 * // In "at /repo/src/a.ts:3, and/or" the path is "src/a.ts". In "open '/repo/my docs/a'" it is "my docs/a".
 */
export function pathAfterRoot(
  root: string,
  before: string,
  after: string,
): { path: string; rest: string } | undefined {
  const separator = separatorOf(root);
  if (after[0] !== separator) return undefined;
  // A name may have spaces only where the end of the path is plain: in quotes, or when it is the whole text.
  const spaced = leadingNames(after, separator, NAME_WITH_SPACES()).join("/");
  const next = after.charAt(1 + spaced.length);
  const isQuoted = /["'`]/.test(next) && before.endsWith(next);
  const isWhole = before === "" && next === "" && !/\.\w+ | \/| [^./]*$/.test(spaced);
  const path =
    isQuoted || isWhole
      ? spaced
      : leadingNames(after, separator, NAME())
          .join("/")
          .replace(/(?<=[^./!])[.!]+$/, "");
  return { path: path || "./", rest: after.slice(1 + path.length) };
}

/** Whether a text holds a root of Windows with forward slashes, or escaped as in JSON. No stand-in gives those. */
export function holdsRespelledRoot(text: string, root: string): boolean {
  if (separatorOf(root) === "/") return false;
  return ["/", "\\\\"].some((separator) => text.includes(root.replaceAll("\\", separator)));
}
