// `autogold fix`, on suites that have neither the plugin nor our import, unless a test says so.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { describe, expect, test as plainTest } from "vitest";
import { FIXED, LEFT, sideOf } from "./fix-cases.js";
import { source, test, text } from "./project.js";
import { sharedRun } from "./shared-run.js";
import { hasTerminal, inTerminal } from "./terminal.js";

const HEAD = 'import { assert, beforeEach, describe, expect, test, vi } from "vitest";\n';
const PLAIN = { "vitest.config.js": "export default { test: { globals: true, bail: 1 } };" };
const suite = (code) => ({ ...PLAIN, "a.test.ts": HEAD + code });

/** Each case gets a block of its own in one file, so that one worker runs them all. */
const block = (name, code) => `// ${name}\n{\n${code}}\n`;
const blocksOf = (file) => file.split(/^(?=\/\/ )/m);
const fileOf = (cases) => HEAD + sideOf(cases.map((one) => block(...one)).join(""), "old");

describe("it fixes", () => {
  const cases = Object.entries(FIXED);
  const run = sharedRun({ ...PLAIN, "a.test.ts": fileOf(cases) }, "autogold fix --yes");

  plainTest.for(cases)("%s", ([name, code]) => {
    const found = blocksOf(run.app.read("a.test.ts")).find((one) => one.startsWith(`// ${name}\n`));
    expect(found).toBe(block(name, sideOf(code, "new")));
  });

  plainTest("all of them in one command, after which a plain run passes", async () => {
    expect(run.code, run.output).toBe(0);
    await run.app.pass();
  });
});

describe("it leaves", () => {
  const cases = Object.entries(LEFT).map(([name, [code, reason]]) => [name, code, reason]);
  const run = sharedRun({ ...PLAIN, "a.test.ts": fileOf(cases) }, "autogold fix --yes");

  plainTest.for(cases)("%s", ([name, code, reason]) => {
    const file = run.app.read("a.test.ts");
    expect(blocksOf(file)).toContain(block(name, sideOf(code, "new")));
    const line = file.slice(0, file.indexOf("// left", file.indexOf(`// ${name}\n`))).split("\n");
    const entry = run.output
      .split("autogold: ")
      .find((one) => one.startsWith(`left a.test.ts:${line.length}\n`));
    expect(entry, run.output).toContain(reason);
  });

  plainTest("nothing else, and exits 1", () => {
    expect(run.output.match(/^autogold: left/gm)).toHaveLength(
      fileOf(cases).split("// left").length - 1,
    );
    expect(run.code).toBe(1);
  });
});

describe("in several projects and files", () => {
  const latin1 = Buffer.from(`${HEAD}test("caf\xe9", () => expect(1).toBe(2));\n`, "latin1");
  const windows = `\ufefftest('t', () => expect(['a']).toEqual([«|'a'»]));\r\n`;
  const helper = (name) =>
    `import { expect } from "vitest";\nexport const ${name} = (n) => expect(n).toBe(1);\n`;
  const editsItself = text`
    import { appendFileSync } from "node:fs";
    test("t", () => {
      appendFileSync(import.meta.filename, "// saved\n");
      expect(1).toBe(2);
    });
  `;
  const mixed = source`
    test("t", async () => {
      expect("a long value").toBe(«"old"|"a long value"»); expect({ n: «1|2» }).equal({ n: 2 });
      await Promise.resolve().then(() => expect(«1|2»).equal(2));
      await expect(Promise.resolve(3)).resolves.toBe(«1|3»);
      expectFile(4);
    });
  `;
  const marked = {
    "calls-helper.test.js": text`
      import { defines, sums as check } from "./sums.js";
      test("t", () => { check([1, 2], 3); check([2, 2], «3|4»); });
      defines(1, 1);
      defines(2, «1|2»);
    `,
    "node-assert.test.js": text`
      import assert, { deepStrictEqual } from "node:assert";
      import strict from "node:assert/strict";
      test("t", () => {
        assert.equal(1 + 1, «3|2», "a sum");
        assert.deepEqual({ a: "1", b: 2 }, { a: 1, b: «3|2» });
        deepStrictEqual([1], [«"1"|1»]);
        strict.deepEqual({ a: undefined }, «{}|{ a: undefined }»);
      });
    `,
    // The matchers act as jest-dom's do. Like chai-as-promised, the plugin takes each accessor for a property.
    "plugins.test.js": text`
      import { chai } from "vitest";
      const { prototype } = chai.Assertion;
      for (const [name, { get }] of Object.entries(Object.getOwnPropertyDescriptors(prototype)))
        if (get && /^to[A-Z]/.test(name)) chai.Assertion.overwriteProperty(name, (own) => function () { own.call(this); });
      expect.extend({
        toHaveTextContent: (node, text) => ({ pass: node.textContent.includes(text), message: () => "text" }),
        toHaveAttribute: (node, name, want) => ({ pass: node.getAttribute(name) === want, message: () => name }),
      });
      const node = (textContent) => ({ nodeType: 1, textContent, getAttribute: () => "/new" });
      test("t", () => {
        expect(2).toBe(«1|2»);
        expect(node("Send")).toHaveTextContent(«"Save"|"Send"»);
        expect(node("Your cart has 3 items, and is ready.")).toHaveTextContent("has «2|3» items");
        expect(node("")).toHaveAttribute("href", «"/old"|"/new"»);
      });
    `,
  };
  const guard =
    'import assert from "node:assert";\nexport const pay = (n) => assert.equal(n, 1);\n';
  const run = sharedRun(
    {
      ...Object.fromEntries(
        Object.entries(marked).map(([name, code]) => [name, sideOf(code, "old")]),
      ),
      "sums.js": text`
        export function sums(items, want) { expect(items[0] + items[1]).toBe(want); }
        export const defines = (n, want) => test("t", () => expect(n).toBe(want));
      `,
      "pay.js": guard,
      "pay.test.js": 'import { pay } from "./pay.js";\ntest("t", () => pay(2));\n',
      "vitest.config.js": `export default { test: { projects: [
        { test: { name: "one", globals: true, include: ["*.test.js"] } },
        { test: { name: "two", globals: true, include: ["windows.test.js"], pool: "threads" } },
      ] } };`,
      "latin1.test.js": latin1,
      "windows.test.js": sideOf(windows, "old"),
      "saved.test.js": editsItself,
      "mixed.test.js": sideOf(mixed, "old"),
      "own.js": helper("own"),
      "shared.js": helper("shared"),
      "passes.test.js": 'import { shared } from "./shared.js";\ntest("t", () => shared(1));\n',
      "fails.test.js": text`
        import { own } from "./own.js";
        import { shared } from "./shared.js";
        test("own", () => own(2));
        test("shared", () => shared(2));
      `,
    },
    "autogold fix --yes",
  );

  plainTest("a file that two projects run keeps its mark, its quotes and its line ends", () => {
    expect(run.app.read("windows.test.js")).toBe(sideOf(windows, "new"));
  });

  plainTest("our own snapshots are updated along with it", () => {
    expect(run.app.read("mixed.test.js")).toBe(sideOf(mixed, "new"));
    expect(run.app.read("testdata/mixed.test.js/t.golden")).toBe("4\n");
  });

  plainTest("a helper is edited, unless a test in another file passes by it", () => {
    expect(run.app.read("own.js")).toContain("toBe(2)");
    expect(run.app.read("shared.js")).toBe(helper("shared"));
    expect(run.output).toMatch(/left shared\.js:2\n.*Another test/);
  });

  plainTest.for(Object.keys(marked))("%s is fixed", (name) => {
    expect(run.app.read(name), run.output).toBe(sideOf(marked[name], "new"));
  });

  plainTest("Node's assert in the code under test is left", () => {
    expect(run.app.read("pay.js")).toBe(guard);
    expect(run.output).toMatch(/left pay\.js:2\n.*\n.*guard the code under test/);
  });

  plainTest("a file that is not UTF-8 is left", () => {
    expect(readFileSync(run.app.path("latin1.test.js"))).toEqual(latin1);
    expect(run.output).toMatch(/left latin1\.test\.js:2\n.*not UTF-8/);
  });

  plainTest("a file that was edited meanwhile is left", () => {
    expect(run.app.read("saved.test.js")).toBe(`${editsItself}// saved\n`);
    expect(run.output).toMatch(/left saved\.test\.js:4\n.*changed while the tests ran/);
  });
});

