import { describe, expect, test } from "vitest";
import {
  approx,
  approxTime,
  byEquals,
  comparer,
  diff,
  equal,
  equateEmpty,
  filterPath,
  filterValues,
  ignore,
  ordered,
  publicOnly,
  reporter,
  scrub,
  transformer,
  unordered,
} from "../../../../src/entries/compare.js";
import { standIns } from "../../../../src/core/value/stand-ins.js";

class Id {
  constructor(
    public id,
    public label = "",
  ) {}
  equals(other) {
    return this.id === other.id;
  }
}
class Vault {
  #secret;
  constructor(
    secret,
    public name = "v",
  ) {
    this.#secret = secret;
  }
}
const { instance, ignored } = standIns;
const map = (object) => new Map(Object.entries(object));
const near = approx({ margin: 0.6 });
const throwing = {
  get id() {
    throw new Error("read");
  },
  n: 1,
};
const loop = (label) => {
  const node = new Id(1, label);
  return Object.assign(node, { kids: [Object.assign(new Id(2), { parent: node })] });
};
const last = (key) => (path) => path.at(-1) === key;
const bothDates = (a, b) => a instanceof Date && b instanceof Date;

// why, the verdict, want, got, ...rules
const ROWS = [
  ["NaN is NaN", true, NaN, NaN],
  ["-0 is not 0", false, [-0], [0]],
  ["undefined is not absence", false, { a: undefined }, {}],
  ["a hole is not undefined", false, [, 1], [undefined, 1]],
  ["the order of keys does not count", true, { a: 1, b: 2 }, { b: 2, a: 1 }],
  ["the order of a Map does", false, map({ a: 1, b: 2 }), map({ b: 2, a: 1 })],
  ["a matcher stands for what it matches", true, { a: expect.any(Number) }, { a: 1 }],
  ["a matcher needs its property", false, { a: expect.anything() }, {}],
  ["a matcher as a Map's key", true, new Map([[expect.any(String), 1]]), map({ k: 1 })],
  ["ignored() takes any value", true, [ignored()], [new Id(1)]],
  ["ignored() needs its property", false, { a: ignored() }, {}],
  ["ignored() inside a matcher", true, expect.objectContaining({ a: ignored() }), { a: 1, b: 2 }],

  ["ignore: a key", true, { id: 1, n: 1 }, { id: 2, n: 1 }, ignore("id")],
  ["ignore: only at the top", false, { a: { id: 1 } }, { a: { id: 2 } }, ignore("id")],
  ["ignore: missing on a side", true, { n: 1 }, { id: 2, n: 1 }, ignore("id")],
  ["ignore: * is one key", true, { u: [{ at: 1 }] }, { u: [{ at: 2 }] }, ignore("u.*.at")],
  ["ignore: * is not two", false, { u: [[{ at: 1 }]] }, { u: [[{ at: 2 }]] }, ignore("u.*.at")],
  [
    "ignore: ** is any number",
    true,
    { id: 1, a: [{ id: 1 }] },
    { id: 2, a: [{}] },
    ignore("**.id"),
  ],
  ["ignore: literal keys", true, { "a.b": 1 }, { "a.b": 2 }, ignore(["a.b"])],
  ["ignore: a literal * is no wildcard", false, { a: 1 }, { a: 2 }, ignore(["*"])],
  ["ignore: an index", true, [1, 2], [1, 3], ignore("1")],
  ["ignore: every item, whatever the length", true, { l: [1] }, { l: [2, 3] }, ignore("l.*")],
  ["ignore: a Map's entry", true, map({ a: 1, t: 1 }), map({ t: 2, a: 1 }), ignore("t")],
  ["ignore: a header", true, new Headers({ date: "1" }), new Headers(), ignore("date")],
  ["ignore: an error's message", true, new Error("a"), new Error("b"), ignore("message")],
  ["ignore: a private field", true, new Vault(1), new Vault(2), ignore("#secret")],
  ["ignore: the getter is not run", true, { n: 1 }, throwing, ignore("id")],
  [
    "ignore: beats two comparers",
    true,
    { a: 1 },
    { a: 2 },
    ignore("a"),
    comparer(Number, () => false),
    comparer(Number, () => false),
  ],

  [
    "comparer: by class",
    true,
    [new Id(1, "a")],
    [new Id(1, "b")],
    comparer(Id, (a, b) => a.id === b.id),
  ],
  [
    "comparer: by predicate",
    true,
    "A",
    "a",
    comparer(
      (v) => typeof v === "string",
      (a, b) => a.toLowerCase() === b.toLowerCase(),
    ),
  ],
  [
    "comparer: a stand-in goes by its fields",
    false,
    instance(Id, { id: 1, label: "a" }),
    new Id(1, "b"),
    comparer(Id, () => true),
  ],
  ["comparer: decides over a tolerance", false, 1, 1.1, near, comparer(Number, (a, b) => a === b)],

  [
    "transformer: maps both sides",
    true,
    new Id(1, "a"),
    new Id(1, "b"),
    transformer(Id, ({ id }) => id),
  ],
  ["transformer: maps the side that matches", true, 1, new Id(1), transformer(Id, ({ id }) => id)],
  ["transformer: not its own result", true, 1, 1, transformer(Number, (n) => n + 1)],
  [
    "transformer: not the pieces of its result",
    true,
    "a,b",
    "b,a",
    transformer(String, (s) => s.split(",").sort()),
  ],
  [
    "transformer: not the input that it wraps",
    false,
    new Id(1),
    new Id(2),
    transformer(Id, (id) => ({ id })),
  ],
  [
    "transformer: nested instances, in a cycle",
    true,
    loop("a"),
    loop("b"),
    transformer(Id, (id) => ({ ...id, label: "" })),
  ],
  [
    "transformer: one after another",
    true,
    new Id(1.2),
    1,
    transformer(Id, ({ id }) => id),
    transformer(Number, Math.floor),
  ],

  ["filterPath: reaches inside", true, { s: { x: 1 } }, { s: { x: 1.5 } }, filterPath("s", near)],
  ["filterPath: and not beside", false, { s: 1, t: 1 }, { s: 1, t: 1.5 }, filterPath("s", near)],
  [
    "filterPath: a predicate",
    true,
    { a: { at: 1 } },
    { a: { at: 2 } },
    filterPath(last("at"), ignore()),
  ],
  [
    "filterValues: both pass",
    true,
    [new Date(1)],
    [new Date(2)],
    filterValues(bothDates, ignore()),
  ],
  ["filterValues: one does not", false, [new Date(1)], [null], filterValues(bothDates, ignore())],

  ["approx: a margin", true, 0.3, 0.1 + 0.2, approx({ margin: 1e-9 })],
  ["approx: a fraction of the smaller", false, 100, 111, approx({ fraction: 0.1 })],
  ["approx: typed arrays", true, Float32Array.of(1), Float32Array.of(1.5), near],
  ["approx: infinity is near nothing", false, 1, Infinity, approx({ margin: Infinity })],
  ["approx: NaN is still NaN", true, NaN, NaN, near],
  ["approx: two combine", true, 1, 1.5, approx({ margin: 0.1 }), near],
  ["approxTime: within", true, new Date(0), new Date(1000), approxTime(1000)],
  ["approxTime: beyond", false, new Date(0), new Date(1001), approxTime(1000)],
  ["approxTime: an invalid date", false, new Date(0), new Date(NaN), approxTime(Infinity)],

  [
    "unordered: all three",
    true,
    [new Set([1, 2]), map({ a: 1, b: 2 })],
    [map({ b: 2, a: 1 }), new Set([2, 1])],
    unordered(),
  ],
  ["unordered: counts repeats", false, [1, 1, 2], [1, 2, 2], unordered()],
  ["unordered: only at its path", false, { a: [[1, 2]] }, { a: [[2, 1]] }, unordered("a")],
  ["unordered: a first choice is revised", true, [1.5, 1], [1.2, 2], unordered(), near],
  ["unordered: under matchers", true, [expect.any(Number), 1], [1, 2], unordered()],
  [
    "unordered: a Map's pairs stay pairs",
    false,
    map({ a: 1, b: 2 }),
    map({ a: 2, b: 1 }),
    unordered(),
  ],
  [
    "unordered: bytes keep their order",
    false,
    Uint8Array.of(1, 2),
    Uint8Array.of(2, 1),
    unordered(),
  ],
  ["ordered: keys", false, { a: 1, b: 2 }, { b: 2, a: 1 }, ordered()],
  [
    "ordered: only at its path",
    true,
    { x: {}, y: { a: 1, b: 2 } },
    { y: { b: 2, a: 1 }, x: {} },
    ordered("x"),
  ],
  [
    "ordered: an ignored key may move",
    true,
    { id: 1, a: 1 },
    { a: 1, id: 2 },
    ordered(),
    ignore("id"),
  ],

  ["scrub: every match", true, ["1ms, 2ms"], ["30ms, 4ms"], scrub(/\d+ms/, "<t>")],
  ["scrub: an error's message", true, new Error("pid 1"), new Error("pid 2"), scrub(/\d/, "n")],
  [
    "equateEmpty: all alike",
    true,
    { a: [], b: null, c: new Map(), d: {} },
    { a: undefined, d: new Set() },
    equateEmpty(),
  ],
  ["equateEmpty: not the falsy", false, { a: "" }, {}, equateEmpty()],
  ["equateEmpty: not an item", false, [null], [], equateEmpty()],
  ["publicOnly: real instances", true, new Vault(1), new Vault(2), publicOnly()],
  [
    "publicOnly: a stored field is let be",
    true,
    instance(Vault, { name: "v", "#secret": 1 }),
    new Vault(2),
    publicOnly(),
  ],
  ["publicOnly: the rest still counts", false, new Vault(1, "a"), new Vault(1, "b"), publicOnly()],
  ["byEquals: when asked", true, new Id(1, "a"), new Id(1, "b"), byEquals()],
  ["byEquals: not otherwise", false, new Id(1, "a"), new Id(1, "b")],
];

