// Matches paths against patterns one key at a time, so that a descent needs to build no path.
import { ENTRY_KEY } from "../../value/path.js";
import { symbolId } from "../../value/primitive.js";

export const ANY_KEY: unique symbol = Symbol("*");
export const ANY_KEYS: unique symbol = Symbol("**");

/** A pattern's keys and wildcards. */
export type Segments = readonly unknown[];

/** Follows the last segment of each pattern. */
const END = Symbol("end");

/** What all nodes of one tree share. */
interface Patterns {
  /** The segments of all patterns in a row, with `END` after each pattern. */
  readonly segments: Segments;
  /** The nodes made so far, by their positions. Under `**`, the same node recurs at every depth. */
  readonly nodes: Map<string, PathTree>;
}

/** The index 0 and the key "0" are the same key, and so are two symbols that print alike. */
function comparable(key: unknown): unknown {
  if (typeof key === "number") return `${key}`;
  const isOurs = key === ENTRY_KEY || key === ANY_KEY || key === ANY_KEYS;
  return typeof key === "symbol" && !isOurs ? Symbol.for(`autogold ${symbolId(key)}`) : key;
}

/**
 * One place in a value, as a set of patterns sees it. Branches are made when they are first taken.
 *
 * @example
 * const root = PathTree.of([["users", ANY_KEY, "id"]]);
 * root.step("users").step(3).step("id").isNamed; // true
 * root.step("orders"); // undefined: no pattern names anything in there
 */
export class PathTree {
  /** A pattern names this very place. */
  readonly isNamed: boolean;
  private readonly patterns: Patterns;
  /** How far each pattern that can still match has come, as indexes into `patterns.segments`. */
  private readonly positions: readonly number[];
  /** A branch for each key that a pattern spells out here; `null` until it is made. */
  private readonly branches = new Map<unknown, PathTree | undefined | null>();
  /** The branch for all other keys; `null` until it is made. */
  private otherKeys: PathTree | undefined | null = null;

  private constructor(patterns: Patterns, positions: readonly number[]) {
    this.patterns = patterns;
    this.positions = positions;
    const next = positions.map((position) => patterns.segments[position]);
    this.isNamed = next.includes(END);
    for (const segment of next) {
      if (segment !== END && segment !== ANY_KEY && segment !== ANY_KEYS)
        this.branches.set(segment, null);
    }
  }

  /** The root of a value; `undefined` if there is no pattern. */
  static of(patterns: readonly Segments[]): PathTree | undefined {
    const segments: unknown[] = [];
    const starts = patterns.map((pattern) => {
      const start = segments.length;
      segments.push(...pattern.map(comparable), END);
      return start;
    });
    return PathTree.at({ segments, nodes: new Map() }, starts);
  }

  private static at(patterns: Patterns, reached: readonly number[]): PathTree | undefined {
    if (reached.length === 0) return undefined;
    const all = new Set(reached);
    // `**` may stand for no key at all, so the position after it is reached too.
    for (const position of all) if (patterns.segments[position] === ANY_KEYS) all.add(position + 1);
    const positions = [...all].sort((a, b) => a - b);
    const id = positions.join();
    if (!patterns.nodes.has(id)) patterns.nodes.set(id, new PathTree(patterns, positions));
    return patterns.nodes.get(id);
  }

  /** Where a key or an index leads; `undefined` if no pattern names that place or any inside it. */
  step(given: unknown): PathTree | undefined {
    if (given === ENTRY_KEY) return this.follow(given);
    const key = this.branches.size === 0 ? given : comparable(given);
    let branch = this.branches.get(key);
    if (branch === null) this.branches.set(key, (branch = this.follow(key)));
    if (branch) return branch;
    return this.otherKeys === null ? (this.otherKeys = this.follow(key)) : this.otherKeys;
  }

  private follow(key: unknown): PathTree | undefined {
    const reached = this.positions.flatMap((position) => {
      const segment = this.patterns.segments[position];
      if (segment === ANY_KEYS) return [position];
      // `*` reaches the values of a Map, and not its keys.
      const isMatch = segment === ANY_KEY ? key !== ENTRY_KEY : segment === key;
      return isMatch ? [position + 1] : [];
    });
    return PathTree.at(this.patterns, reached);
  }
}
