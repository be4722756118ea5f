// The matchers whose expected value `autogold fix` can edit. To add one, add a row.
import { chai, type Mock } from "vitest";
import { isObject } from "../../core/value/shape.js";
import { nearMatch } from "./near-match.js";
import { leave, type Equality } from "./plain-tree.js";

export interface MatcherRow {
  /** The matcher's name, and its aliases. A version of Vitest may lack some of them. */
  readonly names: readonly string[];
  /** Whose it is, if not Vitest's `expect`'s. A function of an `assert` takes its subject first. */
  readonly owner?: "expect.extend" | "assert" | "node:assert" | "node:assert/strict";
  readonly equality: Equality;
  /** The equality after Chai's `.deep`. */
  readonly deepEquality?: Equality;
  /** The index of the argument that is the expected value, if it is not the first. */
  readonly expectedAt?: number;
  /** The expected value is the list of all arguments from there on. */
  readonly isArgumentList?: boolean;
  /** The subject is a function, and `actual` gets what it threw. */
  readonly catches?: boolean;
  /** Which of a mock's calls the matcher looks at. `actual` then gives a list, with a value for each call. */
  readonly call?: "any" | "last" | "nth";
  /** The value to write. It calls `leave` if there is none. */
  actual(subject: never, args: readonly unknown[]): unknown;
  /** For a matcher that takes no value: the one that it stands for, and the matcher to write in its place. */
  readonly implied?: unknown;
  becomes?(actual: unknown): { readonly name: string; readonly takesValue: boolean };
  /** Why an edit to this value is more likely a bug than a stale value, as the end of a sentence. */
  doubt?(actual: unknown): string | undefined;
}

/** In the list of a mock's results: this call threw, or has not settled. */
export const NO_RESULT: symbol = Symbol("no result");

const itself = (subject: unknown): unknown => subject;

function lengthOf(subject: { length?: unknown; size?: unknown } | undefined): number {
  const length = subject?.length ?? subject?.size;
  return typeof length === "number" ? length : leave("The value has no length.");
}

/** Finds a property as `toHaveProperty` does: by an own key first, and then as a path. */
function propertyOf(subject: Record<string, unknown>, args: readonly unknown[]): unknown {
  const path = Array.isArray(args[0])
    ? args[0].map((key) => String(key).replace(/[.[\]]/g, "\\$&")).join(".")
    : (args[0] as string);
  if (Object.hasOwn(subject, path)) return subject[path];
  const { exists, value } = chai.util.getPathInfo(subject, path) as {
    exists: boolean;
    value: unknown;
  };
  return exists ? value : leave("The value has no such property.");
}

/** `toThrow("")` means different things in different versions of Vitest, so it is never written. */
function messageOf(thrown: readonly unknown[], [expected]: readonly unknown[]): unknown {
  if (thrown.length === 0) leave("Nothing was thrown.");
  if (expected instanceof Error) return thrown[0];
  if (typeof expected !== "string") leave("Only a message is edited, not a pattern or a class.");
  const message = (thrown[0] as Error | undefined)?.message ?? thrown[0];
  return message && typeof message === "string" ? message : leave("The error has no message.");
}

const ONLY_TEXT = "Only a text that is looked for in a text is edited, not a pattern or an item.";

const partOfText = (subject: unknown, [text]: readonly unknown[]): string =>
  typeof subject === "string" && typeof text === "string"
    ? nearMatch(text, subject)
    : leave(ONLY_TEXT);

/** In a browser, the subject may be a locator. */
function elementOf(subject: { element?: unknown; nodeType?: unknown } | undefined): DomElement {
  if (subject?.nodeType !== undefined) return subject as DomElement;
  return typeof subject?.element === "function"
    ? (subject as { element(): DomElement }).element()
    : leave("The value is no element.");
}

interface DomElement {
  readonly textContent: string | null;
  getAttribute(name: string): string | null;
}

/** An element with no more text than this is a label, and all of its text takes the place of the old. */
const LABEL_LENGTH = 40;

function textContentOf(subject: never, [text, options]: readonly unknown[]): string {
  if (typeof text !== "string") leave(ONLY_TEXT);
  const { normalizeWhitespace = true } = (options ?? {}) as { normalizeWhitespace?: boolean };
  const raw = elementOf(subject).textContent ?? "";
  const all = normalizeWhitespace ? raw.replace(/\s+/g, " ").trim() : raw.replaceAll("\xa0", " ");
  return nearMatch(text, all, all.length <= Math.max(LABEL_LENGTH, text.length) ? all : undefined);
}

const whenNever = (count: unknown): string | undefined =>
  count === 0 ? "turns a count of calls into 0" : undefined;