test.for(ROWS)("%s", ([, verdict, want, got, ...rules]) => {
  expect(equal(want, got, rules)).toBe(verdict);
  expect(diff(want, got, rules.toReversed()) === "").toBe(verdict);
});

describe("misuse", () => {
  const yes = () => true;
  let flips = 0;
  test.for([
    [() => equal(1, 1, ignore()), /ignore\(\) made at .*rules.test.ts:\d+.*everything.*filterPath/],
    [
      () => equal({ a: 1 }, { a: 1 }, comparer(Number, yes), comparer(Number, yes)),
      /at a:\n.*rules.test.ts:\d+.*\n.*rules.test.ts:\d+.*\nNarrow/,
    ],
    [
      () => equal([1], [1], transformer(Number, String), transformer(Number, String)),
      /More than one rule applies at \[0\]/,
    ],
    [
      () => equal(1, 1, transformer(Number, String), comparer(Number, yes)),
      /More than one rule applies at the root/,
    ],
    [
      () =>
        equal(
          { n: 1 },
          { n: 2 },
          comparer(Number, (a, b) => a < b),
        ),
      /At n, the comparer\(\) made at .* must be symmetric/,
    ],
    [
      () =>
        equal(
          1,
          2,
          comparer(Number, () => flips++ % 2 === 0),
        ),
      /must be deterministic/,
    ],
    [
      () =>
        equal(
          1,
          2,
          comparer(Number, (a, b) => a - b),
        ),
      /must return true or false/,
    ],
    [
      () =>
        equal(
          { a: 1 },
          { a: 1 },
          transformer(Number, (n) => n.x.y),
        ),
      /at a made the transformer\(\) made at .* throw/,
    ],
    [() => approx({ margin: -1 }), /margin of approx\(\) must be .* zero or more, but got -1/],
    [() => approx({ fraction: NaN }), /fraction/],
    [() => approx({ margn: 1 }), /but got "margn"/],
    [() => approx(0.1), /takes a margin/],
    [() => approxTime(-1), /zero or more/],
    [() => ignore("a..b"), /"a..b": it has an empty key/],
    [() => unordered("a[0]"), /unordered\(\).*"users.0.id"/],
    [() => ignore("*Id"), /whole keys/],
    [() => ignore(""), /it is empty/],
    [() => ignore(/id/), /takes paths/],
    [() => scrub("x", "y"), /takes a regular expression/],
    [() => comparer("Date", yes), /class or a predicate/],
    [() => filterPath("a", ignore), /one rule to narrow/],
    [() => reporter({}), /pushStep/],
    [() => equal(1, 1, { margin: 1 }), /no setting "margin"/],
    [() => equal(1, 1, equateEmpty), /Call the function/],
  ])("case %$", ([misuse, message]) => {
    expect(misuse).toThrow(message);
  });
});

