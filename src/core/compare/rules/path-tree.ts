// Patterns as a tree that a descent steps through key by key, so that no path is built or matched.
import { toJson } from "../../../platform/json.js";
import { ANY_KEY, ANY_KEYS, type Segments } from "./path-pattern.js";

/** One place in a value, as the patterns see it. Its branches are made when they are first taken. */
export class PathTree {
  /** A pattern names this place. */
  readonly isNamed: boolean;
  /** What is left of each pattern that has led here. */
  private readonly rests: readonly Segments[];
  /** For each key that a pattern spells out. */
  private readonly branches = new Map<string, PathTree | null>();
  private others: PathTree | undefined | null = null;
  private readonly known: Map<string, PathTree>;

  private constructor(rests: readonly Segments[], known: Map<string, PathTree>) {
    this.rests = rests;
    this.known = known;
    this.isNamed = rests.some(({ length }) => length === 0);
    for (const [first] of rests) if (isText(first)) this.branches.set(String(first), null);
  }

  /** `undefined` if there is no pattern, and so nothing below is named. */
  static of(
    patterns: readonly Segments[],
    known = new Map<string, PathTree>(),
  ): PathTree | undefined {
    const byText = new Map(patterns.flatMap(skippingGaps).map((rest) => [textOf(rest), rest]));
    if (byText.size === 0) return undefined;
    // Under `**` the same place recurs at every depth.
    const id = [...byText.keys()].sort().join("\n");
    if (!known.has(id)) known.set(id, new PathTree([...byText.values()], known));
    return known.get(id);
  }

  /** Where a property's key or an item's index leads. */
  step(key: string | number): PathTree | undefined {
    const branch = this.branches.size === 0 ? undefined : this.branches.get(`${key}`);
    if (branch) return branch;
    if (branch === undefined)
      return this.others === null ? (this.others = this.follow(undefined)) : this.others;
    const made = this.follow(`${key}`) as PathTree;
    this.branches.set(`${key}`, made);
    return made;
  }

  private follow(key: string | undefined): PathTree | undefined {
    const rests = this.rests.flatMap((rest) => {
      const [first] = rest;
      if (first === ANY_KEYS) return [rest];
      return first === ANY_KEY || (isText(first) && String(first) === key) ? [rest.slice(1)] : [];
    });
    return PathTree.of(rests, this.known);
  }
}

/** No other key can be that of a property that the fast path reads, or of an item. */
const isText = (segment: unknown): segment is string | number =>
  typeof segment === "string" || typeof segment === "number";

/** `**` may stand for no key at all. */
const skippingGaps = (rest: Segments): Segments[] =>
  rest[0] === ANY_KEYS ? [rest, ...skippingGaps(rest.slice(1))] : [rest];

const textOf = (rest: Segments): string =>
  toJson(
    rest.map((segment) =>
      isText(segment) ? String(segment) : segment === ANY_KEY ? 1 : segment === ANY_KEYS ? 2 : 0,
    ),
  );
