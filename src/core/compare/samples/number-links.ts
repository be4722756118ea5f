// Decides which placeholders of a merged value are linked: those that were the same id in every sample.
import { toJson } from "../../../platform/json.js";
import { mapTexts } from "../../value/placeholders/slots.js";
import {
  holdsPlaceholder,
  mapPattern,
  markerOf,
  parsePattern,
  type Placeholder,
} from "../../value/placeholders/some.js";
import type { TokenKindName } from "../../value/placeholders/token-kinds.js";
import type { Tree } from "../../value/tree.js";

/** Times and numbers coincide by chance, and so do short words and those that come back. */
function isId(kind: TokenKindName, tokens: readonly string[]): boolean {
  return (
    kind !== "time" &&
    kind !== "number" &&
    tokens.every((token) => token.length >= 4 && !holdsPlaceholder(token)) &&
    new Set(tokens).size === tokens.length
  );
}

/** While samples are merged, the nth distinct column of tokens has the provisional number -n. */
export class TokenColumns {
  private readonly numbers = new Map<string, number>();
  private readonly columns: (readonly string[])[] = [];

  readonly mark = (kind: TokenKindName, tokens: readonly string[]): string => {
    const id = toJson([kind, tokens]);
    if (!this.numbers.has(id)) this.numbers.set(id, -this.columns.push(tokens));
    return markerOf({ kind, link: this.numbers.get(id) ?? 0 });
  };

  /** The tree with a number on each id that recurs, and none on the other new placeholders. */
  numberLinks(tree: Tree): Tree {
    const uses = new Map<number, { placeholder: Placeholder; count: number }>();
    const highest = new Map<TokenKindName, number>();
    mapTexts(tree, (text) => {
      for (const placeholder of parsePattern(text).placeholders) {
        const { kind, link } = placeholder;
        highest.set(kind, Math.max(highest.get(kind) ?? 0, link));
        if (link < 0) uses.set(link, { placeholder, count: (uses.get(link)?.count ?? 0) + 1 });
      }
      return text;
    });
    const finalNumbers = new Map<number, number>();
    const linkedTokens = new Set<string>();
    for (const [provisional, { placeholder, count }] of uses) {
      const { kind } = placeholder;
      const tokens = this.columns[-provisional - 1];
      const bySample = tokens.map((token, sample) => `${kind} ${sample} ${token}`);
      // Two numbers must never be the same text, so ids that have coincided once do not both get one.
      if (count < 2 || !isId(kind, tokens) || bySample.some((one) => linkedTokens.has(one)))
        continue;
      for (const one of bySample) linkedTokens.add(one);
      const number = (highest.get(kind) ?? 0) + 1;
      highest.set(kind, number);
      finalNumbers.set(provisional, number);
    }
    const renumber = ({ kind, link }: Placeholder): string =>
      markerOf({ kind, link: link < 0 ? (finalNumbers.get(link) ?? 0) : link });
    return uses.size === 0 ? tree : mapTexts(tree, (text) => mapPattern(text, renumber));
  }
}
