// Values whose classes live in a dependency, in real runs.
import { mkdirSync, symlinkSync } from "node:fs";
import { expect } from "vitest";
import { config, source, test, text } from "./project.js";

const LIBRARY = text`
  export class RowId {
    parts;
    constructor(n) { this.parts = [n, Math.random()]; }
    toJSON() { return "id-" + this.parts[0]; }
  }
  export class Row {
    secret = "password";
    constructor(values) { this.values = values; }
    toJSON() { globalThis.reads = (globalThis.reads ?? 0) + 1; return { ...this.values }; }
  }
  export class Pairs {
    constructor(pairs) { this.list = pairs; this.history = Math.random(); }
    get size() { return this.list.length; }
    *[Symbol.iterator]() { yield* this.list; }
    toJSON() { return Object.fromEntries(this.list); }
  }
  export class M { zone = Math.random(); toJSON() { return "1970"; } }
  export class Broken { a = 1; toJSON() { throw new Error("no " + this.a); } }
`;

const manifest = '{ "name": "lib", "type": "module", "main": "index.js" }';
const libraryIn = (folder) => ({
  [`${folder}/package.json`]: manifest,
  [`${folder}/index.js`]: LIBRARY,
});

const TEST = source`
  import { Broken, M, Pairs, Row, RowId } from "lib";
  class User extends Row {}
  class Own { #n = 1; toJSON() { return this.#n; } }
  test("t", () => {
    const user = new User({ id: new RowId(1) });
    user.values.self = user;
    expectFile({ user, pairs: new Pairs([[1, "a"]]), date: new M(), broken: new Broken(), own: new Own() });
  });
`;

const GOLDEN = text`
  {
    broken: expect.instance("Broken", { a: 1 }),
    date: expect.view("1970"),
    own: expect.instance("Own", { "#n": 1 }),
    pairs: expect.view("Pairs", [[1, "a"]]),
    user: expect.cyclic((self) => expect.view("User", {
      id: expect.view("RowId", "id-1"),
      self: self,
    })),
  }
`;

const PNPM = "node_modules/.pnpm/lib@1.0.0/node_modules/lib";

test.for([
  ["npm", "node_modules/lib", "{}"],
  ["npm, inlined", "node_modules/lib", '{ server: { deps: { inline: ["lib"] } } }'],
  ["pnpm, in a vm pool", PNPM, '{ pool: "vmThreads" }'],
])(
  "a dependency's values are stored by their views: %s",
  async ([, folder, settings], { project }) => {
    const app = project({
      ...libraryIn(folder),
      "a.test.js": TEST,
      "vitest.config.js": config(settings),
    });
    if (folder === PNPM) symlinkSync(app.path(PNPM), app.path("node_modules/lib"));
    await app.settle();
    expect(app.read("testdata/a.test.js/t.golden")).toBe(GOLDEN);
  },
);

test("a linked package is the user's own, and what is stored says how it is compared", async ({
  project,
}) => {
  const app = project({
    ...libraryIn("packages/lib"),
    "a.test.js": source`
      import { Row } from "lib";
      test("t", () => {
        expect().equal(new Row({ a: 1 }));
        expect(expect.view("Row", { a: 0, b: 1 + 1 })).equal(new Row({ a: 1, b: 2 }));
      });
    `,
  });
  mkdirSync(app.path("node_modules"), { recursive: true });
  symlinkSync(app.path("packages/lib"), app.path("node_modules/lib"));
  await app.pass("vitest run --update");
  expect(app.read("a.test.js")).toContain('expect.instance("Row", {');
  expect(app.read("a.test.js")).toContain('expect.view("Row", { a: 1, b: 1 + 1 })');
  app.remove("node_modules/lib").write(libraryIn("node_modules/lib"));
  const before = app.stamp();
  await app.pass("vitest run --update");
  expect(app.stamp()).toEqual(before);
});

test("byFields chooses otherwise, and a bulky value or an equal view gets its remedy", async ({
  project,
}) => {
  const app = project({
    ...libraryIn("node_modules/lib"),
    "a.test.js": source`
      import { byFields } from "vitest-autogold";
      import { Pairs, Row } from "lib";
      const rows = Array.from({ length: 200 }, (_, id) => new Row({ id, name: "a name that is long enough" }));
      test("bulk", () => expectFile({ total: 200, rows }, byFields(Row)));
      test("live", () => expect({ tags: new Pairs([]) }).equal({ tags: new Pairs([]) }));
    `,
  });
  expect(await app.pass("vitest run -t bulk --update")).toMatch(
    /takes 80\d lines, most of them fields of class instances; \d+% of it is at rows\. .*ignore\("rows"\)/,
  );
  expect(await app.fail()).toContain(
    "The two at tags differ in their fields, but show the same. To compare what they show, add byView(Pairs).",
  );
});

test("Node's live handles are opaque", async ({ project }) => {
  const app = project({
    "a.test.js": source`
      import { createServer, Socket } from "node:net";
      import { Readable, Transform } from "node:stream";
      class Counter extends Transform { lines = 2; }
      test("t", async () => {
        const [timer, stream] = [setTimeout(() => {}, 0), Readable.from(["a"])];
        expectFile([new Socket(), createServer(), timer, stream, new Counter()]);
        expect(await stream.toArray()).toEqual(["a"]);
      });
    `,
  });
  await app.settle();
  expect(app.read("testdata/a.test.js/t.golden")).toBe(text`
    [
      expect.opaque("Socket"),
      expect.opaque("Server"),
      expect.opaque("Timeout"),
      expect.opaque("Readable"),
      expect.opaque("Counter", { lines: 2 }),
    ]
  `);
});