test("a reporter sees each step, and why each leaf was equal", () => {
  const [steps, seen] = [[], []];
  const [want, got] = [
    { id: 1, l: ["b"], x: 1 },
    { id: 2, l: ["a", "b"], x: 1.5 },
  ];
  [want.me, got.me] = [want, got];
  const watcher = reporter({
    pushStep: (step) => steps.push(step),
    report(result) {
      const { key, wantIndex, gotIndex, missing } = steps.at(-1);
      seen.push({ depth: steps.length, key, wantIndex, gotIndex, missing, ...result });
    },
    popStep: () => steps.pop(),
  });
  expect(equal(want, got, watcher, ignore("id"), near)).toBe(false);
  expect(steps).toEqual([]);
  expect(seen).toEqual([
    { depth: 2, key: "id", equal: true, by: "ignore" },
    { depth: 3, key: 0, wantIndex: -1, gotIndex: 0, missing: "want", equal: false },
    { depth: 3, key: 1, wantIndex: 0, gotIndex: 1, equal: true },
    { depth: 2, key: "x", equal: true, by: "approx" },
    { depth: 2, key: "me", equal: true, by: "cycle" },
  ]);
});

test("unordered pairs thousands of items, exactly and under a tolerance", { tags: "slow" }, () => {
  const want = Array.from({ length: 2000 }, (_, id) => ({ id, score: id / 7 }));
  const got = want.map((_, i) => want[(i * 7) % 2000]);
  expect(equal(want, got, unordered())).toBe(true);
  const moved = got.map(({ id, score }) => ({ id, score: score + 1e-9 }));
  expect(equal(want, moved, unordered(), approx({ margin: 1e-6 }))).toBe(true);
  expect(diff(want, moved, unordered())).toContain("3,991 more changes");
});

test("a part that a rule accepts need not be printable", () => {
  class Live {
    constructor() {
      Object.defineProperty(this, "state", { enumerable: true, get: () => throwing.id });
    }
  }
  const report = diff(
    { a: new Live(), n: 1 },
    { a: new Live(), n: 2 },
    comparer(Live, () => true),
  );
  expect(report).toContain("a: …,\n-   n: 1,\n+   n: 2,");
});

test("a graph that explodes is refused, not walked for ever", { tags: "slow" }, () => {
  const explode = () => Array.from({ length: 60 }).reduce((half) => [half, half], 0);
  expect(() => equal(explode(), explode())).toThrow(/5 million nodes/);
});
