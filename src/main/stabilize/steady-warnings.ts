// Some parts are the same in all rounds, and so stay exact, but will differ on another day or another
// machine. These warnings name the usual ones, as loggers write them.
import { hostname } from "node:os";
import { mapPattern } from "../../core/value/placeholders/some.js";
import { forEachPart } from "../../core/value/tree-paths.js";
import { formatPath } from "../../core/value/path.js";
import { is, isNode, type Tree } from "../../core/value/tree.js";

interface Sign {
  readonly what: string;
  /** @param text A leaf, after its key: `pid: 4711`. */
  isIn(text: string): boolean;
  readonly remedy: string;
}

const SIGNS: readonly Sign[] = [
  {
    what: "a process id",
    isIn: (text) => /\bpid\W{1,3}\d+\b/i.test(text),
    remedy: 'Write expect.any(Number) in its place, or expect.some("number") in text.',
  },
  {
    what: "this machine's name",
    isIn: (text) =>
      Array.from(text.matchAll(/\bhostname\W{1,4}([\w.-]+)/gi)).some(
        ([, name]) => name === hostname(),
      ),
    remedy: "Leave it out with ignore() or scrub().",
  },
  {
    what: "today's date",
    isIn: (text) => text.includes(new Date().toISOString().slice(0, 10)),
    remedy: 'Write expect.some("time") in its place, or fix the clock with vi.setSystemTime().',
  },
];

/** One warning for each sign in the new parts of a difference. */
export function steadyWarnings(difference: Tree): string[] {
  const warnings = new Map<Sign, string>();
  forEachPart(difference, [], (change, start) => {
    if (!is(change, "change")) return;
    forEachPart(change.got ?? null, start, (part, path) => {
      if (isNode(part)) return;
      const key = path.at(-1);
      const text = `${typeof key === "string" ? key : ""}: ${mapPattern(String(part), () => "placeholder")}`;
      for (const sign of SIGNS.filter((one) => !warnings.has(one) && one.isIn(text))) {
        const place = path.length > 0 ? ` at ${formatPath(path)}` : "";
        warnings.set(
          sign,
          `The value${place} holds ${sign.what}. It was the same in all runs, so it stays exact, but it will not always be. ${sign.remedy}`,
        );
      }
    });
  });
  return [...warnings.values()];
}
