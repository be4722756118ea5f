// Our flags and their environment variables. Each flag is one row of `FLAGS`: the type `Flags`, the
// parser, the name of the variable and the text of `autogold --help` all follow from that table.
import { quoted, sharedStart } from "../core/base/text.js";
import type { UpdateMode } from "./record.js";

/** A mistake in how the run was started. A stack would add nothing to its message. */
export class UsageError extends Error {
  override readonly name = "vitest-autogold";

  constructor(message: string) {
    super(message);
    this.stack = `${this.name}: ${message}`;
  }
}

/** How the value of a flag is read. `name` is the flag or the variable, for error messages. */
interface ValueParser<T> {
  /** @param text What follows `=`, or `undefined` for the bare flag. */
  fromFlag(text: string | undefined, name: string): T;
  /** @param text In lower case. A variable that is empty, "0" or "false" is off, and never gets here. */
  fromVariable(text: string, name: string): T | undefined;
  /** Values that may also follow the flag as an argument of their own. */
  readonly words?: RegExp;
}

const isOff = (text: string): boolean => /^(?:0|false|)$/i.test(text);
const isOn = (text: string): boolean => /^(?:1|true)$/i.test(text);

const NO_VALUE: ValueParser<boolean> = {
  fromFlag(text, name) {
    if (text === undefined) return true;
    throw new UsageError(`${name} takes no value. Leave the flag out to turn it off.`);
  },
  fromVariable(text, name) {
    if (isOn(text)) return true;
    throw new UsageError(`${name} takes 1 or 0, but got ${quoted(text)}.`);
  },
};

function updateMode(text: string, name: string): UpdateMode {
  if (text === "all" || isOn(text)) return "all";
  if (text === "none" || (text !== "" && isOff(text))) return "none";
  if (text === "new") return text;
  throw new UsageError(`${name} takes "all", "new" or "none", but got ${quoted(text)}.`);
}

const UPDATE_MODE: ValueParser<UpdateMode> = {
  fromFlag: (text, name) => updateMode(text ?? "all", name),
  fromVariable: (text, name) => (text === "none" ? undefined : updateMode(text, name)),
  // Vitest takes `--update new` too.
  words: /^(?:all|new|none)$/,
};

/**
 * A flag that may have a whole number, as in `--flag` and `--flag=10`. The bare flag gives `true`, and
 * so does a variable that is 1 or true.
 */
function optionalNumber(least: number, most: number): ValueParser<number | true> {
  function parse(text: string | undefined, name: string): number | true {
    if (text === undefined) return true;
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new UsageError(
      `${name} takes a whole number from ${least} to ${most}, but got ${quoted(text)}.`,
    );
  }
  return {
    fromFlag: parse,
    fromVariable: (text, name) => isOn(text) || parse(text, name),
    words: /^\d+$/,
  };
}

/** Among the ids of `--accept`, it names the snapshots that had no value before. */
export const NEW_SNAPSHOTS = "new";

function changeIds(text: string | undefined, name: string): string[] {
  // The brackets of a summary's line may have been copied along.
  const ids = text?.toLowerCase().match(/[^\s,[\]]+/g) ?? [];
  const wrong = ids.find((id) => id !== NEW_SNAPSHOTS && !/^[\da-f]{6}$/.test(id));
  if (ids.length > 0 && wrong === undefined) return ids;
  throw new UsageError(
    `${name} takes the ids of changes, as in ${name}=3fa9c1,b07e22,${NEW_SNAPSHOTS}, but got ${wrong === undefined ? "none" : quoted(wrong)}. The summary of a failing run shows them.`,
  );
}

const CHANGE_IDS: ValueParser<string[]> = {
  fromFlag: changeIds,
  fromVariable: changeIds,
  words: /^(?:\[?[\da-f]{6}\]?|new)(?:,|$)/i,
};

interface FlagRow {
  readonly value: ValueParser<unknown>;
  readonly short?: string;
  /** What the help shows after `=`, for a flag that needs a value. */
  readonly valueName?: string;
  /** The line of `autogold --help`. */
  readonly help: string;
  /** More lines, for the flag with a value: `{ new: "…" }` describes `--flag=new`. */
  readonly helpWithValue?: Readonly<Record<string, string>>;
}

