// `--stabilize` in real runs. How samples are merged is tested in test/core/compare/samples.
import { describe, expect } from "vitest";
import { expectMessage, summaryAbout } from "./cases-in-one-project.js";
import { source, test, text } from "./project.js";
import { sharedRun } from "./shared-run.js";
import { hasTerminal, inTerminal } from "./terminal.js";

/** `round` counts the runs of the file, so that each case varies in a known way. */
const counting = (name: string, tests: string) => source`
  import { vi } from "vitest";
  import { approx, raw, unordered } from "vitest-autogold";
  import { appendFileSync, readFileSync } from "node:fs";
  appendFileSync("${name}.runs", "x");
  const round = readFileSync("${name}.runs").length;
  const id = (n = 0) => "9611257b-2600-4310-9d55-" + String(100 * round + n).padStart(12, "c");
  const turned = (items) => items.map((_, i) => items[(i + round) % items.length]);
  const BUG = process.env.BUG;
  ${tests}`;

const RESPONSE = text`
  const create = (bug) => ({
    headers: new Headers({ location: (bug === "route" ? "/people/" : "/users/") + id() }),
    user: { id: id(bug === "link" ? 1 : 0), at: bug === "time" ? "today" : new Date().toUTCString() },
    tookMs: bug === "type" ? null : round,
    tags: turned(bug === "item" ? ["a", "b"] : ["a", "b", "c"]),
    steady: "0a0a0a0a-2600-4310-9d55-c71441f3e26" + (bug === "id" ? 6 : 5),
  });
  test.each(["route", "link", "time", "type", "item", "id"])("inline %s", (bug) => {
    expect().equal(create(BUG && bug));
  });
  test.each(["route", "link", "time", "type", "item", "id"])("golden %s", (bug) => {
    expectFile(create(BUG && bug), { name: "response" });
  });
`;

/** Each is a test's body before and after. */
const EDITS = {
  "keeps comments, variables and matchers": [
    `expect({ id: id(), /* why */ ms: 0, name: expect.stringMatching(/J/) }).equal({ id: id(), ms: round, name: "J" + round })`,
    `expect({ id: id(), /* why */ ms: expect.any(Number), name: expect.stringMatching(/J/) })`,
  ],
  "leaves exact what a rule accepts": [
    `expect().equal([1 + round / 1000, id(), turned([1, 2])], approx({ margin: 0.1 }), unordered("2"))`,
    `expect([1.001, expect.some("uuid"), [2, 1]])`,
  ],
  "counts a pass before a mismatch as a sample": [
    `expect({ n: 1, k: 0 }).equal({ n: round, k: 0 })`,
    `expect({ n: expect.any(Number), k: 0 })`,
  ],
  "counts a pass after a mismatch as a sample": [
    `expect({ n: 2, k: 1 }).equal({ n: round, k: 1 })`,
    `expect({ n: expect.any(Number), k: 1 })`,
  ],
  "widens a placeholder that is too narrow": [
    `expect(expect.some("number")).equal(["ab1", "12", "f0e"][round % 3])`,
    `expect(expect.some("hex"))`,
  ],
  "replaces ids that are keys": [
    `expect({ old: 1 }).equal({ [id()]: 1 })`,
    `expect({ [expect.some("uuid")]: 1 })`,
  ],
  "updates a value that is only stale": [`expect("old").equal("new")`, `expect("new")`],
  "leaves a mismatch that its test catches": [
    `expect(() => expect(-1).equal(round)).toThrow()`,
    `expect(-1)`,
  ],
  "writes inside objectContaining": [
    `expect(expect.objectContaining({ id: "x" })).equal({ id: id(), z: 1 })`,
    `expect(expect.objectContaining({ id: expect.some("uuid") }))`,
  ],
  "writes inside arrayContaining": [
    `expect(expect.arrayContaining(["x"])).equal([id()])`,
    `expect(expect.arrayContaining([expect.some("uuid")]))`,
  ],
};

