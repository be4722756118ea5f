// The table of all that a failure or an update may have to say about a value. advice.ts runs it.
import { withBlankCodes, withoutCodes } from "../../core/base/terminal-codes.js";
import { visibleLine } from "../../core/base/text.js";
import type { CaptureMode } from "../../core/value/capture-mode.js";
import { GENERATED_MARKS, transformerFor } from "../../core/value/libraries.js";
import type { Path } from "../../core/value/path.js";
import { withShortPlaceholders } from "../../core/value/placeholders/some.js";
import { holdsRespelledRoot } from "../../core/value/project-path.js";
import { is, isCallOf, isNode, type Change, type Tree } from "../../core/value/tree.js";
import { definingFile, isDependencyOf } from "../../platform/defining-file.js";
import { commandWith } from "../commands.js";
import { machineFolderIn } from "../machine-folders.js";
import { describeBulk } from "./bulk.js";
import { holdsPresentTime, holdsToday, swapsIds } from "./signs.js";
import { orIgnore, ruleAt } from "./wording.js";

/**
 * When advice is asked for. `--stabilize` asks twice: the worker about one "sample", since only it knows
 * the classes, and the main process about the "merged" value, since only that shows which text stays.
 */
export type Occasion = "failure" | "update" | "sample" | "merged";

/** What the one who asks knows beyond the value. */
export interface Facts {
  /** The folder that is stored as `expect.root`. Raw text has none. */
  readonly root?: string;
  readonly startedAt?: number;
  readonly captureMode?: CaptureMode;
  readonly hostname?: string;
}

/** One part of the new value. */
interface Part {
  readonly tree: Tree;
  readonly path: Path;
  /** A leaf as text, or the keys of an object, each on a line. */
  readonly text: string;
  readonly isMarkup: boolean;
}

export function partOf(tree: Tree, path: Path, parent: Tree | undefined): Part {
  const keys = is(tree, "fields") ? tree.keys.filter((key) => typeof key === "string") : [];
  const text = isNode(tree) ? keys.join("\n") : String(tree);
  const isMarkup = isCallOf(parent, "expect.markup");
  return { tree, path, text: withBlankCodes(withShortPlaceholders(text)), isMarkup };
}

/** Each way to look gives the detail that `say` needs, or `undefined`. One detail is reported once. */
export interface Check {
  readonly occasions: readonly Occasion[];
  /** It names `--stabilize`. A weak sign is left out where there is a strong one. */
  readonly signOfVarying?: "strong" | "weak";
  inWhole?(difference: Tree): string | undefined;
  inChange?(change: Change): string | undefined;
  inPart?(part: Part, facts: Facts): string | undefined;
  /** The rest of a sentence that starts "The value at …". */
  say(detail: string, path: Path, occasion: Occasion): string;
}

/** For a check that has no detail. */
const found = (isFound: boolean): string | undefined => (isFound ? "" : undefined);

const ifItVaries = (): string => `If it varies from run to run, run: ${commandWith("stabilize")}`;

/** The class that an `expect.instance` or an `expect.opaque` names. */
function classOf(tree: Tree): string | undefined {
  const [name] =
    isCallOf(tree, "expect.instance") || isCallOf(tree, "expect.opaque") ? tree.args : [];
  return typeof name === "string" ? name : undefined;
}

const machineFolder = (folder: "home" | "temporary", source: string): Check => ({
  occasions: ["update", "merged"],
  signOfVarying: folder === "temporary" ? "strong" : undefined,
  inPart: ({ text }, { root }) =>
    found(
      /[\\/]/.test(text) && text.split("\n").some((line) => machineFolderIn(line, root) === folder),
    ),
  say(_, path, occasion) {
    const ignore = path.length > 0 ? `, or ${ruleAt("ignore", path)}` : "";
    const flag = folder === "temporary" && occasion === "update" ? ` ${ifItVaries()}` : "";
    return `holds a path under this machine's ${folder} folder, so it will differ elsewhere. Add scrub(new RegExp(${source}), "<${folder}>")${ignore}.${flag}`;
  },
});

/**
 * What is the same in all rounds stays exact, but may differ on another day or another machine.
 *
 * @param isIn Gets a leaf after its key, as a logger writes it: `pid: 4711`.
 */
