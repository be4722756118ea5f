// What an update says about a value that it stores, and that will not pass for long, or elsewhere, or
// that nobody will want to read.
import { plural, quoted } from "../core/base/text.js";
import { machineFolders } from "../platform/files.js";
import { realNow } from "../platform/node.js";
import { layout, storedStyle } from "../core/format/layout.js";
import { splitAtFolder } from "../core/format/strings.js";
import { formatPath, type Path } from "../core/value/path.js";
import { forEachPart } from "../core/value/tree-paths.js";
import { childrenOf, is, isNode, sideOf, type Tree } from "../core/value/tree.js";
import type { Subject } from "./subject.js";
import type { Scope } from "./scope.js";

const ISO_TIME = /\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d+)?(?:Z|[+-]\d\d:\d\d)/g;

const MAX_WARNINGS = 3;

/** The rule that leaves out this part, in every item of the lists on the way to it. */
function ignoreFor(path: Path): string {
  const keys = path.map((key) => (typeof key === "string" ? key : "*"));
  const isPlain = path.every((key) => typeof key !== "string" || /^[^.*[\]]+$/.test(key));
  return isPlain
    ? `ignore(${quoted(keys.join("."))})`
    : `ignore([${path.map((key) => (typeof key === "number" ? key : quoted(String(key)))).join(", ")}])`;
}

const valueAt = (path: Path): string =>
  `The value${path.length > 0 ? ` at ${formatPath(path)}` : ""}`;

// A time may have been cut to whole seconds.
const isNow = (time: number, startedAt: number): boolean =>
  time > startedAt - 1000 && time <= realNow() + 1000;

const presentTimeIn = (text: string, startedAt: number): string | undefined =>
  text.match(ISO_TIME)?.find((one) => isNow(Date.parse(one), startedAt));

function timeWarning(part: Tree, path: Path, startedAt: number): string | undefined {
  const text = typeof part === "string" ? presentTimeIn(part, startedAt) : undefined;
  if (text === undefined && !(typeof part === "number" && isNow(part, startedAt))) return undefined;
  const isWhole = text === undefined || text === part;
  const rule = !isWhole
    ? String.raw`scrub(/\d{4}-\d\d-\d\dT[\d:.]+Z?/, "<time>")`
    : path.length > 0
      ? ignoreFor(path)
      : "expect.any(…) in its place";
  return `${valueAt(path)} holds the present time, so the next run will differ. Add ${rule}, or fix the clock with vi.setSystemTime().`;
}

/** Which of this machine's folders a text names, outside the project's root. */
export function machineFolderIn(text: string, root: string | undefined): string | undefined {
  return machineFolders().find(([, folder]) => {
    const holdsFolder = (piece: string): boolean =>
      splitAtFolder(piece, folder)
        .slice(1)
        .some((rest) => /^[\\/]/.test(rest) || piece === folder);
    return splitAtFolder(text, root).some(holdsFolder);
  })?.[0];
}

function pathWarning(text: string, path: Path, root: string | undefined): string | undefined {
  const name = machineFolderIn(text, root);
  if (name === undefined) return undefined;
  const source = name === "home" ? "os.homedir()" : "os.tmpdir()";
  const rule = `scrub(new RegExp(${source}), "<${name}>")`;
  return `${valueAt(path)} holds a path under this machine's ${name} folder, so it will differ elsewhere. Add ${rule}${path.length > 0 ? `, or ${ignoreFor(path)}` : ""}.`;
}

const MAX_LINES = 500;
const MAX_NAMED_DEPTH = 6;

/** How many parts a tree has, and how many of them lie in the fields of instances. */
function weigh(tree: Tree, weights: Map<Tree, number>): [all: number, inInstances: number] {
  let [all, inInstances] = [1, 0];
  for (const child of childrenOf(tree)) {
    const [a, b] = weigh(child, weights);
    all += a;
    inInstances += b;
  }
  if (isNode(tree)) weights.set(tree, all);
  return [all, is(tree, "call") && tree.callee === "expect.instance" ? all : inInstances];
}

/** A long value that is mostly the insides of classes is seldom what a test means to check. */
function bulkWarning(difference: Tree): string[] {
  const tree = sideOf(difference, "got");
  const weights = new Map<Tree, number>();
  const [all, inInstances] = weigh(tree, weights);
  if (inInstances * 2 <= all || all * 2 < MAX_LINES) return [];
  const lines = layout(tree, storedStyle(undefined)).split("\n").length;
  if (lines <= MAX_LINES) return [];
  // The deepest part that is still most of the value; failing that, the largest at the top.
  let heaviest: { path: Path; weight: number } = { path: [], weight: 0 };
  forEachPart(tree, [], (part, path) => {
    const weight = weights.get(part) ?? 0;
    const isDeeper =
      weight * 2 > all && path.length > heaviest.path.length && path.length <= MAX_NAMED_DEPTH;
    if (isDeeper || (path.length === 1 && weight > heaviest.weight)) heaviest = { path, weight };
  });
  const { path, weight } = heaviest;
  const where =
    path.length > 0 ? `; ${Math.round((100 * weight) / all)}% of it is at ${formatPath(path)}` : "";
  return [
    `This value takes ${plural(lines, "line")}, most of them fields of class instances${where}. Store what a class shows with byView() or a transformer()${path.length > 0 ? `, or add ${ignoreFor(path)}` : ""}.`,
  ];
}

/**
 * @param text The new value in any written form, which rules most warnings out at a glance.
 * @param subject Left out for raw text, in which the root is not replaced.
 */
export function warningsAbout(
  difference: Tree,
  text: string,
  subject: Subject | undefined,
  { context }: Scope,
): string[] | undefined {
  const startedAt = context.run?.startedAt ?? Infinity;
  if (!/[\\/]|\d{13}|expect\.instance/.test(text) && !presentTimeIn(text, startedAt))
    return undefined;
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
  const warnings = [...byRule.values(), ...bulkWarning(difference)];
  return warnings.length > 0 ? warnings : undefined;
}
