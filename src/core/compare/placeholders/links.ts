// What each numbered placeholder has matched so far in one comparison. `expect.some("uuid", 1)`
// must be the same text wherever it occurs, and `expect.some("uuid", 2)` must be another.
import { quoted, shorten } from "../../base/text.js";
import { formatPath, type Path } from "../../value/path.js";
import type { Placeholder } from "../../value/placeholders/some.js";
import type { TokenKindName } from "../../value/placeholders/token-kinds.js";

export interface Link extends Placeholder {
  readonly text: string;
  /** Where in `got` it was first matched. */
  readonly path: Path;
}

/** The state of link-search.ts, during a walk that pairs no collection in any order. */
export interface LinkSearch {
  /** Which links the walk makes inside those collections. */
  makes: "none" | "likely" | "certain";
  /** For each link in them, the texts that it may stand for. */
  candidates: Map<string, Set<string>>;
  /** The sets of links that one open item could make. */
  choices?: Link[][];
  attemptsLeft: number;
}

export const shownToken = (text: string): string => quoted(shorten(text, 48));

const atPath = (path: Path): string => (path.length > 0 ? `at ${formatPath(path)}` : "earlier");

export class Links {
  /** In the order in which they were made, so that those of a failed attempt can be taken back. */
  private readonly made: Link[] = [];
  private byNumber: Map<string, Link> | undefined;
  private byText: Map<string, Link> | undefined;

  /** The walk has met a numbered placeholder, even if only in an attempt. */
  isUsed = false;
  /** A link was made inside a collection in any order, where another pairing might have made another. */
  hasGuessed = false;
  /** How many links have been made, with those that were taken back. */
  tried = 0;
  search: LinkSearch | undefined;
  /** The tokens that have broken a link. Until the walk ends, the nth has the number -n. */
  readonly strays: { readonly kind: TokenKindName; readonly text: string }[] = [];

  get size(): number {
    return this.made.length;
  }

  textOf({ kind, link }: Placeholder): string | undefined {
    return this.byNumber?.get(`${kind} ${link}`)?.text;
  }

  ownerOf(kind: TokenKindName, text: string): Link | undefined {
    return this.byText?.get(`${kind} ${text}`);
  }

  /** Lets a placeholder stand for a token, unless that contradicts an earlier link. */
  bind(placeholder: Placeholder, text: string, path: Path): boolean {
    const { kind, link } = placeholder;
    if (link === 0) return true;
    this.isUsed = true;
    const known = this.textOf(placeholder);
    if (known !== undefined) return known === text;
    if (this.ownerOf(kind, text)) return false;
    const made = { kind, link, text, path: [...path] };
    this.made.push(made);
    this.tried++;
    (this.byNumber ??= new Map()).set(`${kind} ${link}`, made);
    (this.byText ??= new Map()).set(`${kind} ${text}`, made);
    return true;
  }

  /** Why `bind` has refused, for a report. */
  explain({ kind, link }: Placeholder, text: string): string {
    const first = this.byNumber?.get(`${kind} ${link}`);
    if (first)
      return `${kind} ${link} was ${shownToken(first.text)} ${atPath(first.path)}, but here it is ${shownToken(text)}`;
    const other = this.ownerOf(kind, text) as Link;
    return `${kind} ${link} must differ from ${kind} ${other.link}, which was also ${shownToken(text)} ${atPath(other.path)}`;
  }

  /** Takes back the links that were made since there were `size` of them, and returns them. */
  rollBack(size: number): Link[] {
    const undone = this.made.splice(size);
    for (const { kind, link, text } of undone) {
      this.byNumber?.delete(`${kind} ${link}`);
      this.byText?.delete(`${kind} ${text}`);
    }
    return undone;
  }

  restore(links: readonly Link[]): void {
    for (const link of links) this.bind(link, link.text, link.path);
  }
}
