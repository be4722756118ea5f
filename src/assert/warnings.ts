// What an update says about a value that it stores, and that will not pass for long, or elsewhere.
import { quoted } from "../base/text.js";
import { machineFolders } from "../host/files.js";
import { realNow } from "../host/node.js";
import { storedStyle } from "../print/layout.js";
import { splitAtFolder } from "../print/strings.js";
import { formatPath, type Path } from "../value/path.js";
import { childrenOf, is, isNode, type Tree } from "../value/tree.js";
import type { Subject } from "./got.js";
import type { Scope } from "./scope.js";

const ISO_TIME = /\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d+)?(?:Z|[+-]\d\d:\d\d)/g;

const MAX_WARNINGS = 3;

/** Calls `visit` with each part of a tree and its path. A call's arguments lie where the call does. Changes are not entered. */
export function forEachPart(tree: Tree, path: Path, visit: (part: Tree, path: Path) => void): void {
  visit(tree, path);
  childrenOf(tree).forEach((child, i) => {
    const isEntry = is(child, "list") && child.role === "entry";
    const key = isEntry ? child.items[0] : is(tree, "fields") ? tree.keys[i] : i;
    const isStep = is(tree, "fields") || (is(tree, "list") && tree.role !== "entry");
    const isMessage =
      is(tree, "call") && typeof child === "string" && /[eE]rror$/.test(tree.callee);
    forEachPart(child, isStep ? [...path, key] : isMessage ? [...path, "message"] : path, visit);
  });
}

/** The rule that leaves out this part, in every item of the lists on the way to it. */
export function ignoreFor(path: Path): string {
  const keys = path.map((key) => (typeof key === "string" ? key : "*"));
  const isPlain = path.every((key) => typeof key !== "string" || /^[^.*[\]]+$/.test(key));
  return isPlain
    ? `ignore(${quoted(keys.join("."))})`
    : `ignore([${path.map((key) => (typeof key === "number" ? key : quoted(String(key)))).join(", ")}])`;
}

export const valueAt = (path: Path): string =>
  `The value${path.length > 0 ? ` at ${formatPath(path)}` : ""}`;

function timeWarning(part: Tree, path: Path, startedAt: number): string | undefined {
  // A time may have been cut to whole seconds.
  const isNow = (time: number): boolean => time > startedAt - 1000 && time <= realNow() + 1000;
  const [text] =
    typeof part === "string"
      ? (part.match(ISO_TIME)?.filter((one) => isNow(Date.parse(one))) ?? [])
      : [];
  if (text === undefined && !(typeof part === "number" && isNow(part))) return undefined;
  const isWhole = text === undefined || text === part;
  const rule = !isWhole
    ? String.raw`scrub(/\d{4}-\d\d-\d\dT[\d:.]+Z?/, "<time>")`
    : path.length > 0
      ? ignoreFor(path)
      : "expect.any(…) in its place";
  return `${valueAt(path)} holds the present time, so the next run will differ. Add ${rule}, or fix the clock with vi.setSystemTime().`;
}

function pathWarning(text: string, path: Path, root: string | undefined): string | undefined {
  for (const [name, folder] of machineFolders()) {
    const holdsFolder = (piece: string): boolean =>
      splitAtFolder(piece, folder)
        .slice(1)
        .some((rest) => /^[\\/]/.test(rest) || piece === folder);
    if (!splitAtFolder(text, root).some(holdsFolder)) continue;
    const source = name === "home" ? "os.homedir()" : "os.tmpdir()";
    const rule = `scrub(new RegExp(${source}), "<${name}>")`;
    return `${valueAt(path)} holds a path under this machine's ${name} folder, so it will differ elsewhere. Add ${rule}${path.length > 0 ? `, or ${ignoreFor(path)}` : ""}.`;
  }
  return undefined;
}

/** @param subject Left out for raw text, in which the root is not replaced. */
export function warningsAbout(
  difference: Tree,
  subject: Subject | undefined,
  { context }: Scope,
): string[] | undefined {
  const startedAt = context.run?.startedAt ?? Infinity;
  const { root } = storedStyle(subject?.root);
  const byRule = new Map<string, string>();
  const inspect = (part: Tree, path: Path): void => {
    if (byRule.size >= MAX_WARNINGS) return;
    const texts = typeof part === "string" ? [part] : is(part, "fields") ? part.keys : [];
    const warnings = [
      isNode(part) ? undefined : timeWarning(part, path, startedAt),
      ...texts.map((text) =>
        typeof text === "string" && /[\\/]/.test(text) ? pathWarning(text, path, root) : undefined,
      ),
    ];
    // The items of a list need one rule, and get one warning.
    for (const warning of warnings) {
      const rule = warning?.slice(warning.indexOf(" holds "));
      if (warning && rule && !byRule.has(rule)) byRule.set(rule, warning);
    }
  };
  forEachPart(difference, [], (part, path) => {
    if (is(part, "change")) forEachPart(part.got ?? null, path, inspect);
  });
  return byRule.size > 0 ? [...byRule.values()] : undefined;
}
