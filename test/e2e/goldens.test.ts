import * as fs from "node:fs";
import { describe, expect } from "vitest";
import {
  casesInOneProject,
  expectMessage,
  summaryAbout,
  testsInReport,
} from "./cases-in-one-project.js";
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

/** For each title: the golden, the arguments of `expectFile`, and if that fails, the golden after an update. */
const SAVED: Record<string, [string | Uint8Array, string, string?]> = {
  crlf: [crlf(PRINTED), VALUE],
  bom: [`\ufeff${PRINTED}`, VALUE],
  powershell: [utf16(`\ufeff${crlf(PRINTED)}`), VALUE],
  big_endian: [utf16(`\ufeff${PRINTED}`).swap16(), VALUE],
  layout: [String.raw`{'text':'é\nb' /* why */}`, VALUE],
  raw_crlf: ["é\r\nb\r\n", TEXT],
  latin1: [Buffer.from(PRINTED, "latin1"), VALUE, PRINTED],
  unmarked: [utf16(PRINTED), VALUE, PRINTED],
  empty: ["", VALUE, PRINTED],
  merged: ["{\n<<<<<<< HEAD\n  a: 1,\n=======\n>>>>>>> b\n}\n", VALUE, PRINTED],
  code: ["process.exit(7)\n", VALUE, PRINTED],
  stale_crlf: [crlf(PRINTED.replace("b", "c")), VALUE, crlf(PRINTED)],
  raw_bom: ["\ufeffé\nb\n", TEXT, "é\nb\n"],
  raw_utf16: [utf16("\ufeffé\nb\n"), TEXT, "é\nb\n"],
  raw_unmarked: [utf16("a"), 'raw("a")', "a"],
  raw_stale_crlf: ["é\r\nc\r\n", TEXT, "é\r\nb\r\n"],
  raw_newline: ["é\nb", TEXT, "é\nb\n"],
  raw_lost_cr: ["a\n", String.raw`raw("a\r\n")`, "a\r\n"],
  bytes: ["a\r\n", "raw(Buffer.from([97, 10]))", "a\n"],
};

describe("a golden as checkouts and editors leave it", () => {
  const saved = casesInOneProject(
    {
      "a.test.ts": source`
        import { raw } from "vitest-autogold";
        ${Object.entries(SAVED)
          .map(([title, [, got]]) => `test("${title}", () => expectFile(${got}));`)
          .join("\n")}
      `,
    },
    async (app) => {
      await app.fail("vitest run --reporter=json --outputFile=report.json");
      await app.settle();
      return { tests: testsInReport(app.read("report.json")) };
    },
  );
  for (const [title, [content, , updated]] of Object.entries(SAVED)) {
    const golden = `testdata/a.test.ts/${title}.golden`;
    const outcome = updated === undefined ? "passes" : "says why it fails, and is updated";
    saved(`${title} ${outcome}`, { [golden]: content }, ({ app, tests }) => {
      if (updated === undefined) expect(tests[title].status).toBe("passed");
      else expectMessage(tests[title].message);
      expect(fs.readFileSync(app.path(golden))).toEqual(Buffer.from(updated ?? content));
    });
  }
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

describe("an update that cannot write every golden", () => {
  const golden = (name: string) => `testdata/a.test.ts/${name}.golden`;
  const updated = casesInOneProject(
    {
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
          expectFile(2);
          if (++tries === 1) throw new Error("again");
        });
      `,
    },
    async (app) => {
      fs.chmodSync(app.path(golden("read-only")), 0o444);
      fs.chmodSync(app.path("store/linked"), 0o640);
      for (const name of ["linked", "dangling"])
        fs.symlinkSync(`../../store/${name}`, app.path(golden(name)));
      return { output: await app.fail("vitest run --update") };
    },
  );

  // The title, the golden, and what it holds before and after the run, if it exists.
  for (const [title, path, before, after] of [
    ["leaves one that is read-only", golden("read-only"), "0\n", "0\n"],
    ["leaves one that was edited meanwhile", golden("edited"), "0\n", "2\n"],
    ["creates none for two different values", golden("@differing")],
    ["leaves one that another test passes with", golden("@passing"), "1\n", "1\n"],
    ["creates no two that differ only in case", golden("@Case")],
    ["creates none in node_modules", "node_modules/x/a.test.ts/dependency.golden"],
  ]) {
    updated(title, before ? { [path]: before } : {}, ({ app, output }) => {
      expectMessage(summaryAbout(output, path));
      expect(fs.existsSync(app.path(path)) ? app.read(path) : undefined).toBe(after);
    });
  }

  updated(
    "fails the test whose golden is a folder",
    { [`${golden("folder")}/keep`]: "" },
    ({ output }) => {
      expect(output).toContain("folder.golden cannot be opened");
    },
  );

  updated("writes through a link, with the file's mode", { "store/linked": "0\n" }, ({ app }) => {
    expect(app.read("store/linked")).toBe("1\n");
    expect(fs.statSync(app.path("store/linked")).mode & 0o777).toBe(0o640);
  });

  updated("creates the file that a dangling link names", {}, ({ app }) => {
    expect(app.read("store/dangling")).toBe("1\n");
  });

  updated("stores the value of a test that passes on a retry", {}, ({ app }) => {
    expect(app.read(golden("retried"))).toBe("2\n");
  });

  updated("writes nothing else, such as for test.fails", {}, ({ app }) => {
    const names = ["@passing", "dangling", "edited", "linked", "read-only", "retried"];
    expect(app.list("testdata/a.test.ts")).toEqual(
      [...names.map((name) => `${name}.golden`), "folder.golden/keep"].sort(),
    );
  });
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