/** The rows for what a mock has returned, or for what its promises have resolved to. */
function resultRows(
  verb: "Returned" | "Resolved",
  key: "results" | "settledResults",
): MatcherRow[] {
  const withAlias = (name: string, alias: string): string[] =>
    verb === "Returned" ? [name, alias] : [name];
  const actual = ({ mock }: Mock): unknown[] =>
    Array.from<{ type: string; value: unknown } | undefined, unknown>(mock[key], (result) =>
      result?.type === "return" || result?.type === "fulfilled" ? result.value : NO_RESULT,
    );
  const shared = { equality: "toEqual", actual } as const;
  return [
    {
      names: withAlias(`toHave${verb}Times`, "toReturnTimes"),
      equality: "toBe",
      actual: (mock: Mock) => actual(mock).filter((value) => value !== NO_RESULT).length,
      doubt: whenNever,
    },
    { ...shared, names: withAlias(`toHave${verb}With`, "toReturnWith"), call: "any" },
    { ...shared, names: withAlias(`toHaveLast${verb}With`, "lastReturnedWith"), call: "last" },
    {
      ...shared,
      names: withAlias(`toHaveNth${verb}With`, "nthReturnedWith"),
      call: "nth",
      expectedAt: 1,
    },
  ];
}

/** The row of a matcher that stands for one value, as `toBeNull` does. */
const standingFor = (name: string, implied: unknown): MatcherRow => ({
  names: [name],
  equality: "toEqual",
  actual: itself,
  implied,
  becomes: (actual) =>
    actual === null || actual === undefined
      ? { name: actual === null ? "toBeNull" : "toBeUndefined", takesValue: false }
      : { name: isObject(actual) ? "toEqual" : "toBe", takesValue: true },
});

const turningInto = (name: string, opposite: string): MatcherRow => ({
  names: [name],
  equality: "toBe",
  actual: Boolean,
  implied: name === "toBeTruthy",
  becomes: () => ({ name: opposite, takesValue: false }),
  doubt: () => `turns ${name} into ${opposite}`,
});

const ofAssert = (
  owner: MatcherRow["owner"],
  equality: Equality,
  ...names: string[]
): MatcherRow => ({ owner, names, equality, expectedAt: 1, actual: itself });

const COUNT = {
  equality: "toBe",
  actual: ({ mock }: Mock) => mock.calls.length,
  doubt: whenNever,
} as const;

const CALL = {
  equality: "toEqual",
  isArgumentList: true,
  actual: ({ mock }: Mock) => mock.calls,
} as const;

export const MATCHERS: readonly MatcherRow[] = [
  { names: ["toBe"], equality: "toBe", actual: itself },
  { names: ["toEqual"], equality: "toEqual", actual: itself },
  { names: ["toStrictEqual"], equality: "toStrictEqual", actual: itself },
  {
    names: ["toMatchObject"],
    equality: "toMatchObject",
    actual: (subject: unknown, args) =>
      args.length > 0 && typeof subject === "object" && subject !== null
        ? subject
        : leave("toMatchObject needs an object on both sides."),
  },
  { names: ["toHaveLength"], equality: "toBe", actual: lengthOf },
  { names: ["toHaveProperty"], equality: "toEqual", expectedAt: 1, actual: propertyOf },
  { names: ["toThrow", "toThrowError"], equality: "toEqual", catches: true, actual: messageOf },
  { names: ["toMatch", "toContain"], equality: "toBe", actual: partOfText },
  standingFor("toBeUndefined", undefined),
  standingFor("toBeNull", null),
  turningInto("toBeTruthy", "toBeFalsy"),
  turningInto("toBeFalsy", "toBeTruthy"),

  { ...COUNT, names: ["toHaveBeenCalledTimes", "toBeCalledTimes"] },
  {
    ...COUNT,
    names: ["toHaveBeenCalledOnce"],
    implied: 1,
    becomes: () => ({ name: "toHaveBeenCalledTimes", takesValue: true }),
  },
  { ...CALL, names: ["toHaveBeenCalledWith", "toBeCalledWith"], call: "any" },
  { ...CALL, names: ["toHaveBeenLastCalledWith", "lastCalledWith"], call: "last" },
  { ...CALL, names: ["toHaveBeenNthCalledWith", "nthCalledWith"], call: "nth", expectedAt: 1 },
  {
    ...CALL,
    names: ["toHaveBeenCalledExactlyOnceWith"],
    actual: ({ mock }: Mock): unknown =>
      mock.calls.length === 1 ? mock.calls[0] : leave("The mock was not called exactly once."),
  },
  ...resultRows("Returned", "results"),
  ...resultRows("Resolved", "settledResults"),

  { names: ["equal", "equals", "eq"], equality: "toBe", deepEquality: "eql", actual: itself },
  { names: ["eql", "eqls"], equality: "eql", actual: itself },
  ofAssert("assert", "toBe", "equal", "strictEqual"),
  ofAssert("assert", "eql", "deepEqual", "deepStrictEqual"),
  ofAssert("node:assert", "toBe", "equal", "strictEqual"),
  ofAssert("node:assert", "eql", "deepEqual"),
  ofAssert("node:assert", "toStrictEqual", "deepStrictEqual"),
  ofAssert("node:assert/strict", "toBe", "equal", "strictEqual"),
  ofAssert("node:assert/strict", "toStrictEqual", "deepEqual", "deepStrictEqual"),

  { owner: "expect.extend", names: ["toHaveTextContent"], equality: "toBe", actual: textContentOf },
  {
    owner: "expect.extend",
    names: ["toHaveAttribute"],
    equality: "toEqual",
    expectedAt: 1,
    actual: (subject: never, [name]) =>
      elementOf(subject).getAttribute(String(name)) ?? leave("The element has no such attribute."),
  },
];
