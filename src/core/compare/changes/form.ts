// The form of a change: all that group.ts may go by when it decides which changes share a group. Each
// function here looks at one change alone.
import { quoted } from "../../base/text.js";
import { keyText } from "../../format/layout.js";
import { DEFAULT_STYLE } from "../../format/style.js";
import { withShortPlaceholders } from "../../value/placeholders/some.js";
import { kindOfToken } from "../../value/placeholders/token-kinds.js";
import { childrenOf, is, isNode, type Tree } from "../../value/tree.js";
import { withoutIds, type ChangeDescription } from "./description.js";

/** A date in ISO 8601, with or without its time. */
export const DATE: RegExp = /\d{4}-\d\d-\d\d(?:T\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:\d\d))?/;

/** What a bug usually leaves behind. An invalid date is spelled `new Date(NaN)`. */
const ALARM = /(?:\b|(?<=\\n))(?:NaN|undefined|null|Infinity|Invalid Date)\b|\[object Object]/g;

/** The signs of a bug in the new value. Changes never share a group unless they have the same ones. */
export function alarmsOf({ action, got = "" }: ChangeDescription): string[] {
  return action === "rename" ? [] : [...new Set(got.match(ALARM))].sort();
}

/** A number or a date, as a value or in a word such as `12px`. */
function quantityIn(source = ""): { amount: number; isDate: boolean; rest: string } | undefined {
  if (source.length > 60) return undefined;
  const date = DATE.exec(source)?.[0];
  const text = date ?? /^[^\d-]*(-?\d+(?:\.\d+)?)\D*$/.exec(source)?.[1] ?? "none";
  const amount = date ? Date.parse(date) : Number(text);
  if (Number.isNaN(amount)) return undefined;
  return { amount, isDate: date !== undefined, rest: source.replace(text, "…") };
}

/** The rules by which the new value may follow from the old one, the strictest first. */
export function rulesOf({ want, got, value }: ChangeDescription): (string | undefined)[] {
  if (want === undefined || got === undefined || value === undefined) return [];
  const [old, fresh] = [quantityIn(want), quantityIn(got)];
  if (!old || !fresh)
    return [want.toLowerCase() === got.toLowerCase() ? "in another case" : undefined];
  const ratio = fresh.amount / old.amount;
  const units = `from ${old.rest} to ${fresh.rest}`;
  return [
    `${units} plus ${Number((fresh.amount - old.amount).toPrecision(9))}`,
    old.isDate || !(ratio > 0)
      ? undefined
      : `${units} times ${ratio.toPrecision(ratio < 1 ? 2 : 3)}`,
  ];
}

/** One fact about a change, such as that its new value has a negative number at `.total`. */
export interface Trait {
  /** The part of the value that it is about. It is empty for the whole. */
  readonly part: string;
  /** "sort", "path" and "indentation" make up the form. The others count only where nearly all agree. */
  readonly aspect: "sort" | "path" | "indentation" | "value" | `detail ${string}`;
  readonly text: string;
  /** For the size of a number: the number. */
  readonly amount?: number;
}

const sortOfNumber = (number: number): string =>
  number === 0 ? "0" : number < 0 ? "a negative number" : "a number";

function sortOf(tree: Tree): string {
  if (typeof tree === "number") return sortOfNumber(tree);
  if (typeof tree === "string") {
    if (/^-?\d{1,15}(?:\.\d+)?$/.test(tree)) return `${sortOfNumber(+tree)} as text`;
    return tree === "" ? '""' : "text";
  }
  if (!isNode(tree)) return tree === null ? "null" : "a boolean";
  if (tree.type === "list") return tree.items.length > 0 ? "a list" : "[]";
  if (tree.type === "fields") return tree.keys.length > 0 ? "an object" : "{}";
  if (tree.type === "call") return `${tree.callee}(…)`;
  if (tree.type === "code")
    return tree.code.replace(/^\/.*/s, "a pattern").replace(/[1-9]\d*/, "1");
  return tree.type === "name" ? tree.name : "a cycle";
}

/** Of a longer text, only the start is taken apart. */
const MAX_WORDS = 40;

const sizeOf = (number: number, part: string, name: string): Trait => ({
  part,
  aspect: `detail size of ${name}`,
  text: `${Math.sign(number)} ${Math.floor(Math.log10(Math.abs(number)))}`,
  amount: number,
});

