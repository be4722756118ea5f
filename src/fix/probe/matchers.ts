// The matchers whose expected value `autogold fix` can edit. To add one, add a row.
import { chai, type Mock } from "vitest";

/** Which of Vitest's matchers says whether two parts of a value are equal. */
export type Equality = "toBe" | "toEqual" | "toStrictEqual" | "toMatchObject";

export interface MatcherRow {
  /** The matcher's name, and its aliases. A version of Vitest may lack some of them. */
  readonly names: readonly string[];
  readonly equality: Equality;
  /** The index of the argument that is the expected value, if it is not the first. */
  readonly expectedAt?: number;
  /** The expected value is the list of all arguments from there on. */
  readonly isArgumentList?: boolean;
  /** The subject is a function, and `actual` gets what it threw. */
  readonly catches?: boolean;
  /**
   * The values that would each make the assertion pass. There are several if the matcher looks
   * through all calls of a mock.
   */
  actual(subject: never, args: readonly unknown[]): readonly unknown[];
  /** The reason to leave the assertion if `actual` gives no value. */
  readonly whenNone?: string;
}

interface MockResult {
  readonly type: string;
  readonly value: unknown;
}

const itself = (subject: unknown): unknown[] => [subject];

/** The item that the first argument names, counting from 1, as a list of one or none. */
const nthOf = <T>(items: readonly T[], [n]: readonly unknown[]): T[] =>
  typeof n === "number" && n >= 1 ? items.slice(n - 1, n) : [];

const valuesOf = (results: readonly MockResult[]): unknown[] =>
  results.filter(({ type }) => type === "return" || type === "fulfilled").map(({ value }) => value);

function lengthOf(subject: { length?: unknown; size?: unknown } | undefined): unknown[] {
  const length = subject?.length ?? subject?.size;
  return typeof length === "number" ? [length] : [];
}

/** Finds a property as `toHaveProperty` does: by an own key first, and then as a path. */
function propertyOf(subject: Record<string, unknown>, args: readonly unknown[]): unknown[] {
  const path = Array.isArray(args[0])
    ? args[0].map((key) => String(key).replace(/[.[\]]/g, "\\$&")).join(".")
    : (args[0] as string);
  if (Object.hasOwn(subject, path)) return [subject[path]];
  const { exists, value } = chai.util.getPathInfo(subject, path) as {
    exists: boolean;
    value: unknown;
  };
  return exists ? [value] : [];
}

/** `toThrow("")` means different things in different versions of Vitest, so it is never written. */
function messageOf(thrown: readonly unknown[], [expected]: readonly unknown[]): unknown[] {
  if (expected instanceof Error) return [...thrown];
  const messages = thrown.map((error) => (error as Error | undefined)?.message ?? error);
  return messages.filter(
    (text) => typeof expected === "string" && text && typeof text === "string",
  );
}

/** The rows for what a mock has returned, or for what its promises have resolved to. */
function resultRows(
  verb: "Returned" | "Resolved",
  key: "results" | "settledResults",
): MatcherRow[] {
  const withAlias = (name: string, alias: string): string[] =>
    verb === "Returned" ? [name, alias] : [name];
  const shared = { equality: "toEqual", whenNone: "The mock has no such result." } as const;
  return [
    {
      names: withAlias(`toHave${verb}Times`, "toReturnTimes"),
      equality: "toBe",
      actual: ({ mock }: Mock) => [valuesOf(mock[key]).length],
    },
    {
      ...shared,
      names: withAlias(`toHave${verb}With`, "toReturnWith"),
      actual: ({ mock }: Mock) => valuesOf(mock[key]),
    },
    {
      ...shared,
      names: withAlias(`toHaveLast${verb}With`, "lastReturnedWith"),
      actual: ({ mock }: Mock) => valuesOf(mock[key].slice(-1)),
    },
    {
      ...shared,
      names: withAlias(`toHaveNth${verb}With`, "nthReturnedWith"),
      expectedAt: 1,
      actual: ({ mock }: Mock, args) => valuesOf(nthOf<MockResult>(mock[key], args)),
    },
  ];
}

const CALL = {
  equality: "toEqual",
  isArgumentList: true,
  whenNone: "The mock has had no such call.",
} as const;

export const MATCHERS: readonly MatcherRow[] = [
  { names: ["toBe"], equality: "toBe", actual: itself },
  { names: ["toEqual"], equality: "toEqual", actual: itself },
  { names: ["toStrictEqual"], equality: "toStrictEqual", actual: itself },
  {
    names: ["toMatchObject"],
    equality: "toMatchObject",
    actual: (subject: unknown, args) =>
      args.length > 0 && typeof subject === "object" && subject !== null ? [subject] : [],
    whenNone: "toMatchObject needs an object on both sides.",
  },
  {
    names: ["toHaveLength"],
    equality: "toBe",
    actual: lengthOf,
    whenNone: "The value has no length.",
  },
  {
    names: ["toHaveProperty"],
    equality: "toEqual",
    expectedAt: 1,
    actual: propertyOf,
    whenNone: "The value has no such property.",
  },
  {
    names: ["toThrow", "toThrowError"],
    equality: "toEqual",
    catches: true,
    actual: messageOf,
    whenNone:
      "Only the text of a message is edited, and only if an error with a message is thrown.",
  },
  {
    names: ["toHaveBeenCalledTimes", "toBeCalledTimes"],
    equality: "toBe",
    actual: ({ mock }: Mock) => [mock.calls.length],
  },
  {
    ...CALL,
    names: ["toHaveBeenCalledWith", "toBeCalledWith"],
    actual: ({ mock }: Mock) => mock.calls,
  },
  {
    ...CALL,
    names: ["toHaveBeenCalledExactlyOnceWith"],
    actual: ({ mock }: Mock) => (mock.calls.length === 1 ? mock.calls : []),
    whenNone: "The mock was not called exactly once.",
  },
  {
    ...CALL,
    names: ["toHaveBeenLastCalledWith", "lastCalledWith"],
    actual: ({ mock }: Mock) => mock.calls.slice(-1),
  },
  {
    ...CALL,
    names: ["toHaveBeenNthCalledWith", "nthCalledWith"],
    expectedAt: 1,
    actual: ({ mock }: Mock, args) => nthOf(mock.calls, args),
  },
  ...resultRows("Returned", "results"),
  ...resultRows("Resolved", "settledResults"),
];
