// Edits as plain data. Each is held against the offsets of the original text, and all are made at once.

/** New text for a range of the original. */
export interface Splice {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** The text with all splices made. They must not overlap. Insertions at one offset keep their order. */
export function applySplices(text: string, splices: readonly Splice[]): string {
  let position = 0;
  const pieces = splices
    .toSorted((a, b) => a.start - b.start || a.end - b.end)
    .map((splice) => {
      const kept = text.slice(position, splice.start);
      position = splice.end;
      return kept + splice.text;
    });
  return pieces.join("") + text.slice(position);
}

/** Whether any of some splices replaces text that one of the others does too. */
export const overlap = (some: readonly Splice[], others: readonly Splice[]): boolean =>
  some.some((a) => others.some((b) => a.start < b.end && b.start < a.end));
