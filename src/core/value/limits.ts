// How large a value may be. Past a limit it is refused, and never cut short.

export const MAX_DEPTH = 500;
export const MAX_NODES = 5_000_000;
/** Keeps the printed text well under the longest string that V8 can hold. */
export const MAX_CHARACTERS = 200_000_000;

export const NARROW_IT =
  "Check a smaller part of it, or cut it down with ignore() or a transformer().";
export const TOO_DEEP = `is nested more than ${MAX_DEPTH} levels deep. ${NARROW_IT}`;
export const TOO_LARGE = `takes the whole past 5 million nodes or 200 million characters, counting a shared object each time it is reached. ${NARROW_IT}`;
