import * as fs from "node:fs";
import { expect } from "vitest";
import { config, source, test } from "./project.js";

test("names goldens by title, whatever runs and in whatever order", async ({ project }) => {
  const app = project({
    "test/a.test.ts": source`
      describe("admin", () => {
        test("loads", () => [1, 2].forEach((n) => expectFile(n)));
        test("loads", () => expectFile(3));
      });
      describe("guest", () => test("loads", () => expectFile(4)));
      describe("guest", () => test("loads", () => expectFile(5)));
      describe("..", () => test("../../x", () => expectFile(6)));
      describe("node_modules", () => test("CON", () => expectFile(7)));
      test.each(["a:b", "a/b", "A B", "y".repeat(300)])("%s", (title) => expectFile(title));
      for (const delay of [30, 1]) {
        test.concurrent("waits " + delay, async () => {
          await new Promise((done) => setTimeout(done, process.env.REVERSED ? 31 - delay : delay));
          expectFile(delay);
        });
      }
    `,
    "b.test.ts": source`describe("guest", () => test("loads", () => expectFile(8)));`,
  });
  await app.pass("vitest run --update");
  expect(app.list().map((name) => name.replace(/~\w{8}/, "~hash"))).toEqual([
    "b.test.ts/guest/loads.golden",
    "test/a.test.ts/A_B~hash.golden",
    "test/a.test.ts/_/x.golden",
    "test/a.test.ts/a_b~hash.golden",
    "test/a.test.ts/a_b~hash.golden",
    "test/a.test.ts/admin/loads.golden",
    "test/a.test.ts/admin/loads@2.golden",
    "test/a.test.ts/admin/loads~2.golden",
    "test/a.test.ts/guest/loads.golden",
    "test/a.test.ts/guest~2/loads.golden",
    "test/a.test.ts/node_modules_/CON_.golden",
    "test/a.test.ts/waits_1.golden",
    "test/a.test.ts/waits_30.golden",
    `test/a.test.ts/${"y".repeat(80)}~hash.golden`,
  ]);
  app.env = { REVERSED: "1" };
  await app.pass("vitest run --sequence.shuffle --sequence.seed=3 -- --fail-on-unused");
  expect(await app.pass("vitest run a.test -t a:b")).toContain("1 passed");
});

test("stores raw text and bytes, by name, dir and ext", async ({ project }) => {
  const app = project({
    "vitest.config.js": config("{}", 'autogold({ dir: "test/goldens/" })'),
    "a.test.ts": source`
      import { expect as check } from "vitest";
      import { raw } from "vitest-autogold";
      test("page", () => {
        expectFile(raw("<p>\n é </p>"), { ext: "html" });
        expectFile(raw(""));
        expectFile(raw("a\r\nb\n"), { ext: ".http" });
        const bytes = new Uint8Array([9, 0, 13, 10, 255]);
        expectFile(raw(bytes.subarray(1)), { name: "logo", ext: "png" });
        bytes.fill(0);
      });
      test.each([1, 2])("shares %i", () => expectFile(null, { name: "../shared" }));
      test("elsewhere", () => {
        expectFile(1, { dir: "fixtures" });
        expectFile(2, { dir: "fixtures\\named/", name: "two" });
        check(() => expectFile(3, { dir: "test/goldens/b.test.ts", name: "x" })).toThrow(/--clean could/);
        check(() => raw(3)).toThrow(/takes a string or bytes/);
        check(() => expectFile(raw("\ud800"))).toThrow(/lone surrogate/);
      });
    `,
  });
  await app.settle();
  const contents = (folder: string) =>
    app
      .list(folder)
      .map((name) => [name, fs.readFileSync(app.path(`${folder}/${name}`), "latin1")]);
  expect(contents("test/goldens/a.test.ts")).toEqual([
    ["@logo.golden.png", "\0\r\n\xff"],
    ["@shared.golden", "null\n"],
    ["page.golden.html", "<p>\n \xc3\xa9 </p>"],
    ["page@2.golden", ""],
    ["page@3.golden.http", "a\r\nb\n"],
  ]);
  expect(contents("fixtures")).toEqual([
    ["a.test.ts/elsewhere.golden", "1\n"],
    ["named/two.golden", "2\n"],
  ]);
});

const PRINTED = "{\n  text: expect.text`\n    é\n    b\n  `,\n}\n";
const crlf = (content: string) => content.replaceAll("\n", "\r\n");
const utf16 = (content: string) => Buffer.from(content, "utf16le");
const VALUE = String.raw`{ text: "é\nb" }`;
const TEXT = String.raw`raw("é\nb\n")`;

