// What a test file loads of the package, and that the parts which load late work wherever tests run.
import { expect } from "vitest";
import { config, source, test, text } from "./project.js";

/** A setup file that writes down the package's scripts, as V8 knows them when a test file ends. */
const LIST_SCRIPTS = text`
  import { writeFileSync } from "node:fs";
  import { Session } from "node:inspector";
  import { afterAll, expect } from "vitest";
  afterAll(() => {
    const [session, names] = [new Session(), []];
    session.connect();
    session.on("Debugger.scriptParsed", ({ params }) => names.push(...(/(?<=autogold\/dist\/).*/.exec(params.url) ?? [])));
    session.post("Debugger.enable");
    session.disconnect();
    writeFileSync(expect.getState().testPath + ".loaded", names.sort().join(" "));
  });
`;

test("a passing file loads no code for failures, updates or printing", async ({ project }) => {
  const app = project({
    "vitest.config.js": config('{ setupFiles: "./list.js" }'),
    "list.js": LIST_SCRIPTS,
    "plain.test.js": source`test("t", () => { expect({ a: [1] }).equal({ a: [1] }); expectFile(1); });`,
    "testdata/plain.test.js/t.golden": "1\n",
    "matcher.test.js": source`test("t", () => expect([expect.any(Number)]).equal([1]));`,
    "failing.test.js": source`test.fails("t", () => expect(1).equal(2));`,
  });
  await app.pass();
  expect(app.read("plain.test.js.loaded")).toBe("core.js index.js worker.js");
  expect(app.read("matcher.test.js.loaded")).toBe(
    "align-code.js core.js index.js walk-code.js walk.js worker.js",
  );
  expect(app.read("failing.test.js.loaded")).toContain("mismatch.js");
});

test("the late parts share the package's classes, however it was loaded", async ({ project }) => {
  const ways = ["", 'pool: "vmThreads"', 'server: { deps: { inline: ["vitest-autogold"] } }'];
  const projects = ways.map((way, i) => `{ test: { name: "p${i}", ${way} } }`);
  await project({
    "vitest.config.js": config(`{ projects: [${projects}] }`),
    "a.test.js": source`
      import fs from "node:fs";
      import { vi } from "vitest";
      import { diff, print, PrintError, transformer } from "vitest-autogold";
      test("t", () => {
        const read = vi.spyOn(fs, "readFileSync").mockReturnValue("");
        expect([expect.fn("f")]).equal([function f() {}]);
        expect(() => expect(1).equal(2)).toThrow("+ 2");
        expect(diff("0", 0, transformer((n) => n === 0, String))).toBe("");
        expect(print(new Map([[1, 2]]))).toBe("new Map([[1, 2]])");
        expect(() => print(new Response("unread"))).toThrow(PrintError);
        expect(read).not.toHaveBeenCalled();
        read.mockRestore();
      });
    `,
  }).pass();
});

test("/compare and /print can be required, with no Vitest installed", async ({ project }) => {
  const app = project({
    "main.cjs": text`
      const { diff } = require("vitest-autogold/compare");
      const { print } = require("vitest-autogold/print");
      console.log(print(diff(1, 1)));
    `,
  }).remove("node_modules/vitest");
  expect((await app.node(["main.cjs"])).output).toBe('""\n');
});