function addDetails(leaf: string | number | boolean, part: string, traits: Trait[]): void {
  const add = (aspect: Trait["aspect"], text: string): unknown =>
    traits.push({ part, aspect, text });
  if (typeof leaf !== "string") {
    add("value", `${leaf}`);
    if (typeof leaf === "boolean") return;
    if (leaf !== 0) traits.push(sizeOf(Math.abs(leaf), part, "number"));
    add("detail decimals", /\.\d{7}/.test(`${leaf}`) ? "many" : "few");
    return;
  }
  const text = withShortPlaceholders(leaf);
  add("value", quoted(text));
  if (/^[\d.]{1,15}$/.test(text) && +text > 0) traits.push(sizeOf(+text, part, "number"));
  const date = DATE.exec(text)?.[0];
  if (date) add("detail decade", date.slice(0, 3));
  const steady = text.replace(kindOfToken("uuid").search, "uuid");
  // "Order 17, paid" and "Total due 5, late" both give "a 9, a".
  const outline = steady
    .replace(/[\p{L}\p{N}]+/gu, (word) => (/^\d+$/.test(word) ? "9" : "a"))
    .replace(/a(?: a)+/g, "a");
  add("detail outline", outline);
  add("detail capitals", `${/\p{Lu}{3}/u.test(text) ? "many" : /\p{Lu}/u.test(text)}`);
  traits.push(sizeOf(text.length, part, "text"));
  const words = steady.slice(0, 20 * MAX_WORDS).match(/-?\d+(?:\.\d+)?\b|[\p{L}\p{N}_]+/gu) ?? [];
  // Words are counted from the end too, since a name of two words moves all that follow it.
  if (date) return;
  words.slice(0, MAX_WORDS).forEach((word, i) => {
    for (const name of [`word ${i}`, `word ${i - words.length}`]) {
      const isNumber = /^-?[\d.]+$/.test(word);
      if (isNumber) traits.push(sizeOf(Number(word), part, name));
      if (words.length > 1) add(`detail ${name}`, word);
    }
  });
}

/** All items of a list are one part, so a longer list has the same form. */
function addTraits(tree: Tree, part: string, withDetails: boolean, traits: Trait[]): void {
  traits.push({ part, aspect: "sort", text: sortOf(tree) });
  if (!isNode(tree))
    return withDetails && tree !== null ? addDetails(tree, part, traits) : undefined;
  childrenOf(tree).forEach((child, i) => {
    const step = is(tree, "fields")
      ? `.${withoutIds(keyText(tree.keys[i], DEFAULT_STYLE))}`
      : is(tree, "list") && tree.role !== "entry"
        ? "[]"
        : `(${i})`;
    addTraits(child, part + step, withDetails, traits);
  });
}

/** The keys that lead to a change, without indexes and ids. */
export const routeOf = ({ spot }: ChangeDescription): string =>
  `${spot.owner}.${withoutIds(spot.key)}`.slice(1);

/**
 * @param withDetails No rule explains the new value, so it must be like the others in its size and its
 * parts too.
 */
export function traitsOf(change: ChangeDescription, withDetails: boolean): Trait[] {
  const { spot, value, want, got } = change;
  const traits: Trait[] = [];
  const add = (aspect: Trait["aspect"], text: string): unknown =>
    traits.push({ part: "", aspect, text });
  add("path", routeOf(change));
  add("detail key", spot.key);
  if (spot.indentation) {
    add("indentation", `${spot.indentation[0]}`);
    add("detail step", `${spot.indentation[1]}`);
  }
  if (value === undefined) return traits;
  // A lost key may have held anything. But where it held nothing, or a default, one real value is a loss.
  if (change.unit === "key" && got === undefined) {
    add("sort", sortOf(value).replace("negative ", ""));
    if (!isNode(value)) add("value", `${want}`);
    return traits;
  }
  addTraits(value, "", withDetails, traits);
  const [old, fresh] = withDetails ? [quantityIn(want), quantityIn(got)] : [];
  if (old && fresh) {
    add("detail direction", `${Math.sign(fresh.amount - old.amount)}`);
    traits.push(sizeOf(fresh.amount / old.amount, "", "factor"));
  }
  return traits;
}

export const isOfForm = ({ aspect }: Trait): boolean =>
  aspect === "sort" || aspect === "path" || aspect === "indentation";
