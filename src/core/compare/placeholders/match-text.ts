// Matches a text against one that holds `expect.some` placeholders.
import { PrintError, type Path } from "../../value/path.js";
import { holdsPlaceholder, parsePattern, type TextPattern } from "../../value/placeholders/some.js";
import { kindOfToken } from "../../value/placeholders/token-kinds.js";
import { Links } from "./links.js";

/** The search for the end of one placeholder's token. */
interface Attempt {
  readonly start: number;
  /** The end that was tried last. */
  end: number;
  readonly furthestEnd: number;
  /** How many links there were before this token. */
  readonly linkCount: number;
}

/** A match may look at each character this often. Only tokens with no clear border come near it. */
const MAX_LOOKS = 200;

/**
 * The token that each placeholder stands for; `undefined` if the text does not match.
 *
 * One regular expression for the whole text would be too large for a long log, and could take
 * exponential time. This tries the shortest token first, goes back only when what follows fails, and
 * never tries a placeholder twice from one position.
 *
 * @param onGivingUp Called if the search ends with no answer.
 * @example
 * `${word}-x ${number}ms` on "a-x-x 12ms": "a" fails, since "-x " does not follow it. So does "a-".
 * Then "a-x" and "12" fit.
 */
export function matchTokens(
  { literals, placeholders }: TextPattern,
  text: string,
  links = new Links(),
  path: Path = [],
  onGivingUp?: () => void,
): string[] | undefined {
  if (placeholders.length === 0) return text === literals[0] ? [] : undefined;
  if (!text.startsWith(literals[0])) return undefined;
  const linkCount = links.size;
  const attempts: Attempt[] = [];
  const deadEnds = new Set<number>();
  const idOf = (index: number, start: number): number => index * (text.length + 1) + start;
  let budget = MAX_LOOKS * (text.length + 1000);

  function begin(start: number): void {
    if (deadEnds.has(idOf(attempts.length, start))) return;
    const { reach } = kindOfToken(placeholders[attempts.length].kind);
    reach.lastIndex = start;
    const furthestEnd = reach.test(text) ? reach.lastIndex : start;
    budget -= furthestEnd - start + 1;
    attempts.push({ start, end: start, furthestEnd, linkCount: links.size });
  }

  /** Moves the last attempt on to the next end at which its token and the following literal fit. */
  function advance(attempt: Attempt, index: number): boolean {
    const placeholder = placeholders[index];
    const literal = literals[index + 1];
    const isLast = index === placeholders.length - 1;
    while (++attempt.end <= attempt.furthestEnd && budget > 0) {
      const { start, end } = attempt;
      if (isLast && end + literal.length !== text.length) continue;
      if (!text.startsWith(literal, end)) continue;
      budget -= end - start + literal.length;
      const token = text.slice(start, end);
      if (kindOfToken(placeholder.kind).whole.test(token) && links.bind(placeholder, token, path))
        return true;
    }
    return false;
  }

  begin(literals[0].length);
  for (let attempt; (attempt = attempts.at(-1)) && budget > 0;) {
    const index = attempts.length - 1;
    if (links.size > attempt.linkCount) links.rollBack(attempt.linkCount);
    if (!advance(attempt, index)) {
      deadEnds.add(idOf(index, attempt.start));
      attempts.pop();
    } else if (index === placeholders.length - 1) {
      return attempts.map(({ start, end }) => text.slice(start, end));
    } else {
      begin(attempt.end + literals[index + 1].length);
    }
  }
  links.rollBack(linkCount);
  if (budget <= 0) onGivingUp?.();
  return undefined;
}

/** Whether `want` is a text with placeholders that `got` matches. If so, its links are made. */
export function matchesPattern(want: unknown, got: unknown, links: Links, path: Path): boolean {
  if (!holdsPlaceholder(want) || typeof got !== "string") return false;
  const refuse = (): never => {
    throw new PrintError(
      path,
      "leaves too many choices for where its placeholders end, so it is not known whether it matches. Use one placeholder for a run of tokens, or a scrub().",
    );
  };
  return matchTokens(parsePattern(want as string), got, links, path, refuse) !== undefined;
}