test("nothing is written unasked, and a dry run's diff applies", async ({ project }) => {
  const app = project(suite('test("t", () => (console.log("hi"), expect(41 + 1).toBe(7)));\n'));
  const before = app.stamp();
  expect(await app.fail("autogold fix")).toContain("To write them, add --yes.");
  const { code, stdout } = await app.run("autogold fix --dry-run");
  expect(code).toBe(0);
  expect(app.stamp()).toEqual(before);
  // The rounds ran the edited text, which must not be left in a cache.
  await app.fail();
  expect(stdout).toMatch(/^--- a\/a\.test\.ts\n/);
  expect(spawnSync("git", ["apply"], { cwd: app.root, input: stdout }).status).toBe(0);
  expect(await app.pass("autogold fix")).toBe(
    "autogold: 1 test passed, so there is nothing to fix.\n",
  );
});

test("a suite that cannot start gets one line", async ({ project }) => {
  const app = project(suite(""));
  expect(await app.fail("autogold fix nowhere")).toBe(
    'autogold: Vitest found no test files for "nowhere", so there is nothing to fix.\n',
  );
  expect(await app.fail("autogold fix --update")).toMatch(
    /^autogold: fix has no flag --update.*\n$/,
  );
  app.write({ "vitest.config.js": 'throw new Error("no database");' });
  expect(await app.fail("autogold fix")).toBe(
    "autogold: Vitest could not run the tests, so nothing was changed: no database\n",
  );
});

test.runIf(hasTerminal)(
  "a review asks by groups, and singly about a doubt",
  async ({ project }) => {
    const code = text`
    test("a", () => expect({ kind: "button" }).toEqual({ kind: «"btn"|"button"» }));
    test("b", () => expect(false).toBe(«true|false»));
    test("c", () => expect({ kind: "button" }).toMatchObject({ kind: «"btn"|"button"» }));
    test("d", () => expect(0).toBe(«141|0»));
    test("e", () => expect(null).toBe(1));
  `;
    const app = project(suite(sideOf(code, "old")));
    await inTerminal(app, "autogold fix", async (terminal) => {
      expect(await terminal.waitFor("accept these 2")).toContain("[1/4] a.test.ts:2 toEqual");
      terminal.press("A");
      await terminal.waitFor("[3/4] a.test.ts:3 toBe: this turns true into false");
      terminal.press("a");
      await terminal.waitFor("[4/4] a.test.ts:6 toBe: this writes null");
      terminal.press("\x03");
      expect(await terminal.exited).toBe(130);
    });
    expect(app.read("a.test.ts")).toBe(HEAD + sideOf(code, "new"));
  },
);