/** For each title: the golden, the arguments of `expectFile`, and what the failure says, if any. */
const SAVED: Record<string, [string | Uint8Array, string, RegExp?]> = {
  crlf: [crlf(PRINTED), VALUE],
  bom: [`\ufeff${PRINTED}`, VALUE],
  powershell: [utf16(`\ufeff${crlf(PRINTED)}`), VALUE],
  big_endian: [utf16(`\ufeff${PRINTED}`).swap16(), VALUE],
  layout: [String.raw`{'text':'é\nb' /* why */}`, VALUE],
  raw_crlf: ["é\r\nb\r\n", TEXT],
  latin1: [Buffer.from(PRINTED, "latin1"), VALUE, /latin1.golden is in a legacy code page/],
  unmarked: [utf16(PRINTED), VALUE, /is in UTF-16 or UTF-32 with no byte-order mark/],
  empty: ["", VALUE, /empty.golden:1: /],
  merged: ["{\n<<<<<<< HEAD\n  a: 1,\n=======\n>>>>>>> b\n}\n", VALUE, /merged.golden:2: .*merge/],
  code: ["process.exit(7)\n", VALUE, /code.golden:1: /],
  stale_crlf: [crlf(PRINTED.replace("b", "c")), VALUE, /- .*c.*\n\+ .*b/],
  raw_bom: ["\ufeffé\nb\n", TEXT, /starts with a byte-order mark/],
  raw_utf16: [utf16("\ufeffé\nb\n"), TEXT, /is in UTF-16LE/],
  raw_unmarked: [utf16("a"), 'raw("a")', /is in UTF-16 or UTF-32/],
  raw_stale_crlf: ["é\r\nc\r\n", TEXT, /\n- c\n\+ b\n/],
  raw_newline: ["é\nb", TEXT, /no newline at the end/],
  raw_lost_cr: ["a\n", String.raw`raw("a\r\n")`, /\+ a\\r/],
  bytes: ["a\r\n", "raw(Buffer.from([97, 10]))", /- 0{8} {2}61 0d 0a.*\n\+ 0{8} {2}61 0a/],
};

test("reads goldens as checkouts and editors leave them, or says why not", async ({ project }) => {
  const rows = Object.entries(SAVED);
  const golden = (title: string) => `testdata/a.test.ts/${title}.golden`;
  const app = project({
    ...Object.fromEntries(rows.map(([title, [content]]) => [golden(title), content])),
    "a.test.ts": source`
      import { raw } from "vitest-autogold";
      ${rows.map(([title, [, got]]) => `test("${title}", () => expectFile(${got}));`).join("\n")}
    `,
  });
  await app.fail("vitest run --reporter=json --outputFile=report.json");
  const results = JSON.parse(app.read("report.json")).testResults[0].assertionResults;
  await app.settle();
  rows.forEach(([title, [content, , message]], i) => {
    expect(results[i].failureMessages.join(), title).toMatch(message ?? /^$/);
    const isUntouched = fs.readFileSync(app.path(golden(title))).equals(Buffer.from(content));
    expect(isUntouched, title).toBe(!message);
  });
  expect(app.read(golden("merged"))).toBe(PRINTED);
  expect(app.read(golden("stale_crlf"))).toBe(crlf(PRINTED));
  expect(app.read(golden("raw_stale_crlf"))).toBe("é\r\nb\r\n");
});

test("an update keeps what the rules accept", async ({ project }) => {
  const app = project({
    "testdata/a.test.ts/rules.golden": '{ mean: 1.5, name: "old", tags: ["b", "a"] }\n',
    "a.test.ts": source`
      import { approx, ignore, raw, scrub, unordered } from "vitest-autogold";
      test("rules", () => {
        const got = { id: Math.random(), mean: 1.5 + Math.random() / 100, name: "new", tags: ["a", "b"] };
        expectFile(got, ignore("id"), approx({ margin: 0.1 }), unordered("tags"));
        expectFile({ id: Math.random() }, ignore("id"));
        expectFile(raw("pid " + process.pid), scrub(/\d+/g, "N"));
      });
    `,
  });
  await app.settle();
  expect(app.read("testdata/a.test.ts/rules.golden")).toContain(
    'mean: 1.5, name: "new", tags: ["b", "a"] }',
  );
  expect(app.read("testdata/a.test.ts/rules@2.golden")).toBe("{ id: expect.ignored() }\n");
  expect(app.read("testdata/a.test.ts/rules@3.golden")).toBe("pid N");
});

test("is not misled by a mocked fs, fake timers or chdir", async ({ project }) => {
  const app = project({
    "elsewhere/keep": "",
    "a.test.ts": source`
      import { vi } from "vitest";
      vi.mock("node:fs");
      vi.mock("node:path");
      test("mocks", () => {
        const fs = process.getBuiltinModule("node:fs");
        for (const name of ["readFileSync", "openSync", "readSync", "existsSync"])
          vi.spyOn(fs, name).mockImplementation(() => { throw new Error("mocked"); });
        vi.useFakeTimers({ now: 0 });
        process.chdir("elsewhere");
        try {
          expectFile(new Date());
        } finally {
          vi.restoreAllMocks();
        }
      });
      test("resets modules", async () => {
        expectFile(1);
        vi.resetModules();
        (await import("vitest-autogold")).expectFile(2);
      });
    `,
  });
  await app.settle();
  expect(app.list("testdata/a.test.ts")).toEqual([
    "mocks.golden",
    "resets_modules.golden",
    "resets_modules@2.golden",
  ]);
  expect(app.list("elsewhere")).toEqual(["keep"]);
});

