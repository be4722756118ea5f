// Turns the assertion records of one source file into edits of its text, and into refusals that say
// why a site gets no edit. Nothing here touches the disk.
import { addTo } from "../core/base/collect.js";
import { shorten, visible, visibleLine } from "../core/base/text.js";
import { sortFields } from "../core/format/golden-text.js";
import { layout, storedStyle } from "../core/format/layout.js";
import { isStale, tasksOf, type InlineRecord } from "../protocol/record.js";
import { unpackTree } from "../core/value/placeholders/some.js";
import { changesOf, sideOf, type Tree } from "../core/value/tree.js";
import { conflictMessage, excerpt } from "../protocol/conflict-message.js";
import type { Splice } from "./splice.js";
import { contextAt, freshText, OwnCode, placeAt } from "./context.js";
import type { Compiled } from "./call-positions.js";
import { SiteFinder, type Site } from "./find-site.js";
import { hasOnlyLocalDates } from "./local-dates.js";
import { findOwnCode, printedName } from "./own-code.js";
import { rewrite } from "./rewrite.js";
import { SourceIndex } from "./source-index.js";
import { declaresType } from "./types/declared-types.js";
import { namedValuesOf } from "./types/named-values.js";
import { dottedName, isTypeScript, ts, unwrap } from "./typescript.js";
import { spellsNewValue } from "./verify-edit.js";

export interface EditRequest {
  readonly path: string;
  /** The text that ran, with no byte-order mark. */
  readonly text: string;
  /** The file starts with a byte-order mark, which may have shifted the columns of line 1. */
  readonly hadMark?: boolean;
  readonly assertions: readonly InlineRecord[];
  readonly compiled: readonly Compiled[];
}

/** New text for the argument of one `expect(…)`. Its offsets are in the request's text. */
export interface Edit extends Splice {
  readonly line: number;
  readonly report: string | undefined;
  readonly changes?: string;
  readonly placeholders?: InlineRecord["placeholders"];
  /** How the site spells `expect`. */
  readonly callee: string;
  readonly isUntyped: boolean;
  readonly taskIds?: readonly string[];
}

/** Why a site is left alone. */
export interface Refusal {
  readonly line: number;
  readonly message: string;
  readonly taskIds?: readonly string[];
}

const UNCONFIRMED =
  "The stack trace points here, but this cannot be confirmed as the expect(…) call that ran, so nothing was written.\nThe usual cause is a Vite plugin that changes the file and returns no source map. Have it return one, or write the value by hand.";

const MISSPELLED =
  "The edited text would not have the new value, so nothing was written here. This is a bug in vitest-autogold: please report it, with this expect(…) call, the diff of a plain run, and your versions of Vitest and vitest-autogold. To get past it, empty this expect(…) for an update to fill.";

const TABLE_REMEDY = `Each row needs an expect(…) of its own, which an update can then write into:
  test.each([
    { input: "a", want: expect() },
    { input: "b", want: expect() },
  ])("$input", ({ input, want }) => want.equal(parse(input)));`;

/** Whether the whole of `want` is the user's code, and `got` is written out beside it as plain data. */
function looksSwapped({ call, callee }: Site, index: SourceIndex): boolean {
  const names = { index, callee, selves: [] };
  const [got] =
    index.calls.find(
      ({ expression }) =>
        ts.isPropertyAccessExpression(expression) && unwrap(expression.expression) === call,
    )?.arguments ?? [];
  const want = unwrap(call.arguments[0]);
  const isLiteral = ts.isObjectLiteralExpression(want) || ts.isArrayLiteralExpression(want);
  return got !== undefined && !isLiteral && findOwnCode(got, names) === undefined;
}

/** A call of built-ins counts as data, but in `expect("a,b".split(",")).equal(["a"])` it is what is being tested. */
function computesWant({ call, callee }: Site, index: SourceIndex): boolean {
  const want = call.arguments.length > 0 ? unwrap(call.arguments[0]) : undefined;
  if (!want || !ts.isCallExpression(want)) return false;
  const names = { index, callee, selves: [] };
  // An update writes calls too: of stand-ins, and such as `Symbol.for(…)` or `Object.assign(…)`.
  const isOurs =
    dottedName(want.expression)?.[0] === callee[0] ||
    PRINTED_CALLS.test(printedName(want.expression, names) ?? "");
  return !isOurs && findOwnCode(want, names) === undefined;
}

const PRINTED_CALLS = /^(?:Symbol|Object|Buffer|Temporal)\b/;

const SWAPPED =
  "The two look swapped: the expected value goes first, as in expect(3).equal(add(1, 2)). For Chai's equal, write .to.equal(…).";

function ownCodeRefusal({ node, part }: OwnCode, site: Site, index: SourceIndex): Refusal {
  const [first] = changesOf(part);
  const start = index.startOf(node);
  const [name] = (ts.isExpression(node) && dottedName(node)) || [];
  const isParameter = name !== undefined && index.bindingAt(name, start)?.isParameter;
  const at = first.path && ` at ${first.path}`;
  const got = first.got === undefined ? "nothing" : excerpt(layout(first.got));
  const remedy = looksSwapped(site, index)
    ? SWAPPED
    : isParameter
      ? TABLE_REMEDY
      : "Change that code by hand, or put null in its place for an update to replace.";
  const shown = shorten(visibleLine(index.textOf(node)), 60);
  const { whyUnknown } = namedValuesOf(index);
  const note =
    whyUnknown && isTypeScript(index.file.fileName)
      ? `\n${visible(whyUnknown)}, so an enum's member or a branded literal cannot be told from other code.`
      : "";
  return {
    line: index.lineOf(start),
    message: `The expected value${at} is built from your own code, \`${shown}\`, which an update never overwrites.\ngot: ${got}\n${remedy}${note}`,
  };
}

