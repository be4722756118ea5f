import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { typeErrors } from "../core/value/evaluate.js";
import { FIXTURES } from "../core/value/fixtures.js";
import { config, source, test, text, VITEST_VERSION } from "./project.js";

const fixtures = readFileSync(new URL("../core/value/fixtures.ts", import.meta.url), "utf8");

test("every fixture is recorded, notices a change, and is updated to any other", async ({
  project,
}) => {
  const count = FIXTURES.length;
  // An update refuses an unread iterator or stream as the whole value, so those go in a list.
  const app = project({
    "fixtures.ts": fixtures,
    "a.test.ts": source`
      import { FIXTURES } from "./fixtures.js";
      const make = (i: number) => FIXTURES[(i + Number(process.env.SHIFT)) % ${count}].make();
      const got = (i: number, value = make(i)) => /Generator|Iterator|Stream/.test(Object.prototype.toString.call(value)) ? [value] : value;
      ${FIXTURES.map((_, i) => `test("inline ${i}", () => expect().equal(got(${i})));`).join("\n")}
      test.each([...FIXTURES.keys()])("golden %i", (i) => expectFile(got(i)));
    `,
  });
  const asModule = () =>
    app
      .read("a.test.ts")
      .replace(
        /import .* from "vitest";\nimport .* from "vitest-autogold";/,
        `import { standIns } from "../../../src/core/value/stand-ins.js";
      declare const expect: typeof standIns & ((want: unknown) => { equal(got: unknown): void });
      declare const test: { (name: string, run: () => void): void; each(rows: number[]): (name: string, run: (i: number) => void) => void };
      declare function expectFile(got: unknown): void;`,
      )
      .replace(
        'import { FIXTURES } from "./fixtures.js";',
        "declare const FIXTURES: { make(): unknown }[];",
      );
  app.env.SHIFT = "0";
  await app.pass("vitest run --update");
  const recorded = asModule();
  expect(await app.pass()).toContain(`${2 * count} passed`);
  expect(app.list()).toHaveLength(count);

  // Neighbouring rows are the pairs that are hardest to tell apart.
  app.env.SHIFT = "1";
  expect(await app.fail()).toContain(`${2 * count} failed (${2 * count})`);
  await app.settle();
  expect(typeErrors(recorded, asModule())).toEqual([]);
});

test("private fields and built-ins are read alike in every pool", async ({ project }) => {
  const pools = ["forks", "threads", "vmForks", "vmThreads"];
  const app = project({
    "vitest.config.js": config(
      JSON.stringify({
        projects: [
          ...pools.map((pool) => ({ extends: true, test: { name: pool, pool } })),
          {
            extends: true,
            [VITEST_VERSION < 4.1 ? "esbuild" : "oxc"]: { target: "es2020" },
            test: { name: "old", include: ["lowered.ts"] },
          },
        ],
      }),
    ),
    "fixtures.ts": fixtures,
    "lowered.ts": text`
      import { expect, test } from "vitest";
      import { print } from "vitest-autogold";
      class Box {
        #held = 1;
      }
      test("an old target", () => expect(() => print(new Box())).toThrow("a compiler has moved them"));
    `,
    "a.test.ts": source`
      import { print } from "vitest-autogold";
      import { FIXTURES } from "./fixtures.js";
      class Box {
        #held = { list: [1] };
      }
      test("private", () => expect().equal(new Box()));
      test("all", () => {
        for (const { make, printed } of FIXTURES) expect(printed).equal(print(make(), { width: 1000 }));
        expectFile(FIXTURES.map(({ make }) => make()));
      });
    `,
  });
  expect(await app.pass("vitest run --update")).toContain("9 passed");
  expect(app.read("a.test.ts")).toContain('"#held": { list: [1] }');
  await app.pass();
});

test("functions and classes have one snapshot with and without coverage", async ({ project }) => {
  const app = project({
    "store.ts": text`
      export const arrow = () => {};
      export default function () {}
      export class Store {
        #count = 0;
        #hidden = () => {};
        field = () => {};
        method() {}
      }
      export function parts() {
        const closure = function () {};
        return [closure, closure.bind(null), { key: () => {} }, () => {}, new Store(), Store];
      }
    `,
    "a.test.ts": source`
      import { vi } from "vitest";
      import * as store from "./store.js";
      test("a", () => expect().equal([store.arrow, store.default, store.parts(), vi.fn()]));
    `,
  }).install("@vitest/coverage-v8", "@vitest/coverage-istanbul");
  await app.pass("vitest run --update");
  for (const name of ["default", "closure", "field", "#hidden", "Mock"]) {
    expect(app.read("a.test.ts")).toContain(`expect.fn("${name}")`);
  }
  for (const provider of ["v8", "istanbul"]) {
    const output = await app.pass(`vitest run --coverage.enabled --coverage.provider=${provider}`);
    expect(output).toContain("store.ts");
  }
});

