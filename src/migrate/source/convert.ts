// Rewrites old assertions as new ones.
import { addTo } from "../../core/base/collect.js";
import { quoted } from "../../core/base/text.js";
import { contextAt, freshText, placeOf } from "../../syntax/context.js";
import { ts } from "../../syntax/typescript.js";
import { applySplices, type Splice } from "../../syntax/splice.js";
import type { Tree } from "../../core/value/tree.js";
import type { OldKind } from "../matchers.js";
import { patternSource } from "../../core/compare/rules/path-pattern.js";
import type { KeyPath } from "../run/snapshot-call.js";
import { asyncSplices, promiseHandlingOf, replacedNode } from "./awaiting.js";
import { planImports, type Export } from "./imports.js";
import type { AssertionParts, OldArguments } from "./old-sites.js";
import { ModuleSyntax } from "./module-syntax.js";
import { withoutUnused } from "./unused.js";

/** What one old assertion becomes. */
export interface Conversion extends OldArguments {
  readonly kind: OldKind;
  readonly parts: AssertionParts;
  /** For an inline value. */
  readonly want?: { readonly tree: Tree; readonly root: string | undefined };
  readonly isRaw?: boolean;
  /** Its hint names its golden. Otherwise a hint is a message. */
  readonly isNamed?: boolean;
  /** Where `properties`, which are then checked by a statement of their own, have their matchers. */
  readonly ignored?: readonly KeyPath[];
}

type Names = Record<Export, string>;

function needsOf({ parts, want, isRaw, ignored }: Conversion): Export[] {
  const needs: (Export | false | undefined)[] = [
    want ? "expect" : "expectFile",
    isRaw && "raw",
    parts.isThrown && "thrown",
    ignored && ignored.length > 0 && "ignore",
  ];
  return needs.filter((name) => typeof name === "string");
}

/** The text before and after `got` that gives the value to check. */
function captureMode({ parts }: Conversion, names: Names): [string, string] {
  const { got, isThrown, isPromise } = parts;
  if (isThrown) return [`${names.thrown}(`, ")"];
  const isTight = ts.isLeftHandSideExpression(got) && !(ts.isNewExpression(got) && !got.arguments);
  return !isPromise || isTight ? ["", ""] : ["(", ")"];
}

function messageText(
  { parts, hint, isNamed }: Conversion,
  syntax: ModuleSyntax,
): string | undefined {
  const texts = [parts.message, isNamed ? undefined : hint].filter((part) => part !== undefined);
  if (texts.length < 2) return texts[0] && syntax.textOf(texts[0]);
  if (texts.every(ts.isStringLiteralLike))
    return quoted(texts.map(({ text }) => text).join(": "), syntax.quote);
  return `\`${texts.map((part) => `\${${syntax.textOf(part)}}`).join(": ")}\``;
}

/** The text before and after the value to check that makes the new assertion. */
function checking(
  conversion: Conversion,
  blank: string,
  names: Names,
  syntax: ModuleSyntax,
): [string, string] {
  const { parts, want, isRaw, isNamed, hint, path, ignored = [] } = conversion;
  const soft = parts.isSoft ? ".soft" : "";
  const message = messageText(conversion, syntax);
  if (want) return [`${names.expect}${soft}(${blank}${message ? `, ${message}` : ""}).equal(`, ""];
  const settings = Object.entries({
    file: path && syntax.textOf(path),
    name: isNamed && hint && syntax.textOf(hint),
    message,
  }).flatMap(([key, text]) => (!text ? [] : key === text ? key : `${key}: ${text}`));
  const options = [
    ...(ignored.length > 0
      ? [
          `${names.ignore}(${ignored.map((keys) => patternSource(keys, { quote: syntax.quote })).join(", ")})`,
        ]
      : []),
    ...(settings.length > 0 ? [`{ ${settings.join(", ")} }`] : []),
  ];
  const [open, close] = isRaw ? [`${names.raw}(`, ")"] : ["", ""];
  return [`${names.expectFile}${soft}(${open}`, [close, ...options].join(", ")];
}

