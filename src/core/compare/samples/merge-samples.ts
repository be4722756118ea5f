// Makes one value out of several samples of it, with the narrowest placeholder wherever they differ.
// `--stabilize` and migration both use it. What did not differ stays exact, and no object or list is
// replaced as a whole.
import { toJson } from "../../../platform/json.js";
import { ascending } from "../../base/collect.js";
import type { Path } from "../../value/path.js";
import { anyOrderTree, anyTree, typeOfTree } from "../../value/placeholders/any.js";
import { slotOfChild, type Slot } from "../../value/placeholders/slots.js";
import {
  holdsPlaceholder,
  parsePattern,
  placeholderSource,
  withShortPlaceholders,
} from "../../value/placeholders/some.js";
import { pathOfChild } from "../../value/tree-paths.js";
import {
  childrenOf,
  code,
  is,
  isCallOf,
  isEntry,
  isNode,
  list,
  mapChildren,
  sameTree,
  type Call,
  type Fields,
  type List,
  type Node,
  type Tree,
} from "../../value/tree.js";
import { inCommonOrder } from "./common-order.js";
import { mergeTexts } from "./merge-texts.js";
import { TokenColumns } from "./number-links.js";

/** A placeholder that was written, and so a check that was given up. */
export interface Replacement {
  readonly path: Path;
  /** As source, without its link: `expect.some("uuid")`. */
  readonly placeholder: string;
}

/** A place where the samples differ in a way that no placeholder can spell. */
export interface Unmerged {
  readonly path: Path;
  readonly difference: "members" | "order" | "text" | "value";
  /** What each sample has there. */
  readonly samples: readonly Tree[];
}

export interface MergedSamples {
  /** Its members have the order of the first sample, but for those in a new `expect.anyOrder`. It has `UNMERGED` at each place that is left. */
  readonly tree: Tree;
  readonly replaced: readonly Replacement[];
  readonly left: readonly Unmerged[];
}

export const UNMERGED: Node = code("‹varies›");

/** Gives what to write for a part that no placeholder can spell; `undefined` to leave it. */
type Fallback = (samples: readonly Tree[]) => Tree | undefined;

interface Position {
  readonly path: Path;
  readonly slot: Slot;
  /** For the list of a collection: what to do if its items come in other orders. */
  readonly onReorder?: () => void;
}

/** A node without its children. */
export const frameOf = (tree: Tree): Tree => (isNode(tree) ? mapChildren(tree, () => null) : tree);

const isText = (tree: Tree): tree is string => typeof tree === "string";

/** Whether `expect.any(String)` would give up nothing that was steady: no line, no word and no long number. */
function shareNothing(texts: readonly string[]): boolean {
  if (texts.some((text) => /[\r\n]/.test(text) || holdsPlaceholder(text))) return false;
  const [first, ...others] = texts.map((text) => new Set(text.match(/\p{L}{2,}|\d{3,}/gu)));
  return ![...first].some((word) => others.every((words) => words.has(word)));
}

/** Whether a URL keeps its markers. One in an IPv6 address's port, say, would be escaped. */
function isValidUrl({ args: [href] }: Call): boolean {
  return (
    !holdsPlaceholder(href) ||
    (URL.canParse(href as string) && new URL(href as string).href === href)
  );
}

/** A collection in an order that does not depend on which sample came first. */
function sorted(collection: Tree): Tree {
  if (is(collection, "call")) return mapChildren(collection, sorted);
  if (!is(collection, "list")) return collection;
  const keyed = collection.items.map((item) => ({
    item,
    key: withShortPlaceholders(toJson(item)).replace(/\d+/g, (digits) => digits.padStart(20, "0")),
  }));
  return list(keyed.sort((a, b) => ascending(a.key, b.key)).map(({ item }) => item));
}

class SampleMerger {
  readonly replaced: Replacement[] = [];
  readonly left: Unmerged[] = [];
  readonly columns = new TokenColumns();
  private readonly fallback: Fallback | undefined;

  constructor(fallback: Fallback | undefined) {
    this.fallback = fallback;
  }

