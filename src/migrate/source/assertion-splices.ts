// Rewrites one old assertion as a new one. The text of `got` is edited around and never copied, since it
// may hold other assertions that are converted too.
import { quoted } from "../../core/base/text.js";
import { patternSource } from "../../core/compare/rules/path-pattern.js";
import type { Splice } from "../../syntax/splice.js";
import { ts } from "../../syntax/typescript.js";
import { promiseHandlingOf, replacedNode } from "./awaiting.js";
import type { Conversion } from "./conversion.js";
import type { LocalNames, PackageExport } from "./imports.js";
import { gapBefore, insertAt } from "./lists.js";
import type { ModuleSyntax } from "./module-syntax.js";
import type { AssertionParts } from "./old-sites.js";
import { nextStatementAfter } from "./statements.js";

/** A conversion, with all that is needed to write it into its file. */
export interface AssertionDraft extends Conversion {
  readonly syntax: ModuleSyntax;
  readonly names: LocalNames;
  /** A name that stands for the inline value until that is printed. */
  readonly blank: string;
  /** Gives a name for a new variable. */
  readonly freshName: (stem: string) => string;
}

/** The text that goes before some expression, and the text that goes after it. */
type Around = readonly [before: string, after: string];

export function exportsUsedBy(conversion: Conversion): PackageExport[] {
  const { parts, want, isRaw, ignored = [], rules = [] } = conversion;
  const used: (PackageExport | false | undefined)[] = [
    want ? "expect" : "expectFile",
    isRaw && "raw",
    parts.isThrown && "thrown",
    ignored.length > 0 && "ignore",
    ...rules,
  ];
  return used.filter((name) => typeof name === "string");
}

/** Whether the property matchers can get a statement of their own beside this assertion. */
export function hasRoomBeside(parts: AssertionParts, syntax: ModuleSyntax): boolean {
  const { call, isPromise } = parts;
  const { parent } = ts.isAwaitExpression(call.parent) && isPromise ? call.parent : call;
  const isPlaced = ts.isExpressionStatement(parent) || ts.isArrowFunction(parent);
  return isPlaced && (!isPromise || promiseHandlingOf(parts, syntax) === "await");
}

/** Turns `got` into the value to check: `thrown(got)`, `await got`, `await (a ?? b)`, or just `got`. */
function aroundGot({ parts, names, syntax }: AssertionDraft): Around {
  const { got, isThrown, isPromise } = parts;
  const wait = isPromise && promiseHandlingOf(parts, syntax) === "await" ? "await " : "";
  if (isThrown) return [`${wait}${names.thrown}(`, ")"];
  const isTight = ts.isLeftHandSideExpression(got) && !(ts.isNewExpression(got) && !got.arguments);
  return !isPromise || isTight ? [wait, ""] : [`${wait}(`, ")"];
}

/** The message of `expect(got, message)` and the hint of the matcher, as one argument. */
function messageText({ parts, hint, isNamed, syntax }: AssertionDraft): string | undefined {
  const texts = [parts.message, isNamed ? undefined : hint].filter((part) => part !== undefined);
  if (texts.length < 2) return texts[0] && syntax.textOf(texts[0]);
  if (texts.every(ts.isStringLiteralLike))
    return quoted(texts.map(({ text }) => text).join(": "), syntax.quote);
  return `\`${texts.map((part) => `\${${syntax.textOf(part)}}`).join(": ")}\``;
}

/** The rules and the settings that follow the value, each with a comma and the gap before it. */
function optionsText(draft: AssertionDraft, gap = " "): string {
  const { want, path, hint, isNamed, ignored = [], rules = [], names, syntax } = draft;
  const options = rules.map((rule) => `${names[rule]}()`);
  const patterns = ignored.map((keys) => patternSource(keys, { quote: syntax.quote }));
  if (patterns.length > 0) options.push(`${names.ignore}(${patterns.join(", ")})`);
  const settings = Object.entries({
    file: path && syntax.textOf(path),
    name: isNamed && hint && syntax.textOf(hint),
    message: !want && messageText(draft),
  }).flatMap(([key, text]) => (!text ? [] : key === text ? key : `${key}: ${text}`));
  if (settings.length > 0) options.push(`{ ${settings.join(", ")} }`);
  return options.map((option) => `,${gap}${option}`).join("");
}

/** The new assertion up to its value: `expect(want, message).equal(` or `expectFile(`. */
function openingText(draft: AssertionDraft): string {
  const { parts, want, names, blank } = draft;
  const [soft, message] = [parts.isSoft ? ".soft" : "", messageText(draft)];
  return want
    ? `${names.expect}${soft}(${blank}${message ? `, ${message}` : ""}).equal(`
    : `${names.expectFile}${soft}(`;
}

/** The whole new assertion, for a value that is in a variable. */
function assertionOn(variable: string, draft: AssertionDraft): string {
  const value = draft.isRaw ? `${draft.names.raw}(${variable})` : variable;
  return `${openingText(draft)}${value}${optionsText(draft)})`;
}

/** The comments in these ranges of the old assertion that `carried` lacks, each with a line break after it. */
function commentLines(
  draft: AssertionDraft,
  ranges: readonly (readonly [start: number, end: number])[],
  carried: string,
): string {
  const { syntax } = draft;
  const whole = replacedNode(draft);
  return ranges
    .flatMap(([start, end]) => syntax.commentsIn(whole, start, end))
    .filter((comment) => !carried.includes(comment))
    .map((comment) => comment + syntax.newLineAt(whole))
    .join("");
}

