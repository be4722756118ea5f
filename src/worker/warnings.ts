// The warnings that an update gives about a value that it stores: that the value seems to vary,
// that it holds a path of this machine, or that it is long and mostly the insides of classes. Those about
// other libraries are in library-warnings.ts.
import { plural } from "../core/base/text.js";
import { patternSource } from "../core/compare/rules/path-pattern.js";
import { machineFolderIn } from "../protocol/machine-folders.js";
import { layout, storedStyle } from "../core/format/layout.js";
import { formatPath, type Path } from "../core/value/path.js";
import { holdsRespelledRoot } from "../core/value/project-path.js";
import { forEachPart } from "../core/value/tree-paths.js";
import { changesOf, childrenOf, is, isNode, sideOf, type Tree } from "../core/value/tree.js";
import { emptyInstanceWarning, markWarnings, mayNeedLibraryWarning } from "./library-warnings.js";
import type { Subject } from "./subject.js";
import type { Scope } from "./scope.js";
import { presentTimeIn, STABILIZE, swapsIds, valueAt } from "./varying.js";

const MAX_WARNINGS = 3;

/** The rule that ignores the part at this path, in every item of the lists that hold it. */
const ignoreFor = (path: Path): string => `ignore(${patternSource(path, { anyIndex: true })})`;

function timeWarning(part: Tree, path: Path, scope: Scope): string | undefined {
  return !isNode(part) && presentTimeIn(String(part), scope)
    ? `${valueAt(path)} holds the present time, so the next run will differ. Fix the clock with vi.setSystemTime(), or to write placeholders for all that varies, run: ${STABILIZE}`
    : undefined;
}

const idWarning = (path: Path): string =>
  `${valueAt(path)} holds one id in place of another. If it varies from run to run, run: ${STABILIZE}`;

function pathWarning(text: string, path: Path, root: string | undefined): string | undefined {
  if (root !== undefined && holdsRespelledRoot(text, root))
    return `${valueAt(path)} holds the project's root with other separators than this system's, so it will differ elsewhere. Convert it first, with path.normalize(), fileURLToPath() or JSON.parse().`;
  const name = machineFolderIn(text, root);
  if (name === undefined) return undefined;
  const source = name === "home" ? "os.homedir()" : "os.tmpdir()";
  const rule = `scrub(new RegExp(${source}), "<${name}>")`;
  const flag = name === "temporary" ? ` If it varies from run to run, run: ${STABILIZE}` : "";
  return `${valueAt(path)} holds a path under this machine's ${name} folder, so it will differ elsewhere. Add ${rule}${path.length > 0 ? `, or ${ignoreFor(path)}` : ""}.${flag}`;
}

const MAX_LINES = 500;
const MAX_NAMED_DEPTH = 6;

/** Counts the parts of a tree, and those that lie in the fields of instances. `counts` gets the total of each node. */
function countParts(tree: Tree, counts: Map<Tree, number>): [all: number, inInstances: number] {
  let [all, inInstances] = [1, 0];
  for (const child of childrenOf(tree)) {
    const [a, b] = countParts(child, counts);
    all += a;
    inInstances += b;
  }
  if (isNode(tree)) counts.set(tree, all);
  return [all, is(tree, "call") && tree.callee === "expect.instance" ? all : inInstances];
}

/** A long value that is mostly the insides of classes is seldom what a test means to check. */
function sizeWarning(difference: Tree): string[] {
  const tree = sideOf(difference, "got");
  const counts = new Map<Tree, number>();
  const [all, inInstances] = countParts(tree, counts);
  if (inInstances * 2 <= all || all * 2 < MAX_LINES) return [];
  const lines = layout(tree, storedStyle(undefined)).split("\n").length;
  if (lines <= MAX_LINES) return [];
  // Name the deepest part that holds over half of the value. If there is none, name the largest at the top.
  let largest: { path: Path; count: number } = { path: [], count: 0 };
  forEachPart(tree, [], (part, path) => {
    const count = counts.get(part) ?? 0;
    const isDeeper =
      count * 2 > all && path.length > largest.path.length && path.length <= MAX_NAMED_DEPTH;
    if (isDeeper || (path.length === 1 && count > largest.count)) largest = { path, count };
  });
  const { path, count } = largest;
  const where =
    path.length > 0 ? `; ${Math.round((100 * count) / all)}% of it is at ${formatPath(path)}` : "";
  return [
    `This value takes ${plural(lines, "line")}, most of them fields of class instances${where}. Store what a class shows with byView() or a transformer()${path.length > 0 ? `, or add ${ignoreFor(path)}` : ""}.`,
  ];
}

/**
 * @param text The new value in any written form. A quick search of it spares most values the full check.
 * @param subject Left out for raw text, in which the root is not replaced.
 */
export function warningsAbout(
  difference: Tree,
  text: string,
  subject: Subject | undefined,
  scope: Scope,
): string[] | undefined {
  // Under `--stabilize`, the rounds show whether an id varies.
  const swapped = scope.context.stabilizes ? undefined : changesOf(difference).find(swapsIds);
  if (
    !swapped &&
    !/[\\/]/.test(text) &&
    !mayNeedLibraryWarning(text) &&
    !presentTimeIn(text, scope)
  )
    return undefined;
  const { root } = storedStyle(subject?.root);
  const byRule = new Map<string, string>();
  // A call is visited just before its arguments.
  let markup: Tree | undefined;
  const inspect = (part: Tree, path: Path): void => {
    if (byRule.size >= MAX_WARNINGS) return;
    const texts = typeof part === "string" ? [part] : is(part, "fields") ? part.keys : [];
    if (is(part, "call") && part.callee === "expect.markup") markup = part.args[0];
    const ofLibraries =
      typeof part === "string"
        ? markWarnings(part, part === markup)
        : [subject && emptyInstanceWarning(part, subject.captureMode)];
    const warnings = [
      ...ofLibraries.map((rest) => rest && `${valueAt(path)} ${rest}`),
      timeWarning(part, path, scope),
      ...texts.map((text) =>
        typeof text === "string" && /[\\/]/.test(text) ? pathWarning(text, path, root) : undefined,
      ),
    ];
    // Items of a list that need the same rule get one warning between them.
    for (const warning of warnings) {
      const rule = warning?.slice(warning.indexOf(" holds "));
      if (warning && rule && !byRule.has(rule)) byRule.set(rule, warning);
    }
  };
  let aboutId: string | undefined;
  forEachPart(difference, [], (part, path) => {
    if (is(part, "change")) forEachPart(part.got ?? null, path, inspect);
    if (part === swapped) aboutId = idWarning(path);
  });
  const warnings = [...byRule.values(), ...sizeWarning(difference)];
  if (aboutId && !warnings.some((warning) => warning.includes(STABILIZE))) warnings.push(aboutId);
  return warnings.length > 0 ? warnings : undefined;
}