  private leave(
    samples: readonly Tree[],
    { path, slot }: Position,
    difference: Unmerged["difference"],
  ): Tree {
    const standIn = slot === "free" ? this.fallback?.(samples) : undefined;
    if (standIn !== undefined) return standIn;
    this.left.push({ path, difference, samples });
    return UNMERGED;
  }

  private inAnyOrder(collection: Tree, { path }: Position): Tree {
    this.replaced.push({ path, placeholder: "expect.anyOrder(…)" });
    return anyOrderTree(sorted(collection));
  }

  merge(samples: readonly Tree[], at: Position): Tree {
    const [first] = samples;
    if (samples.every((sample) => sameTree(sample, first))) return first;
    if (at.slot === "none") return this.leave(samples, at, "value");
    if (samples.every(isText)) {
      const text = this.mergeText(samples, at.path);
      if (text !== undefined) return text;
      if (at.slot !== "free" || !shareNothing(samples)) return this.leave(samples, at, "text");
    }
    const type = typeOfTree(first);
    if (type && at.slot === "free" && samples.every((sample) => typeOfTree(sample) === type)) {
      this.replaced.push({ path: at.path, placeholder: `expect.any(${type})` });
      return anyTree(type);
    }
    if (samples.every((sample) => is(sample, "fields"))) return this.mergeFields(samples, at);
    if (samples.every((sample) => is(sample, "list"))) return this.mergeLists(samples, at);
    if (!isNode(first) || !samples.every((sample) => sameTree(frameOf(sample), frameOf(first)))) {
      const isOneClass = is(first, "call") && samples.every((one) => isCallOf(one, first.callee));
      return this.leave(samples, at, isOneClass ? "members" : "value");
    }
    return first.type === "call"
      ? this.mergeCalls(first, samples, at)
      : this.mergeChildren(first, samples, at);
  }

  private mergeText(texts: readonly string[], path: Path): string | undefined {
    const text = mergeTexts(texts, this.columns.mark);
    for (const placeholder of parsePattern(text ?? "").placeholders)
      if (placeholder.link < 0)
        this.replaced.push({ path, placeholder: placeholderSource(placeholder) });
    return text;
  }

  /** Keys vary only if each is an id. A key "a" that was "b" before is a member that comes and goes. */
  private areIds(keys: readonly Tree[]): boolean {
    if (!keys.every(isText)) return !keys.some(isText);
    if (new Set(keys).size < keys.length) return false;
    const areNames = keys.every((key) => /^[a-z]+(?:[A-Z_-][a-z]+)*$/.test(key));
    return !areNames && mergeTexts(keys, this.columns.mark) !== undefined;
  }

  private mergeChildren(
    first: Node,
    samples: readonly Tree[],
    at: Position,
    onReorder?: () => void,
  ): Tree {
    return mapChildren(first, (_, index) => {
      const children = samples.map((sample) => childrenOf(sample)[index]);
      const path = pathOfChild(first, index, at.path);
      return this.merge(children, { path, slot: slotOfChild(first, index, at.slot), onReorder });
    });
  }

  private mergeCalls(first: Call, samples: readonly Tree[], at: Position): Tree {
    let isReordered = false;
    const isWrapper = first.callee === "expect.anyOrder";
    const isCollection = first.callee === "new Set" || first.callee === "new Map";
    const wraps = isCollection && at.slot === "free";
    const onReorder =
      isWrapper || wraps ? () => (isReordered = wraps) : isCollection ? at.onReorder : undefined;
    const merged = this.mergeChildren(first, samples, at, onReorder);
    if (isCallOf(merged, "new URL") && !isValidUrl(merged)) return this.leave(samples, at, "value");
    return isReordered ? this.inAnyOrder(merged, at) : merged;
  }