/** The key `failOnUpdate` stands for the flag `--fail-on-update` and the variable `AUTOGOLD_FAIL_ON_UPDATE`. */
const FLAGS = {
  update: {
    value: UPDATE_MODE,
    short: "-u",
    help: "Rewrite stale inline values and goldens",
    helpWithValue: { new: "Fill only blanks and missing goldens" },
  },
  stabilize: {
    value: optionalNumber(2, 50),
    help: "Update, with placeholders for what differs between 3 runs",
    helpWithValue: { N: "The same, and run even the files that pass N times" },
  },
  review: { value: NO_VALUE, help: "Accept or reject each change at the terminal" },
  accept: {
    value: CHANGE_IDS,
    valueName: "ID,…",
    help: "Write only these changes; the id new names new snapshots",
  },
  clean: { value: NO_VALUE, help: "Remove goldens that no test uses" },
  failOnUpdate: { value: NO_VALUE, help: "Exit 1 if the run changed a file" },
  failOnUnused: { value: NO_VALUE, help: "Exit 1 if a golden is unused, and remove none" },
} satisfies Record<string, FlagRow>;

/** What a run was asked to do, beyond Vitest's own flags. */
export type Flags = {
  [Key in keyof typeof FLAGS]?: ReturnType<(typeof FLAGS)[Key]["value"]["fromFlag"]>;
};

const ROWS = Object.entries<FlagRow>(FLAGS).map(([key, row]) => ({
  ...row,
  key,
  name: `--${key.replace(/[A-Z]/g, "-$&").toLowerCase()}`,
  variable: `AUTOGOLD_${key.replace(/[A-Z]/g, "_$&").toUpperCase()}`,
}));

const splitArgument = (arg: string): [name: string, value?: string] =>
  arg.split(/=(.*)/s) as [string, string?];

const rowNamed = (name: string): (typeof ROWS)[number] | undefined =>
  ROWS.find((row) => row.name === name || row.short === name);

/** Whether a key, such as `failOnUpdate`, is that of a flag. */
export const isFlagKey = (key: string): boolean => Object.hasOwn(FLAGS, key);

/** Each way to write a flag, with what it does. */
export function flagHelp(): [usage: string, help: string][] {
  return ROWS.flatMap(
    ({ name, short, valueName, help, helpWithValue = {} }): [string, string][] => [
      [(short ? `${short}, ` : "") + name + (valueName ? `=${valueName}` : ""), help],
      ...Object.entries(helpWithValue).map(([value, text]): [string, string] => [
        `${name}=${value}`,
        text,
      ]),
    ],
  );
}

/** Our flags among the arguments and our variables that are on, as the user wrote them. It never throws. */
export function flagsAsWritten(args: readonly string[], env: NodeJS.ProcessEnv): string[] {
  const variables = ROWS.flatMap(({ variable }) => {
    const text = env[variable] ?? "";
    return isOff(text) || text.toLowerCase() === "none" ? [] : [`${variable}=${text}`];
  });
  return [...args.filter((arg) => rowNamed(splitArgument(arg)[0])), ...variables];
}

/** Whether two words differ by one swap, or by one letter added, dropped or changed. */
function isTypoOf(word: string, name: string): boolean {
  const start = sharedStart(word, name);
  const [a, b] = [word.slice(start), name.slice(start)];
  return (
    a.slice(1) === b.slice(1) ||
    a.slice(1) === b ||
    a === b.slice(1) ||
    a[1] + a[0] + a.slice(2) === b
  );
}

/** A message for each argument that is not one of our flags, but nearly. */
export function misspelledFlags(args: readonly string[]): string[] {
  return args.flatMap((arg) => {
    const [name] = splitArgument(arg);
    const meant = rowNamed(name) ? undefined : ROWS.find((known) => isTypoOf(name, known.name));
    return meant ? `There is no flag ${quoted(name)}. Did you mean ${meant.name}?` : [];
  });
}