/** Replaces all of the old assertion but `got`. Its comments go before the new text. */
function replaceAroundGot(draft: AssertionDraft, [before, after]: Around): Splice[] {
  const { parts, syntax } = draft;
  const whole = replacedNode(draft);
  const head = [syntax.startOf(whole), syntax.startOf(parts.got)] as const;
  const tail = [parts.got.end, whole.end] as const;
  const comments = commentLines(draft, [head, tail], after);
  // Anywhere but in a statement of its own, a line break before the call could end a `return`.
  const text = ts.isExpressionStatement(whole.parent)
    ? comments + before
    : before.replace(/\(|= /, (opening) => opening + comments);
  return [
    { start: head[0], end: head[1], text },
    { start: tail[0], end: tail[1], text: after },
  ];
}

/**
 * For a promise that cannot be awaited where it is.
 *
 *     const done = expect(load()).rejects.toMatchSnapshot();
 *     const done = thrown(load()).then((error) => expectFile(error));
 */
function thenSplices(draft: AssertionDraft): Splice[] {
  const { isThrown } = draft.parts;
  const name = draft.freshName(isThrown ? "error" : "received");
  const [before, after] = isThrown ? aroundGot(draft) : ["Promise.resolve(", ")"];
  return replaceAroundGot(draft, [
    before,
    `${after}.then((${name}) => ${assertionOn(name, draft)})`,
  ]);
}

/**
 * For property matchers that cannot go into the stored value. `got` is still evaluated once.
 *
 *     expect(load()).toMatchSnapshot({ id: expect.any(Number) });
 *
 *     const received = load();
 *     expect(received).toMatchObject({ id: expect.any(Number) });
 *     expectFile(received, ignore("id"));
 */
function matchObjectSplices(draft: AssertionDraft, properties: ts.Expression): Splice[] {
  const { parts, syntax } = draft;
  const { subject, got, message, isThrown } = parts;
  const [before, after] = aroundGot(draft);
  const isVariable = ts.isIdentifier(got) && before === "";
  const name = isVariable ? got.text : draft.freshName(isThrown ? "error" : "received");
  const next = nextStatementAfter(replacedNode(draft), syntax);
  const oldOpening = `${syntax.textOf(subject.expression)}(`;
  const rest = `${message ? `, ${syntax.textOf(message)}` : ""}).toMatchObject(${syntax.textOf(properties)})${next.gap}${assertionOn(name, draft)}`;
  const around: Around = isVariable
    ? [oldOpening, rest]
    : [`const ${name} = ${before}`, `${after}${next.gap}${oldOpening}${name}${rest}`];
  return next.wrap(replaceAroundGot(draft, around));
}

/** The line above the assertion, if it is a `@ts-expect-error` for `got`, which an inline value would push away. */
function directiveLine(draft: AssertionDraft): Splice | undefined {
  const { parts, want, syntax } = draft;
  const start = syntax.startOf(replacedNode(draft));
  if (!want || syntax.lineOf(syntax.startOf(parts.got)) !== syntax.lineOf(start)) return undefined;
  const lineStart = start - syntax.lineBefore(start).length;
  const above = lineStart > 0 ? syntax.lineBefore(lineStart - 1) : "";
  if (!/^\s*\/\/\s*@ts-(?:expect-error|ignore)\b/.test(above)) return undefined;
  return { start: lineStart - above.length - 1, end: lineStart, text: above.trim() };
}

/**
 * The usual form. The parentheses of `expect(…)` become those of the new call, so the layout and the
 * comments inside them stay. The marks show the four splices:
 *
 *     expect(  load()  , "why"             )  .toThrowErrorMatchingSnapshot()
 *     ^^^^^^^ ^        ^^^^^^^                ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
 *     expectFile(thrown(load()), { message: "why" })
 */
function inPlaceSplices(draft: AssertionDraft): Splice[] {
  const { parts, isRaw, names, syntax } = draft;
  const { subject, got, message } = parts;
  const whole = replacedNode(draft);
  const callee = [syntax.startOf(whole), subject.arguments.pos] as const;
  const afterGot = [got.end, message?.end ?? got.end] as const;
  const matcher = [subject.end, whole.end] as const;
  // If `got` has a line of its own, so does each argument after it.
  const [opening, options] = [openingText(draft), optionsText(draft, gapBefore(got, syntax))];
  const comments = commentLines(draft, [callee, afterGot, matcher], opening + options);
  let [before, after] = aroundGot(draft);
  if (isRaw) [before, after] = [`${names.raw}(${before}`, `${after})`];
  after += options;
  const directive = directiveLine(draft);
  if (directive) {
    const newLine = syntax.newLineAt(whole);
    before = newLine + syntax.indent + directive.text + newLine + syntax.indent + before;
    after += `,${newLine}`;
  }
  // Anywhere but in a statement of its own, a line break before the call could end a `return`.
  const start = ts.isExpressionStatement(whole.parent) ? comments + opening : opening + comments;
  return [
    ...(directive ? [{ ...directive, text: "" }] : []),
    { start: callee[0], end: callee[1], text: start },
    insertAt(syntax.startOf(got), before),
    { start: afterGot[0], end: afterGot[1], text: after },
    { start: matcher[0], end: matcher[1], text: "" },
  ];
}

export function assertionSplices(draft: AssertionDraft): Splice[] {
  const { parts, properties, syntax } = draft;
  if (parts.isPromise && promiseHandlingOf(parts, syntax) === "then") return thenSplices(draft);
  return properties ? matchObjectSplices(draft, properties) : inPlaceSplices(draft);
}