/** Whether property matchers can get a statement of their own beside this assertion. */
export function hasRoomBeside(parts: AssertionParts, syntax: ModuleSyntax): boolean {
  const { call, isPromise } = parts;
  const [first, second] = syntax.ancestorsOf(call);
  const parent = ts.isAwaitExpression(first) && isPromise ? second : first;
  const isPlaced = ts.isExpressionStatement(parent) || ts.isArrowFunction(parent);
  return isPlaced && (!isPromise || promiseHandlingOf(parts, syntax) === "await");
}

/** A comment that excuses a type error in `got`, and must stay on the line above it. */
function directiveAbove(
  { parts, want }: Conversion,
  start: number,
  syntax: ModuleSyntax,
): Splice | undefined {
  if (!want || syntax.lineOf(syntax.startOf(parts.got)) !== syntax.lineOf(start)) return undefined;
  const lineStart = start - syntax.lineBefore(start).length;
  const above = lineStart > 0 ? syntax.lineBefore(lineStart - 1) : "";
  if (!/^\s*\/\/\s*@ts-(?:expect-error|ignore)\b/.test(above)) return undefined;
  return { start: lineStart - above.length - 1, end: lineStart, text: above.trim() };
}

/** `got` is edited around, never copied, since it may hold other assertions. */
function splicesOf(
  conversion: Conversion,
  blank: string,
  names: Names,
  fresh: () => string,
  syntax: ModuleSyntax,
): Splice[] {
  const { parts, properties } = conversion;
  const { subject, got, message } = parts;
  const whole = replacedNode(conversion, syntax);
  const [parent, outer] = syntax.ancestorsOf(whole);
  const start = syntax.startOf(whole);
  const newLine = syntax.lineEndingAt(start) + syntax.marginAt(start);
  const isStatement = ts.isExpressionStatement(parent);
  const [readBefore, readAfter] = captureMode(conversion, names);
  const [checkBefore, checkAfter] = checking(conversion, blank, names, syntax);
  const handling = parts.isPromise ? promiseHandlingOf(parts, syntax) : undefined;
  const before = (handling === "await" ? "await " : "") + readBefore;
  const replace = (from: number, to: number, text: string): Splice => ({
    start: from,
    end: to,
    text,
  });
  const saved = (from: number, to: number): string[] => syntax.commentsIn(whole, from, to);

  /** For a form in which the arguments of `expect` are no longer those of one call. */
  function around(head: string, tail: string): Splice[] {
    const comments = [...saved(start, syntax.startOf(got)), ...saved(got.end, whole.end)];
    const kept = comments
      .filter((comment) => !tail.includes(comment))
      .map((comment) => comment + newLine)
      .join("");
    return [
      replace(
        start,
        syntax.startOf(got),
        isStatement ? kept + head : head.replace(/\(|= /, (open) => open + kept),
      ),
      replace(got.end, whole.end, tail),
    ];
  }

  if (handling === "then") {
    const name = fresh();
    const [open, close] = parts.isThrown ? [readBefore, readAfter] : ["Promise.resolve(", ")"];
    return around(open, `${close}.then((${name}) => ${checkBefore}${name}${checkAfter}))`);
  }
  if (properties) {
    const isBare = ts.isIdentifier(got) && before === "";
    const name = isBare ? got.text : fresh();
    const isInBlock = isStatement && (ts.isBlock(outer) || ts.isSourceFile(outer));
    const next = !isInBlock ? "; " : (syntax.text[parent.end - 1] === ";" ? ";" : "") + newLine;
    const theirs = `${syntax.textOf(subject.expression)}(`;
    const tail = `${message ? `, ${syntax.textOf(message)}` : ""}).toMatchObject(${syntax.textOf(properties)})${next}${checkBefore}${name}${checkAfter})`;
    const [open, close] = isInBlock ? ["", ""] : ["{ ", " }"];
    const splices = isBare
      ? around(open + theirs, tail + close)
      : around(
          `${open}const ${name} = ${before}`,
          `${readAfter}${next}${theirs}${name}${tail}${close}`,
        );
    // A semicolon after a block would part an `if` from its `else`.
    return isStatement && !isInBlock ? [...splices, replace(whole.end, parent.end, "")] : splices;
  }

  const argumentsEnd = message?.end ?? got.end;
  const carried = [conversion.path, conversion.hint, message].map((node) =>
    node ? syntax.textOf(node) : "",
  );
  const comments = [
    ...saved(start, subject.arguments.pos),
    ...saved(got.end, argumentsEnd),
    ...saved(subject.end, whole.end),
  ]
    .filter((comment) => !carried.some((text) => text.includes(comment)))
    .map((comment) => comment + newLine)
    .join("");
  const directive = directiveAbove(conversion, start, syntax);
  const opening = directive
    ? newLine + syntax.indent + directive.text + newLine + syntax.indent
    : "";
  const [callee, rawOpening] = conversion.isRaw
    ? [checkBefore.slice(0, -names.raw.length - 1), `${names.raw}(`]
    : [checkBefore, ""];
  return [
    ...(directive ? [{ ...directive, text: "" }] : []),
    // Anywhere but in a statement of its own, a line break before the call could end a `return`.
    replace(start, subject.arguments.pos, isStatement ? comments + callee : callee + comments),
    replace(syntax.startOf(got), syntax.startOf(got), opening + rawOpening + before),
    replace(got.end, argumentsEnd, readAfter + checkAfter + (directive ? `,${newLine}` : "")),
    replace(subject.end, whole.end, ""),
  ];
}

const blankFor = (index: number): string => `autogold$blank$${index}`;

/** Prints each value in the place of its blank, as an update would. */
function fill(conversions: readonly Conversion[], callee: string, syntax: ModuleSyntax): string {
  const splices = conversions.flatMap(({ want }, i) =>
    syntax.mentionsOf(blankFor(i)).flatMap((blank) => {
      const context = contextAt(syntax, syntax.startOf(blank), callee.split("."), want?.root);
      return want
        ? {
            start: syntax.startOf(blank),
            end: blank.end,
            text: freshText(want.tree, placeOf(blank, context), context),
          }
        : [];
    }),
  );
  return applySplices(syntax.text, splices);
}

/** The file's text with these assertions converted, and its imports made to fit. */
export function convert(
  conversions: readonly Conversion[],
  syntax: ModuleSyntax,
): { text: string; callee: string } {
  const needs = conversions.flatMap((conversion) =>
    needsOf(conversion).map((name) => ({ name, at: conversion.parts.got.pos })),
  );
  const { names, splices } = planImports(
    needs,
    conversions.map(({ parts }) => parts),
    syntax,
  );
  const made = new Map<ts.Node | undefined, string[]>();
  const freshName = ({ parts }: Conversion): string => {
    const block = syntax.ancestorsOf(parts.call).find(ts.isBlock);
    const stem = parts.isThrown ? "error" : "received";
    let name = stem;
    for (let n = 2; syntax.mentionsOf(name).length > 0 || made.get(block)?.includes(name); n++)
      name = `${stem}${n}`;
    addTo(made, block, name);
    return name;
  };
  const parsed = (text: string): ModuleSyntax => new ModuleSyntax(syntax.file.fileName, text);
  const blank = applySplices(syntax.text, [
    ...splices,
    ...asyncSplices(conversions, syntax),
    ...conversions.flatMap((one, i) =>
      splicesOf(one, blankFor(i), names, () => freshName(one), syntax),
    ),
  ]);
  const filled = fill(conversions, names.expect, parsed(blank));
  return { text: withoutUnused(syntax, parsed(filled)), callee: names.expect };
}
