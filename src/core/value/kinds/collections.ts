// Plain objects, arrays, Map and Set, and the collections of the web: Headers, URLSearchParams, FormData.
import { ascending } from "../../base/collect.js";
import { MAX_NODES, TOO_LARGE } from "../limits.js";
import { Unreadable } from "../path.js";
import { HOLE, makeShape, type Content, type Kind, type KindFamily } from "../shape.js";
import { StandIn, type Fitting } from "../stand-in.js";
import { call, list, type Tree } from "../tree.js";
import { entriesArgument, listArgument, textArgument } from "./arguments.js";

export const objectKind: Kind = {
  name: "Object",
  read: () => ({}),
  spell: (parts) => parts.rest(),
};

export const arrayKind: Kind = {
  name: "Array",
  isCollection: true,
  isIndexed: true,
  read(array: unknown[]) {
    if (array.length > MAX_NODES) throw new Unreadable(TOO_LARGE);
    for (let i = 0; i < array.length; i++) {
      if (i in array) continue;
      const { length } = array;
      return { items: Array.from({ length }, (_, k) => (k in array ? array[k] : HOLE)) };
    }
    return { items: array };
  },
  spell: (parts) => list(parts.items),
  isMadeByConstructor: (key) => key === "length",
};

/** `new Map([…])`, or `new Map()` when there is nothing to pass. */
export function construct(callee: string, items: readonly Tree[]): Tree {
  return items.length === 0 ? call(callee) : call(callee, list(items));
}

/**
 * Iterates with the built-in's own method, which a subclass cannot override. A proxy (as
 * reactive state is) refuses that method, and is asked through its own.
 */
function iterate<T>(value: Iterable<T>, builtIn: () => Iterable<T>): T[] {
  let iterable: Iterable<T>;
  try {
    iterable = builtIn.call(value);
  } catch {
    iterable = value;
  }
  return Array.from(iterable);
}

function entriesContent(entries: Iterable<readonly unknown[]>): Content {
  const itemKeys: unknown[] = [];
  const items: unknown[] = [];
  for (const [key, item] of entries) {
    itemKeys.push(key);
    items.push(item);
  }
  return { items, itemKeys };
}

const mapKind: Kind = {
  name: "Map",
  isCollection: true,
  isKeyedCollection: true,
  addMethod: "set",
  read: (map: Map<unknown, unknown>) =>
    entriesContent(iterate(map, Map.prototype[Symbol.iterator])),
  spell: (parts) => construct("new Map", parts.items),
  builders: { "new Map": (entries) => new Map(entriesArgument(entries)) },
};

const setKind: Kind = {
  name: "Set",
  isCollection: true,
  isKeyedCollection: true,
  addMethod: "add",
  read: (set: Set<unknown>) => ({
    items: iterate(set, Set.prototype[Symbol.iterator]),
  }),
  spell: (parts) => construct("new Set", parts.items),
  builders: { "new Set": (items) => new Set(listArgument(items)) },
};

function textPairsKind(name: "Headers" | "URLSearchParams"): Kind {
  return {
    name,
    isHosted: true,
    isCollection: true,
    coerces: true,
    read: entriesContent,
    spell: (parts) => construct(`new ${name}`, parts.items),
    builders: {
      [`new ${name}`]: (entries) =>
        new globalThis[name](
          entriesArgument(entries).map((pair) => pair.map(textArgument) as [string, string]),
        ),
    },
  };
}

const headersKind: Kind = {
  ...textPairsKind("Headers"),
  // happy-dom keeps the case and order that headers were given in; the standard does not.
  read: (headers: Iterable<[string, string]>) =>
    entriesContent(
      Array.from(headers, ([key, value]) => [key.toLowerCase(), value]).sort(([a], [b]) =>
        ascending(a, b),
      ),
    ),
};

// FormData's constructor takes no entries, so it has a stand-in.
export const formDataKind: Kind = {
  name: "FormData",
  addMethod: "append",
  isHosted: true,
  isCollection: true,
  read: entriesContent,
  spell: (parts) => construct("expect.formData", parts.items),
};

/**
 * Stands for a FormData with these entries.
 *
 * @example
 * expect(expect.formData([["name", "Jane"]])).equal(form);
 */
function formData<Declared>(
  entries: readonly (readonly [string, unknown])[] = [],
): Fitting<StandIn, Declared> {
  const content = entriesContent(entriesArgument(entries));
  return new StandIn(() => makeShape(formDataKind, content)) as never;
}

export const collectionFamily = {
  kinds: [arrayKind, mapKind, setKind, headersKind, textPairsKind("URLSearchParams"), formDataKind],
  standIns: { formData },
} satisfies KindFamily;
