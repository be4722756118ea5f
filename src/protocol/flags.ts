import type { UpdateMode } from "./record.js";
import { quoted } from "../core/base/text.js";

/** What a run was asked to do, beyond Vitest's own flags. */
export interface Flags {
  update?: UpdateMode;
  clean?: boolean;
  review?: boolean;
  failOnUpdate?: boolean;
  failOnUnused?: boolean;
}

/** A mistake in how the run was started. A stack would add nothing to its message. */
export class UsageError extends Error {
  override readonly name = "vitest-autogold";

  constructor(message: string) {
    super(message);
    this.stack = `${this.name}: ${message}`;
  }
}

const SWITCHES = {
  "--clean": "clean",
  "--review": "review",
  "--fail-on-update": "failOnUpdate",
  "--fail-on-unused": "failOnUnused",
} as const;

const NAMES = ["--update", ...Object.keys(SWITCHES)];

/** Vitest's flags that narrow a run. After `--` it ignores them, and everything would be updated. */
const NARROWING =
  /^(?:-t|--(?:testNamePattern|test-name-pattern|project|shard|dir|changed|exclude|tags-?[fF]ilter))(?:=|$)/;

function updateMode(value: string, source: string): UpdateMode {
  if (/^(?:all|true|1)$/.test(value)) return "all";
  if (/^(?:none|false|0)$/.test(value)) return "none";
  if (value === "new") return value;
  throw new UsageError(`${source} takes "all", "new" or "none", but got ${quoted(value)}.`);
}

/** Whether two words differ by one swap, or by one letter added, dropped or changed. */
function isSlip(word: string, name: string): boolean {
  let start = 0;
  while (start < word.length && word[start] === name[start]) start++;
  const [a, b] = [word.slice(start), name.slice(start)];
  return (
    a.slice(1) === b.slice(1) ||
    a.slice(1) === b ||
    a === b.slice(1) ||
    a[1] + a[0] + a.slice(2) === b
  );
}

/** Takes our flags out of a list of arguments. Returns what they ask, the rest, and their text. */
export function takeFlags(args: readonly string[]): [Flags, rest: string[], taken: string[]] {
  const flags: Flags = {};
  const [rest, taken]: string[][] = [[], []];
  for (let i = 0; i < args.length; i++) {
    const arg = args[i];
    const [name, value] = arg.split(/=(.*)/s) as [string, string?];
    if (name === "--update" || name === "-u") {
      // Vitest also takes the mode as a word of its own.
      const mode = value ?? (/^(?:all|new|none)$/.test(args[i + 1] ?? "") ? args[++i] : "all");
      flags.update = updateMode(mode, "--update");
      taken.push(`--update=${mode}`);
    } else if (Object.hasOwn(SWITCHES, name)) {
      if (value !== undefined)
        throw new UsageError(`${name} takes no value. Leave the flag out to turn it off.`);
      flags[SWITCHES[name as keyof typeof SWITCHES]] = true;
      taken.push(arg);
    } else {
      const meant = NAMES.find((known) => isSlip(name, known));
      if (meant) throw new UsageError(`There is no flag ${quoted(name)}. Did you mean ${meant}?`);
      rest.push(arg);
    }
  }
  return [flags, rest, taken];
}

function flagsFromEnvironment(env: NodeJS.ProcessEnv): Flags {
  const flags: Flags = {};
  const update = updateMode(env.AUTOGOLD_UPDATE?.toLowerCase() || "none", "AUTOGOLD_UPDATE");
  if (update !== "none") flags.update = update;
  for (const [flag, key] of Object.entries(SWITCHES)) {
    const name = `AUTOGOLD${flag.slice(1).replaceAll("-", "_").toUpperCase()}`;
    const value = env[name] ?? "";
    if (/^(?:1|true)$/i.test(value)) flags[key] = true;
    else if (!/^(?:0|false|)$/i.test(value))
      throw new UsageError(`${name} takes 1 or 0, but got ${quoted(value)}.`);
  }
  return flags;
}

/**
 * Reads the arguments after `--`, and the environment. Flags that are not ours are left alone.
 *
 * @param update What Vitest got as `--update` itself. Like any flag, that wins over a variable.
 */
export function readFlags(
  args: readonly string[],
  env: NodeJS.ProcessEnv,
  update: boolean | string = false,
): Flags {
  const [given, rest] = takeFlags(args);
  const inherited = flagsFromEnvironment(env);
  if (update) delete inherited.update;
  if ((given.update ?? update) === "none") delete inherited.review;
  if (given.clean) delete inherited.failOnUnused;
  if (given.failOnUnused) delete inherited.clean;
  const flags = { ...inherited, ...given };
  const isValue = (arg: string): boolean => {
    const before = args[args.indexOf(arg) - 1] ?? "";
    return rest.includes(before) && /^-[^=]+$/.test(before);
  };
  const ignored = rest.find(
    (arg) => NARROWING.test(arg) || (!arg.startsWith("-") && !isValue(arg)),
  );
  if (ignored !== undefined && (update || Object.keys(flags).length > 0)) {
    throw new UsageError(
      `${quoted(ignored)} comes after "--", where Vitest ignores it, so every test would run. Put filters before it: vitest run some.test.ts -- --update`,
    );
  }
  if (flags.clean && flags.failOnUnused) {
    throw new UsageError(
      "--clean removes unused goldens, and --fail-on-unused leaves them and fails. Use one of the two.",
    );
  }
  return flags;
}