describe("values that placeholders can spell", () => {
  const edits = Object.entries(EDITS).map(
    ([name, [code]]) => `test("${name}", () => {\n  ${code};\n});`,
  );
  const run = sharedRun(
    {
      "response.test.js": counting("response", RESPONSE),
      "edits.test.js": counting("edits", edits.join("\n")),
      "passing.test.js": counting("passing", 'test("t", () => expect(1).equal(1));'),
      "pid.test.js": source`test("t", () => expectFile({ pid: 1, at: Date.now() }));`,
      "waiting.test.js": counting(
        "waiting",
        text`
          let done = 0;
          test("waits", async () => {
            let state = "loading";
            setTimeout(() => (state = "done " + id()));
            await vi.waitFor(() => expect().equal(state), { timeout: 200, interval: 5 });
            done++;
          });
          test("follows", () => expect().equal({ done }));
        `,
      ),
    },
    "vitest run -- --stabilize",
  );

  test("exits 0, and runs only the files that need it, three times", () => {
    expect(run.code, run.output).toBe(0);
    expect(["response", "passing"].map((name) => run.app.read(`${name}.runs`))).toEqual([
      "xxx",
      "x",
    ]);
  });

  test("writes the narrowest placeholders", () =>
    expectMessage(run.app.read("testdata/response.test.js/@response.golden")));

  test("lists each kind of placeholder, and where it is", () =>
    expectMessage(/autogold: \d+ placeholders[^]*?\n\n/.exec(run.output)?.[0] ?? run.output));

  test("warns of a process id that stays exact", () =>
    expectMessage(summaryAbout(run.output, "testdata/pid")));

  test.for(Object.entries(EDITS))("%s", ([, [, after]]) => {
    expect(run.app.read("edits.test.js")).toContain(`${after}.equal(`);
  });

  test("takes no sample from an early try of waitFor", () => {
    expect(run.app.read("waiting.test.js")).toContain('expect(`done ${expect.some("uuid")}`)');
  });

  test("takes no sample from the state that a test left when it was cut short", () => {
    expect(run.app.read("waiting.test.js")).toContain("expect({ done: 1 })");
  });

  test("the result passes, and each real change fails it, inline and in a golden", async () => {
    await run.app.pass();
    run.app.env.BUG = "1";
    const output = await run.app.fail("vitest run response");
    expect(output).toMatch(/Tests +12 failed \(12\)/);
    expect(output).toMatch(/uuid 1 was "9611257b-[\w-]+" at headers.location, but here it is/);
  });
});

describe("values that no placeholder can spell", () => {
  const CASES = {
    members: `expect().equal({ users: [1, 2].map(() => ({ tags: Array(round).fill(0), v: round % 2 ? null : 1 })) })`,
    json: `expectFile({ id: id(), rows: [{ ms: round }], tags: turned(["a", "b"]) }, { ext: "json" })`,
    raw: `expectFile(raw(id() + " " + new Date(round * 1000).toUTCString() + ": 3 files in " + round + "ms"))`,
    bytes: `expectFile(raw(Uint8Array.of(round)))`,
    rows: `for (const n of [1, 2]) expect().equal({ n, id: id() })`,
  };
  const files = Object.fromEntries(
    Object.entries(CASES).map(([name, code]) => [
      `${name}.test.js`,
      counting(name, `test("t", () => { ${code} });`),
    ]),
  );
  const run = sharedRun(files, "autogold run --stabilize=2");

  test("are left as they were, and the run exits 1", () => {
    expect(run.code).toBe(1);
    expect(run.app.list()).toEqual([]);
    for (const [name, content] of Object.entries(files)) expect(run.app.read(name)).toBe(content);
  });

  test.for(Object.keys(CASES))("%s", (name) =>
    expectMessage(
      summaryAbout(run.output, `${name}.test.js:`) || summaryAbout(run.output, `testdata/${name}`),
    ),
  );
});

test("a failure and an update name the flag where an id differs from an id", async ({
  project,
}) => {
  const app = project({
    "a.test.js": source`
      test("id", () => expect({ id: "9f3a1c04be77" }).equal({ id: "d2d019aa77be" }));
      test("word", () => expect({ id: "something" }).equal({ id: "otherwise" }));
    `,
  });
  for (const output of [await app.fail(), await app.pass("vitest run --update")])
    expect(output.match(/.*--stabilize/g)).toEqual([
      expect.stringMatching(/value at id \w+ one id in place of another/),
    ]);
});

describe.runIf(hasTerminal)("at a terminal", () => {
  const FILES = {
    "a.test.js": source`
      test("t", () => {
        expect({ ms: -1 }).equal({ ms: performance.now() });
        expect().equal(crypto.randomUUID());
      });
    `,
  };

  test("a review shows the placeholders, and writes and lists only the accepted ones", async ({
    project,
  }) => {
    const app = project(FILES);
    await inTerminal(app, "vitest run -- --stabilize --review", async (terminal) => {
      expect(await terminal.waitFor("q quit")).toContain("ms: expect.any(Number)");
      terminal.press("r");
      expect(await terminal.waitFor("q quit")).toContain('+ expect.some("uuid")');
      terminal.press("a");
      expect(await terminal.exited).toBe(1);
      expect(terminal.output).toContain("1 placeholder written");
    });
    expect(app.read("a.test.js")).toBe(
      FILES["a.test.js"].replace("expect()", 'expect(expect.some("uuid"))'),
    );
  });

  test("watch mode takes the variable, and the rerun after the write passes", async ({
    project,
  }) => {
    const app = project(FILES);
    app.env.AUTOGOLD_STABILIZE = "1";
    await inTerminal(app, "vitest", async (terminal) => {
      await terminal.waitFor("2 placeholders written");
      await terminal.waitFor("RERUN");
      expect(await terminal.waitFor("for file changes")).toMatch(/Tests +1 passed/);
    });
  });
});