/**
 * Takes our flags out of a list of arguments.
 *
 * @example
 * takeFlags(["a.test.ts", "-u", "new", "--clean"]);
 * // [{ update: "new", clean: true }, ["a.test.ts"], ["--update=new", "--clean"]]
 */
export function takeFlags(args: readonly string[]): [Flags, rest: string[], taken: string[]] {
  const flags: Record<string, unknown> = {};
  const [rest, taken]: string[][] = [[], []];
  for (let i = 0; i < args.length; i++) {
    const [name, attached] = splitArgument(args[i]);
    const row = rowNamed(name);
    if (row) {
      const text = attached ?? (row.value.words?.test(args[i + 1] ?? "") ? args[++i] : undefined);
      const [earlier, value] = [flags[row.key], row.value.fromFlag(text, row.name)];
      // A list that is given twice is one list.
      flags[row.key] = Array.isArray(earlier) ? earlier.concat(value) : value;
      taken.push(text === undefined ? row.name : `${row.name}=${text}`);
      continue;
    }
    rest.push(args[i]);
  }
  return [flags, rest, taken];
}

/** Whether an update writes only the changes that the user picks. */
export const picksChanges = ({ review, accept }: Flags): boolean => Boolean(review || accept);

function flagsFromEnvironment(env: NodeJS.ProcessEnv): Flags {
  const flags: Record<string, unknown> = {};
  for (const { key, variable, value: parser } of ROWS) {
    const text = env[variable]?.toLowerCase() ?? "";
    const value = isOff(text) ? undefined : parser.fromVariable(text, variable);
    if (value !== undefined) flags[key] = value;
  }
  return flags;
}

/** Vitest's flags that narrow a run. After `--` it ignores them, and everything would be updated. */
const NARROWING =
  /^(?:-t|--(?:testNamePattern|test-name-pattern|project|shard|dir|changed|exclude|tags-?[fF]ilter))(?:=|$)/;

/** The first of the arguments after `--` that looks like an attempt to narrow the run. */
function ignoredFilter(args: readonly string[], notOurs: readonly string[]): string | undefined {
  const isValueOfOtherFlag = (arg: string): boolean => {
    const before = args[args.indexOf(arg) - 1] ?? "";
    return notOurs.includes(before) && /^-[^=]+$/.test(before);
  };
  return notOurs.find(
    (arg) => NARROWING.test(arg) || (!arg.startsWith("-") && !isValueOfOtherFlag(arg)),
  );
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
  // A flag also overrides the variables that it contradicts.
  const inherited = flagsFromEnvironment(env);
  if (update) delete inherited.update;
  if ((given.update ?? update) === "none") {
    if (given.stabilize)
      throw new UsageError(
        "--stabilize is an update, and --update=none forbids one. Use one of the two.",
      );
    delete inherited.review;
    delete inherited.accept;
    delete inherited.stabilize;
  }
  if (given.review) delete inherited.accept;
  if (given.accept) delete inherited.review;
  if (given.clean) delete inherited.failOnUnused;
  if (given.failOnUnused) delete inherited.clean;
  const flags = { ...inherited, ...given };
  if (flags.stabilize && !update) flags.update ??= "all";

  // Alone, it may be a flag of the suite's own, such as `--preview`.
  const [misspelled] = misspelledFlags(rest);
  if (misspelled && (update || Object.keys(given).length > 0)) throw new UsageError(misspelled);
  const ignored = ignoredFilter(args, rest);
  if (ignored !== undefined && (update || Object.keys(flags).length > 0)) {
    throw new UsageError(
      `${quoted(ignored)} comes after "--", where Vitest ignores it, so every test would run. Put filters before it: vitest run some.test.ts -- --update`,
    );
  }
  if (flags.review && flags.accept)
    throw new UsageError("--review asks, and --accept gives the answers. Use one of the two.");
  if (flags.clean && flags.failOnUnused) {
    throw new UsageError(
      "--clean removes unused goldens, and --fail-on-unused leaves them and fails. Use one of the two.",
    );
  }
  return flags;
}
