// A golden whose name ends in .json, in real runs.
import { describe, expect } from "vitest";
import { casesInOneProject, expectMessage, summaryAbout } from "./cases-in-one-project.js";
import { config, source, test } from "./project.js";

describe("a .json golden", () => {
  const updated = casesInOneProject(
    { "vitest.config.js": config("{ isolate: false }") },
    async (app) => {
      const output = await app.pass("vitest run --update");
      await app.pass();
      return { output };
    },
  );
  let count = 0;
  /** One test that checks `args` against a golden of its own, which may hold `old` at first. */
  function golden(title, args, old, check) {
    const name = `g${count++}`;
    const files = {
      [`${name}.test.js`]: source`
        import { ignore, raw } from "vitest-autogold";
        test("t", () => expectFile(${args}, { file: "./${name}.json" }));
      `,
      ...(old === undefined ? {} : { [`${name}.json`]: old }),
    };
    updated(title, files, ({ app, output }) =>
      check(app.read(`${name}.json`), summaryAbout(output, `${name}.json`).replace(name, "out")),
    );
  }

  // The title, the arguments, the golden before, and the golden after.
  for (const [title, args, old, fresh] of [
    [
      "is JSON, with sorted keys",
      '{ b: "x\\ny", a: [1, null, {}] }',
      undefined,
      '{\n  "a": [\n    1,\n    null,\n    {}\n  ],\n  "b": "x\\ny"\n}\n',
    ],
    ["may be null", "null", undefined, "null\n"],
    ["keeps a key __proto__", '{ ["__proto__"]: 1 }', undefined, '{\n  "__proto__": 1\n}\n'],
    [
      "is left as it is formatted while it passes",
      "{ a: 1, b: 2 }",
      '{"b":2,\t"a":1}',
      '{"b":2,\t"a":1}',
    ],
    ["that is source text is left while it passes", "{ a: 1 }", "{ a: 1 }\n", "{ a: 1 }\n"],
    ["that is source text becomes JSON when it changes", "[2]", "[1,]\n", "[\n  2\n]\n"],
    ["keeps its line endings", "[2]", "[\r\n  1\r\n]\r\n", "[\r\n  2\r\n]\r\n"],
    [
      "holds plain text for an ignored part",
      '{ id: Math.random() }, ignore("id")',
      undefined,
      '{\n  "id": "<ignored>"\n}\n',
    ],
    ["holds raw text as it is", 'raw("{ not json")', undefined, "{ not json"],
  ]) {
    golden(title, args, old, (content, warning) => expect([content, warning]).toEqual([fresh, ""]));
  }

  golden(
    "is source text, with a warning, for a date",
    "{ at: [new Date(0)] }",
    undefined,
    (content, warning) => {
      expect(content).toBe('{ at: [new Date("1970-01-01T00:00:00.000Z")] }\n');
      expectMessage(warning);
    },
  );

  golden(
    "is source text, with a warning, for a path under the root",
    '{ at: expect.path("a") }',
    undefined,
    (content, warning) => {
      expect(content).toBe('{ at: expect.path("a") }\n');
      expectMessage(warning);
    },
  );

  for (const value of [
    "undefined",
    "NaN",
    "-0",
    "1n",
    "[, 1]",
    "new Map()",
    "new (class A {})()",
    "Object.create(null)",
    "{ [Symbol.for('k')]: 1 }",
    "Object.assign([], { b: 1 })",
  ]) {
    golden(`warns of ${value}`, `{ a: ${value} }`, undefined, (_, warning) => {
      expect(warning).toMatch(/The value at a\S* is .*, which JSON cannot hold/);
    });
  }

  updated(
    "may be named by ext",
    { "ext.test.js": source`test("t", () => expectFile({ a: 1 }, { ext: "json" }));` },
    ({ app }) => expect(app.read("testdata/ext.test.js/t.golden.json")).toBe('{\n  "a": 1\n}\n'),
  );
});

test("the project's formatter lays out a JSON golden, but may not change its value", async ({
  project,
}) => {
  const app = project({
    ".prettierignore": "ignored.json",
    "a.test.js": source`
      import { raw } from "vitest-autogold";
      test("t", () => {
        for (const file of ["./kit.json", "./ignored.json"]) expectFile(["a", "b"], { file });
        expectFile(raw("[1,2]"), { file: "./raw.json" });
      });
    `,
  }).install("prettier");
  const OURS = '[\n  "a",\n  "b"\n]\n';
  await app.pass("vitest run --update");
  expect(["kit", "ignored", "raw"].map((name) => app.read(`${name}.json`))).toEqual([
    '["a", "b"]\n',
    OURS,
    "[1,2]",
  ]);

  const plugin = 'autogold({ format: (code) => code.replace("a", "A") })';
  app.remove("kit.json").write({ "vitest.config.js": config("{}", plugin) });
  expect(await app.pass("vitest run --update")).toMatch(
    /warning about kit.json\n.* changes a value/,
  );
  expect(app.read("kit.json")).toBe(OURS);
});