test("jsdom and happy-dom record the same values", async ({ project }) => {
  const environments = ["jsdom", "happy-dom"];
  const app = project({
    "vitest.config.js": config(
      JSON.stringify({
        projects: environments.map((name) => ({
          extends: true,
          test: { name, environment: name },
        })),
      }),
    ),
    "a.test.ts": source`
      test("a", () => {
        document.body.innerHTML = '<form id="f" class="a"><input name="q" value="x"></form>';
        const form = document.querySelector("form");
        expect().equal(form);
        const values = [
          form.children,
          new FormData(form),
          new URL("http://localhost/"),
          new URLSearchParams("a=1"),
          new Headers({ B: "1", a: "2" }),
          new Uint8Array(1),
          Buffer.from("a"),
          new File(["a"], "a.txt"),
          new CustomEvent("save", { detail: 1 }),
          new DOMException("x", "AbortError"),
          new AbortController().signal,
          window,
        ];
        expect().equal(values);
        expectFile(values);
      });
    `,
  }).install(...environments);
  await app.pass("vitest run --update");

  expect(app.read("a.test.ts")).toContain(
    '<form class="a" id="f">\n      <input name="q" value="x" />',
  );
  await app.pass();
});

test("a value too deep for Vite to load is not written inline", async ({ project }) => {
  const file = source`
    let value = 0;
    for (let i = 0; i < 500; i++) value = new Map([["k", value]]);
    test("t", () => expect().equal(value));
  `;
  const app = project({ "a.test.ts": file });
  expect(await app.fail("vitest run --update")).toContain("Store it with expectFile()");
  expect(app.read("a.test.ts")).toBe(file);
});

test(
  "500 levels survive an update, inline and in a golden",
  { tags: "limits" },
  async ({ project }) => {
    const app = project({
      "vitest.config.js": config("{ testTimeout: 0 }"),
      "a.test.ts": source`
      class Box {}
      class Link extends Map {}
      function nest(wrap) {
        let value: unknown = Number(process.env.LEAF);
        for (let i = 0; i < 500; i++) value = wrap(value);
        return value;
      }
      const objects = nest((a) => ({ a }));
      const maps = nest((a) => new Map([["a", a]]));
      const worst = nest((a) => {
        const link = new Link([["a", a]]);
        return link.set("self", link);
      });
      test("objects", () => expect().equal(objects));
      test("instances", () => expect().equal(nest((a) => Object.assign(new Box(), { a }))));
      test("goldens", () => {
        for (const value of [worst, maps, objects]) expectFile(value);
      });
    `,
    });
    app.env.LEAF = "1";
    await app.pass("vitest run --update");
    app.env.LEAF = "2";
    const output = await app.fail();
    expect(output.match(/mismatch \(-want \+got\)\n(?! *\n| +×)/g), output).toHaveLength(3);
    await app.settle();
  },
);

test(
  "without Vitest and with a small heap, code is generated and the limits hold",
  { tags: "limits" },
  async ({ project }) => {
    const app = project({
      "route.js": "export class Route { describe() { return this.path; } }",
      "generate.js": text`
      import { writeFileSync } from "node:fs";
      import { equal } from "vitest-autogold/compare";
      import { importFrom, print, printModule } from "vitest-autogold/print";
      import { Route } from "./route.js";

      const home = Object.assign(new Route(), { path: "/" });
      home.parent = home;
      writeFileSync("routes.js", printModule({ home }, importFrom(Route, "./route.js")));
      const made = await import("./routes.js");
      const results = { module: made.home.parent.describe() };

      const nest = (depth, wrap, value = 0) => (depth ? nest(depth - 1, wrap, wrap(value)) : value);
      const exploding = () => nest(60, (a) => ({ left: a, right: a }));
      const link = (a) => {
        const map = new Map([["a", a]]);
        return map.set("self", map);
      };
      for (const [name, attempt] of Object.entries({
        deepest: () => print(nest(500, link), { standalone: true }).length > 0,
        largest: () => print(new Array(5_000_000).fill(0)).length > 0,
        tooDeep: () => print(nest(5000, (a) => [a])),
        tooLarge: () => print({ list: new Array(5_000_001).fill(0) }),
        sparse: () => print({ list: new Array(2 ** 32 - 1) }),
        exploding: () => print(exploding()),
        explodingText: () => print(Array(1000).fill("x".repeat(1e6))),
        explodingKeys: () => print(Array(1000).fill({ ["x".repeat(1e6)]: 1 })),
        compared: () => equal(exploding(), exploding()),
      })) {
        try {
          results[name] = attempt();
        } catch (error) {
          results[name] = error.name + ": " + error.message;
        }
      }
      console.log(JSON.stringify(results));
    `,
    })
      .remove("node_modules/vitest")
      .remove("node_modules/ts-morph");
    const { code, output } = await app.node(["--max-old-space-size=256", "generate.js"]);
    expect(code, output).toBe(0);
    const refusal = (problem: string) =>
      expect.stringMatching(`^PrintError: The value ${problem}.* Check a smaller part`);
    expect(JSON.parse(output)).toEqual({
      module: "/",
      deepest: true,
      largest: true,
      tooDeep: refusal("at \\[0\\].* more than 500 levels"),
      tooLarge: refusal("at list .*5 million nodes"),
      sparse: refusal("at list .*5 million nodes"),
      exploding: refusal("at left.*5 million nodes"),
      explodingText: refusal("at \\[200\\] .*200 million characters"),
      explodingKeys: refusal(".*"),
      compared: refusal("at left.*5 million nodes"),
    });
  },
);