  private mergeLists(samples: readonly List[], at: Position): Tree {
    const [first] = samples;
    if (first.role === "bytes") return this.leave(samples, at, "value");
    if (samples.some(({ items }) => items.length !== first.items.length))
      return this.leave(samples, at, "members");
    if (first.role === "entry") return this.mergeChildren(first, samples, at);
    const reordered = inCommonOrder(samples.map(({ items }) => items))?.map((items) => list(items));
    if (reordered && at.slot !== "free" && !at.onReorder) return this.leave(samples, at, "order");
    const lists = reordered ?? samples;
    const hasLostKey = (item: Tree, i: number): boolean => {
      if (!isEntry(item)) return false;
      const keys = lists.map(({ items }) => childrenOf(items[i])[0]);
      return keys.some((key) => !sameTree(key, keys[0])) && !this.areIds(keys);
    };
    if (first.items.some(hasLostKey)) return this.leave(samples, at, "members");
    const merged = this.mergeChildren(first, lists, at);
    if (reordered) at.onReorder?.();
    return reordered && at.slot === "free" ? this.inAnyOrder(merged, at) : merged;
  }

  private mergeFields(samples: readonly Fields[], at: Position): Tree {
    const [first] = samples;
    const byKey = samples.map(
      ({ keys, values }) =>
        new Map(uniqueIds(keys).map((id, i) => [id, list([keys[i], values[i]], "entry")])),
    );
    const isSteady = (id: string): boolean => byKey.every((entries) => entries.has(id));
    const others = byKey.map((entries) =>
      [...entries].flatMap(([id, entry]) => (isSteady(id) ? [] : entry)),
    );
    if (others.some(({ length }) => length !== others[0].length))
      return this.leave(samples, at, "members");
    if (samples.some(({ nullPrototype }) => !nullPrototype !== !first.nullPrototype))
      return this.leave(samples, at, "value");
    const paired: readonly (readonly Tree[])[] = inCommonOrder(others) ?? others;
    let nextOther = 0;
    // For each property of the first sample: its key in each sample, and its value in each.
    const properties = [...byKey[0].keys()].map((id) => {
      const other = isSteady(id) ? -1 : nextOther++;
      const entries = byKey.map((all, s) =>
        childrenOf(other < 0 ? (all.get(id) as List) : paired[s][other]),
      );
      return {
        isSteady: other < 0,
        keys: entries.map(([key]) => key),
        values: entries.map(([, value]) => value),
      };
    });
    if (
      properties.some(
        ({ isSteady, keys }) => !isSteady && !(keys.every(isText) && this.areIds(keys)),
      )
    )
      return this.leave(samples, at, "members");
    const orderOf = (entries: Map<string, List>): string =>
      [...entries.keys()].filter(isSteady).join();
    if (first.ordered && byKey.some((entries) => orderOf(entries) !== orderOf(byKey[0])))
      return this.leave(samples, at, "order");
    const keys = properties.map(({ isSteady, keys }, i) =>
      isSteady ? first.keys[i] : (this.mergeText(keys as string[], at.path) as string),
    );
    const values = properties.map(({ values }, i) =>
      this.merge(values, { path: [...at.path, keys[i]], slot: slotOfChild(first, i, at.slot) }),
    );
    return { ...first, keys, values };
  }
}

/** Keys that print alike, such as two symbols or two placeholders, are told apart by their order. */
function uniqueIds(keys: Fields["keys"]): string[] {
  const counts = new Map<string, number>();
  return keys.map((key) => {
    const text = toJson(key);
    counts.set(text, (counts.get(text) ?? 0) + 1);
    return `${counts.get(text)}${text}`;
  });
}

/**
 * @example
 * { id: "9f3a1c", self: "/users/9f3a1c", ms: 12, tags: ["a", "b"], name: "Jane" }
 * { id: "04be77", self: "/users/04be77", ms: 9, tags: ["b", "a"], name: "Jane" }
 * give
 * {
 *   id: expect.some("hex", 1),
 *   self: `/users/${expect.some("hex", 1)}`,
 *   ms: expect.any(Number),
 *   tags: expect.anyOrder(["a", "b"]),
 *   name: "Jane",
 * }
 */
export function mergeSamples(samples: readonly Tree[], fallback?: Fallback): MergedSamples {
  const merger = new SampleMerger(fallback);
  const tree = merger.merge(samples, { path: [], slot: "free" });
  return { tree: merger.columns.numberLinks(tree), replaced: merger.replaced, left: merger.left };
}
