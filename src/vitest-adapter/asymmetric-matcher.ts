// The insides of Vitest's asymmetric matchers, such as `expect.objectContaining(…)`. Only
// `asymmetricMatch` is public. The other members are the same in Vitest 3.2, 4 and 5.

interface MatcherInternals {
  sample?: unknown;
  inverse?: boolean;
  getMatcherContext?: unknown;
}

/** The argument that the matcher was made with, such as the `Number` of `expect.any(Number)`. */
export const sampleOf = (matcher: object): unknown => (matcher as MatcherInternals).sample;

/** Whether the matcher was made through `expect.not`. */
export const isInverse = (matcher: object): boolean =>
  Boolean((matcher as MatcherInternals).inverse);

/**
 * A copy of the matcher in which `this.equals` is the given function. Matchers from `expect.extend`
 * get their `this` from `getMatcherContext`. A matcher without that method is returned as it is.
 */
export function withEquals<T extends object>(
  matcher: T,
  equals: (a: unknown, b: unknown) => boolean,
): T {
  const { getMatcherContext } = matcher as MatcherInternals;
  if (typeof getMatcherContext !== "function") return matcher;
  return Object.assign(Object.create(matcher) as T, {
    getMatcherContext: (...args: unknown[]) => ({
      ...(getMatcherContext.apply(matcher, args) as object),
      equals,
      customTesters: [equals],
    }),
  });
}
