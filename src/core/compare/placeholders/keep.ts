// Carries the placeholders of a stale value over to the new one, where they still match. The report
// then shows only what really changed, and an update stores a value that passes on the next run.
import { CONTROL_SEQUENCE } from "../../base/terminal-codes.js";
import { quoted } from "../../base/text.js";
import type { Path } from "../../value/path.js";
import { anyOrderTree, typeOfTree } from "../../value/placeholders/any.js";
import { mapTexts, slotOfChild, type Slot } from "../../value/placeholders/slots.js";
import {
  holdsPlaceholder,
  mapPattern,
  markerOf,
  parsePattern,
  placeholderSource,
  type Placeholder,
  type TextPattern,
} from "../../value/placeholders/some.js";
import { findDistinctTokens, kindOfToken, UUID } from "../../value/placeholders/token-kinds.js";
import { childrenOf, is, isCallOf, isNode, mapChildren, type Tree } from "../../value/tree.js";
import { align, byPosition, indexes, mapGaps, type IndexPair } from "../align.js";
import { findTokens } from "./find-tokens.js";
import { shownToken, type Link, type Links } from "./links.js";
import { matchTokens } from "./match-text.js";

/** The change that is being worked on. `notes` gathers why placeholders have failed. */
export interface ChangeContext {
  readonly links: Links;
  readonly path: Path;
  readonly notes: string[];
}

const MAX_NOTES = 3;
/** A run of changed lines that is longer than this on both sides is taken line by line. */
const MAX_RUN = 40;

function note({ notes }: ChangeContext, explain: () => string): void {
  if (notes.length < MAX_NOTES) notes.push(explain());
}

/** The marker for a token that is of its placeholder's kind, but may break its link. */
function markerFor(placeholder: Placeholder, token: string, context: ChangeContext): string {
  const { links, path } = context;
  if (links.bind(placeholder, token, path)) return markerOf(placeholder);
  note(context, () => links.explain(placeholder, token));
  const { kind } = placeholder;
  return markerOf({ kind, link: -links.strays.push({ kind, text: token }) });
}

/** Says what stands in the place of a placeholder that was not found. */
function explainLoss({ literals, placeholders }: TextPattern, index: number, text: string): string {
  const placeholder = placeholders[index];
  const [before, after] = [literals[index].slice(-20), literals[index + 1].slice(0, 1)];
  const at = before === "" ? -1 : text.indexOf(before);
  const rest = text.slice(at + before.length);
  const found = at < 0 ? "" : rest.slice(0, rest.indexOf(after)).split("\n")[0];
  const { noun, whole } = kindOfToken(placeholder.kind);
  return found === "" || whole.test(found)
    ? `${placeholderSource(placeholder)} found no match in its place`
    : `${placeholderSource(placeholder)} does not match ${shownToken(found)}, which is not ${noun}`;
}

function keepInChangedLines(want: string, got: string, context: ChangeContext): string {
  const pattern = parsePattern(`\n${want}\n`);
  const text = `\n${got}\n`;
  const tokens = findTokens(pattern, text, context.links);
  let [kept, from] = ["", 0];
  for (const { index, start, end } of tokens) {
    kept += text.slice(from, start);
    kept += markerFor(pattern.placeholders[index], text.slice(start, end), context);
    from = end;
  }
  const found = new Set(tokens.map(({ index }) => index));
  for (const index of indexes(pattern.placeholders.length))
    if (!found.has(index)) note(context, () => explainLoss(pattern, index, text));
  return (kept + text.slice(from)).slice(1, -1);
}

/** A line that still matches, with or without its links. */
function keepInSameLine(pattern: TextPattern, got: string, context: ChangeContext): string {
  const { literals, placeholders } = pattern;
  const tokens =
    matchTokens(pattern, got, context.links, context.path) ?? matchTokens(pattern, got);
  return (tokens ?? []).reduce(
    (line, token, i) => line + markerFor(placeholders[i], token, context) + literals[i + 1],
    literals[0],
  );
}

/** A line without the tokens that may vary, so that a pattern and its match are often the same. */
export function withoutTokens(text: string): string {
  let [steady, from] = ["", 0];
  const line = mapPattern(text, () => "0");
  for (const { start, end } of findDistinctTokens(line)) {
    steady += `${line.slice(from, start)}0`;
    from = end;
  }
  return (steady + line.slice(from)).replace(/[\w.-]+/g, (token) =>
    /\d/.test(token) ? "0" : token,
  );
}