const NAMES_AND_CALLS = [ts.SyntaxKind.PropertyAccessExpression, ts.SyntaxKind.CallExpression];

function editOf(site: Site, assertion: InlineRecord, difference: Tree, index: SourceIndex): Edit {
  const { call, callee: called } = site;
  const callee = called.length > 1 && called.at(-1) === "soft" ? called.slice(0, -1) : called;
  const [argument] = call.arguments;
  const start = argument ? index.startOf(argument) : call.end - 1;
  const { root, localTimes } = assertion;
  const names = contextAt(index, start, callee, root);
  const writesLocalDates = localTimes && argument && hasOnlyLocalDates(argument, names);
  const hasDeclaredType = declaresType(call);
  // In `expect(Status.Paid).equal("paid")`, the enum is what is being tested.
  const isTested =
    argument && NAMES_AND_CALLS.includes(unwrap(argument).kind) && looksSwapped(site, index);
  const named = isTested ? undefined : names.named;
  const context = { ...names, localTimes, writesLocalDates, hasDeclaredType, named };
  if (argument && ts.isSpreadElement(argument)) throw new OwnCode(argument.expression, difference);
  const text = argument
    ? rewrite(argument, difference, context)
    : freshText(sideOf(difference, "got"), placeAt(start, start, context), context);
  return {
    start,
    end: argument?.end ?? start,
    text,
    line: index.lineOf(index.startOf(call)),
    report: assertion.report,
    changes: assertion.changes,
    placeholders: assertion.placeholders,
    callee: called.join("."),
    isUntyped: !hasDeclaredType,
  };
}

/** The message for two assertions at one site that need different values there, if there are two. */
function findConflict(
  site: Site,
  assertions: readonly InlineRecord[],
  stale: InlineRecord,
  index: SourceIndex,
): string | undefined {
  const valueOf = ({ difference, root }: InlineRecord): string =>
    difference === undefined
      ? `${visible(index.textOf(site.call.arguments[0] ?? site.call).replaceAll("\r", ""))}  (as it is now)`
      : layout(sortFields(sideOf(unpackTree(difference), "got")), storedStyle(root));
  const others = assertions.filter(({ difference }) => difference !== stale.difference);
  const value = others.length > 0 ? valueOf(stale) : "";
  const other = others.find((assertion) => valueOf(assertion) !== value);
  if (!other) return undefined;
  const remedy =
    "Give each value an expect(…) of its own, such as one in each row of a table, or ignore() what varies.";
  return conflictMessage("expect(…)", [stale.test, value], [other.test, valueOf(other)], remedy);
}

function planSite(
  site: Site,
  assertions: readonly InlineRecord[],
  stale: InlineRecord,
  finder: SiteFinder,
  index: SourceIndex,
): Edit | Refusal {
  const line = index.lineOf(index.startOf(site.call));
  const difference = unpackTree(stale.difference ?? "");
  if (!finder.confirms(site, stale.isBlank ? undefined : sideOf(difference, "want")))
    return { line, message: UNCONFIRMED };
  if (computesWant(site, index) && looksSwapped(site, index)) return { line, message: SWAPPED };
  try {
    const edit = editOf(site, stale, difference, index);
    const conflict = findConflict(site, assertions, stale, index);
    if (conflict) return { line, message: conflict };
    const [old] = site.call.arguments;
    const isRight = !old || spellsNewValue(index.file.fileName, old, edit.text, difference);
    return isRight ? edit : { line, message: MISSPELLED };
  } catch (error) {
    if (error instanceof OwnCode) return ownCodeRefusal(error, site, index);
    throw error;
  }
}

/** The edits for a file's stale sites, in the order of its text, and the sites that get none. */
export function editSource({ path, text, hadMark = false, assertions, compiled }: EditRequest): {
  edits: Edit[];
  refusals: Refusal[];
} {
  const index = new SourceIndex(path, text);
  const finder = new SiteFinder(index, compiled, hadMark);
  const bySite = new Map<Site, InlineRecord[]>();
  const unconfirmed = new Map<number, InlineRecord[]>();
  for (const assertion of assertions) {
    const site = finder.find(assertion);
    if (site) addTo(bySite, site, assertion);
    else if (isStale(assertion)) addTo(unconfirmed, assertion.line, assertion);
  }
  const outcomes = [...bySite].flatMap(([site, own]): (Edit | Refusal)[] => {
    const stale = own.find(isStale);
    return stale ? [{ ...planSite(site, own, stale, finder, index), taskIds: tasksOf(own) }] : [];
  });
  const refusals = outcomes.filter((outcome) => "message" in outcome);
  for (const [line, own] of unconfirmed)
    refusals.push({ line, message: UNCONFIRMED, taskIds: tasksOf(own) });
  const edits: Edit[] = [];
  for (const edit of outcomes
    .filter((outcome) => "text" in outcome)
    .sort((a, b) => a.start - b.start)) {
    if (edit.start >= (edits.at(-1)?.end ?? 0)) edits.push(edit);
    else
      refusals.push({
        line: edit.line,
        taskIds: edit.taskIds,
        message:
          "This expect(…) is inside the argument of another that has changed too, so it was left. Move it out of that argument.",
      });
  }
  return { edits, refusals: refusals.sort((a, b) => a.line - b.line) };
}
