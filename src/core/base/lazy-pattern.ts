/**
 * A pattern that is parsed when it is first used. One with a Unicode property takes up to a millisecond
 * to parse, which each test file would pay as it loads us, even for a literal that it never reaches.
 */
export function lazyPattern(source: string, flags: string): () => RegExp {
  let pattern: RegExp | undefined;
  return () => (pattern ??= new RegExp(source, flags));
}