function keepInText(want: string, got: string, context: ChangeContext): string {
  const [wants, gots] = [want.split("\n"), got.split("\n")];
  const patterns = wants.map(parsePattern);
  const aligned = align({
    wants: indexes(wants.length),
    gots: indexes(gots.length),
    same: (i, j) => matchTokens(patterns[i], gots[j]) !== undefined,
    fingerprint: (side, index) => withoutTokens((side === "want" ? wants : gots)[index]),
  });
  const lines = [...gots];
  // The lines that still match go first, since their links help to find the tokens in the others.
  for (const { want: i, got: j, isSame } of aligned)
    if (isSame) lines[j] = keepInSameLine(patterns[i], gots[j], context);
  const keepInRun = (is: readonly number[], js: readonly number[]): void => {
    const old = is.map((i) => wants[i]).join("\n");
    if (js.length === 0 || !holdsPlaceholder(old)) return;
    const kept = keepInChangedLines(old, js.map((j) => gots[j]).join("\n"), context);
    kept.split("\n").forEach((line, n) => (lines[js[n]] = line));
  };
  mapGaps(aligned, (is, js): IndexPair[] => {
    if (Math.min(is.length, js.length) <= MAX_RUN) keepInRun(is, js);
    else
      for (const { want: i, got: j } of byPosition(is, js))
        if (i >= 0 && j >= 0) keepInRun([i], [j]);
    return [];
  });
  return lines.join("\n");
}

/**
 * The new value's tree, with the placeholders of the old one that still match at the same place.
 *
 * @example
 * `/users/${uuid}` and "/people/9611257b-…" give `/people/${uuid}`
 */
export function keepPlaceholders(
  want: Tree,
  got: Tree,
  context: ChangeContext,
  slot: Slot = "free",
): Tree {
  if (slot === "none") return got;
  if (holdsPlaceholder(want)) {
    if (typeof got === "string") return keepInText(want as string, got, context);
    const [{ kind }] = parsePattern(want as string).placeholders;
    note(context, () => `expect.some(${quoted(kind)}) matches only text, and this is no string`);
  }
  if (isCallOf(want, "expect.any"))
    return slot === "free" && typeOfTree(want) === typeOfTree(got) ? want : got;
  if (!isNode(want) || !isNode(got)) return got;
  if (isCallOf(want, "expect.anyOrder")) {
    const kindOf = (tree: Tree): unknown => (is(tree, "call") ? tree.callee : is(tree, "list"));
    const kept = keepPlaceholders(want.args[0], got, context, "members");
    return slot === "free" && kindOf(want.args[0]) === kindOf(got) ? anyOrderTree(kept) : kept;
  }
  if (want.type !== got.type) return got;
  const olds = childrenOf(want);
  const indexOfKey = new Map(want.type === "fields" ? want.keys.map((key, i) => [key, i]) : []);
  return mapChildren(got, (child, index) => {
    const old = olds[got.type === "fields" ? (indexOfKey.get(got.keys[index]) ?? -1) : index];
    if (old === undefined) return child;
    return keepPlaceholders(old, child, context, slotOfChild(got, index, slot));
  });
}

/** A token that is long enough not to equal a linked id by chance; or a colour, so that its end starts no token. */
const ID = new RegExp(String.raw`${CONTROL_SEQUENCE}|${UUID}|[\w-]{8,}`, "g");

const linkOf = (token: string, links: Links): Link | undefined =>
  links.ownerOf("uuid", token) ?? links.ownerOf("hex", token) ?? links.ownerOf("word", token);

/** The ids in a text that are linked already, whether it holds them or their placeholders. */
export function linkedIdsIn(text: string, links: Links): string[] {
  if (links.size === 0) return [];
  const filled = mapPattern(text, (placeholder) => links.textOf(placeholder) ?? " ");
  return filled.match(ID)?.filter((token) => linkOf(token, links)) ?? [];
}

/**
 * Finishes the links of a difference, now that all are known.
 *
 * A token that broke its link gets the number of the link whose text it is. Failing that, it gets a
 * new number if it recurs, and none if it does not. And new text that holds a linked id gets that
 * id's placeholder, since it would fail on the next run as it is.
 */
export function finishLinks(difference: Tree, links: Links): Tree {
  if (!links.isUsed) return difference;
  let highest = 0;
  mapTexts(difference, (text) => {
    for (const { link } of parsePattern(text).placeholders) highest = Math.max(highest, link);
    return text;
  });
  const numbers = new Map<string, number>();
  for (const { kind, text } of links.strays) {
    const id = `${kind} ${text}`;
    if (!numbers.has(id)) numbers.set(id, links.ownerOf(kind, text)?.link ?? 0);
    else if (numbers.get(id) === 0) numbers.set(id, ++highest);
  }
  const renumber = ({ kind, link }: Placeholder): string =>
    markerOf({
      kind,
      link: link < 0 ? (numbers.get(`${kind} ${links.strays[-link - 1].text}`) ?? 0) : link,
    });
  const linkedId = (token: string): string => {
    const owner = linkOf(token, links);
    return owner ? markerOf(owner) : token;
  };
  return mapTexts(difference, (text, isNew) =>
    isNew ? mapPattern(text, renumber, (literal) => literal.replace(ID, linkedId)) : text,
  );
}