const steady = (
  what: string,
  isIn: (text: string, facts: Facts) => boolean,
  remedy: string,
): Check => ({
  occasions: ["merged"],
  inPart({ text, path }, facts) {
    const key = path.at(-1);
    return found(isIn(`${typeof key === "string" ? key : ""}: ${text}`, facts));
  },
  say: () =>
    `holds ${what}. It was the same in all runs, so it stays exact, but it will not always be. ${remedy}`,
});

/** In the order in which their advice is shown. */
export const CHECKS: readonly Check[] = [
  {
    occasions: ["failure", "update", "sample"],
    inChange({ want, got }) {
      if (typeof want !== "string" || typeof got !== "string") return undefined;
      const [old, fresh] = [want, got].map(withShortPlaceholders);
      return found(old !== fresh && withoutCodes(old) === withoutCodes(fresh));
    },
    say: () =>
      "differs only in terminal codes, such as colours. Those depend on the terminal, and on CI, FORCE_COLOR and NO_COLOR. To leave them out, add ignoreColors().",
  },
  {
    occasions: ["update", "sample"],
    inPart({ tree }, { captureMode }) {
      const name = classOf(tree);
      if (name !== undefined) return captureMode?.unreadClasses.has(name) ? name : undefined;
      const keys = is(tree, "fields") ? tree.keys : [];
      const isIterable = keys.some((key) => is(key, "name") && key.name === "Symbol.asyncIterator");
      return isIterable ? "async iterable" : undefined;
    },
    say: (name, path) =>
      `holds an unread ${visibleLine(name)}, so any content would pass. Read it with await contents(…)${orIgnore(path)}.`,
  },
  {
    occasions: ["update", "sample"],
    inPart({ tree }, { captureMode }) {
      const name = classOf(tree);
      if (name === undefined || !is(tree, "call") || !captureMode) return undefined;
      const [, content] = tree.args;
      const isEmpty = content === undefined || (is(content, "fields") && content.keys.length === 0);
      const type =
        isEmpty && !captureMode.unreadClasses.has(name) && captureMode.emptyClasses.get(name);
      return type && isDependencyOf(captureMode.root, definingFile(type, "class"))
        ? visibleLine(name)
        : undefined;
    },
    say: (name) =>
      `holds an instance of a dependency's class, ${name}, that shows no data, so any other would pass. Add ${transformerFor(name)} to store what it holds.`,
  },
  ...GENERATED_MARKS.map(({ framework, pattern, forNodes, forText }): Check => ({
    occasions: ["update", "merged"],
    inPart: ({ text, isMarkup }) =>
      pattern.test(text) ? (isMarkup ? forNodes : forText) : undefined,
    say: (rule) =>
      `holds a mark that ${framework} generates, which can change when the page does not. Add ${rule}.`,
  })),
  {
    occasions: ["failure", "update"],
    signOfVarying: "strong",
    inPart: ({ text }, { startedAt }) => found(holdsPresentTime(text, startedAt)),
    say: () =>
      `holds the present time, so the next run will differ. Fix the clock with vi.setSystemTime(), or to write placeholders for all that varies, run: ${commandWith("stabilize")}`,
  },
  {
    occasions: ["update", "merged"],
    inPart: ({ text }, { root }) => found(root !== undefined && holdsRespelledRoot(text, root)),
    say: () =>
      "holds the project's root with other separators than this system's, so it will differ elsewhere. Convert it first, with path.normalize(), fileURLToPath() or JSON.parse().",
  },
  machineFolder("temporary", "os.tmpdir()"),
  machineFolder("home", "os.homedir()"),
  { occasions: ["update", "sample"], inWhole: describeBulk, say: (description) => description },
  {
    occasions: ["failure", "update"],
    signOfVarying: "weak",
    inChange: (change) => found(swapsIds(change)),
    say: () => `has one id in place of another. ${ifItVaries()}`,
  },
  steady(
    "a process id",
    (text) => /\bpid\W{1,3}\d+\b/i.test(text),
    'Write expect.any(Number) in its place, or expect.some("number") in text.',
  ),
  steady(
    "this machine's name",
    (text, { hostname }) =>
      Array.from(text.matchAll(/\bhostname\W{1,4}([\w.-]+)/gi)).some(
        ([, name]) => name === hostname,
      ),
    "Leave it out with ignore() or scrub().",
  ),
  steady(
    "today's date",
    (text) => holdsToday(text),
    "Fix the clock with vi.setSystemTime(), or leave it out with ignore() or scrub().",
  ),
];