test("names concurrent tests' goldens in every pool, isolated or not", async ({ project }) => {
  const file = source`
    test.concurrent.for([20, 1])("waits %i", async (delay) => {
      await new Promise((done) => setTimeout(done, delay));
      expectFile({ delay });
    });
  `;
  const projects = [{ pool: "threads" }, { pool: "vmThreads" }, { isolate: false }].map(
    (options, i) => ({ test: { name: `p${i}`, ...options } }),
  );
  const app = project({
    "vitest.config.js": config(JSON.stringify({ maxWorkers: 1, projects })),
    "a.test.ts": file,
    "b.test.ts": file,
  });
  expect(await app.pass("vitest run --update")).toContain("4 goldens created");
  expect(app.read("testdata/b.test.ts/waits_20.golden")).toBe("{ delay: 20 }\n");
});

test("writes what it can, and says what it left alone", async ({ project }) => {
  const app = project({
    "testdata/a.test.ts/read-only.golden": "0\n",
    "testdata/a.test.ts/edited.golden": "0\n",
    "testdata/a.test.ts/@passing.golden": "1\n",
    "testdata/a.test.ts/folder.golden/keep": "",
    "store/linked": "0\n",
    "a.test.ts": source`
      import { writeFileSync } from "node:fs";
      test.each(["read-only", "linked", "dangling", "folder"])("%s", () => expectFile(1));
      test.each([1, 2])("gives %i", (n) => {
        expectFile(n, { name: "differing" });
        expectFile(n, { name: "passing" });
      });
      test.each(["Case", "case"])("%s", (name) => expectFile(1, { name }));
      test("edited", () => {
        expectFile(1);
        writeFileSync("testdata/a.test.ts/edited.golden", "2\n");
      });
      test("dependency", () => expectFile(1, { dir: "node_modules/x" }));
      test.fails("meant to fail", () => expectFile(1));
      let tries = 0;
      test("retried", { retry: 1 }, () => {
        expectFile(++tries);
        if (tries === 1) throw new Error("again");
      });
    `,
  });
  const golden = (name: string) => `testdata/a.test.ts/${name}.golden`;
  fs.chmodSync(app.path(golden("read-only")), 0o444);
  fs.chmodSync(app.path("store/linked"), 0o640);
  for (const name of ["linked", "dangling"])
    fs.symlinkSync(`../../store/${name}`, app.path(golden(name)));

  const output = await app.fail("vitest run --update");
  expect(output).toMatch(/read-only.golden\n.*is read-only/);
  expect(output).toMatch(/edited.golden\n.*changed while the tests ran/);
  expect(output).toMatch(/@differing.golden\n.*Conflict.*\n.*gives 1:\n +1\n.*gives 2:\n +2/);
  expect(output).toMatch(/@passing.golden\n.*Conflict/);
  expect(output).toMatch(/@Case.golden\n.*@case.golden differ only in case/);
  expect(output).toMatch(/dependency.golden\n.*inside node_modules/);
  expect(output).toMatch(/folder.golden cannot be opened/);
  const kept = { "read-only": 0, edited: 2, "@passing": 1, linked: 1, dangling: 1, retried: 2 };
  for (const [name, value] of Object.entries(kept))
    expect(app.read(golden(name)), name).toBe(`${value}\n`);
  expect(app.list()).toHaveLength(Object.keys(kept).length + 1);
  expect(app.list("store")).toEqual(["dangling", "linked"]);
  expect(fs.statSync(app.path("store/linked")).mode & 0o777).toBe(0o640);
});

test("a process killed in mid-write leaves each file wholly old or new", async ({ project }) => {
  const app = project({
    "die.js": `
      import fs from "node:fs";
      import { syncBuiltinESMExports } from "node:module";
      const { writeFileSync } = fs;
      fs.writeFileSync = (file, content, ...rest) => {
        if (String(content) !== '"new b"\\n') return writeFileSync(file, content, ...rest);
        writeFileSync(file, '"ne');
        process.kill(process.pid, "SIGKILL");
      };
      syncBuiltinESMExports();
    `,
    "testdata/a.test.ts/a.golden": '"old a"\n',
    "testdata/a.test.ts/b.golden": '"old b"\n',
    "a.test.ts": source`test.each(["a", "b"])("%s", (name) => expectFile("new " + name));`,
  });
  const killed = await app.node(["--import=./die.js", ...app.argv("vitest run -u --pool=threads")]);
  expect(killed.code).toBeNull();
  expect(app.read("testdata/a.test.ts/a.golden")).toBe('"new a"\n');
  expect(app.read("testdata/a.test.ts/b.golden")).toBe('"old b"\n');
  expect(await app.pass("vitest run --update")).toContain("1 golden updated");
});
