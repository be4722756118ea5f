// The spellings that read well, values that vary, and goldens at a path, in real runs.
import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect } from "vitest";
import { Project, source, text } from "./project.js";
import {
  casesInOneProject,
  expectMessage,
  summaryAbout,
  testsInReport,
} from "./cases-in-one-project.js";

// In two parts, or Vitest would take this comment for one about this file.
const JSDOM = "// @vitest-" + "environment jsdom\n";

describe("text, markup, errors and the root", () => {
  const stored = casesInOneProject(
    {
      "value.js": text`
      class HttpError extends Error { name = "HttpError"; status = 410; }
      const button = document.createElement("button");
      button.textContent = "Close ";
      button.setAttribute("aria-label", "Close the dialog and discard the draft");
      button.className = process.env.CLASS ?? "button button-quiet";
      export const got = {
        code: "if (a) {\n\tb('</script>');\n}\n",
        button,
        error: new HttpError("Gone"),
        [import.meta.dirname + "/a.ts"]: import.meta.dirname,
      };
    `,
      "a.test.ts":
        JSDOM +
        source`
      import { got } from "./value.js";
      test("t", () => {
        expect().equal(got);
        expectFile(got);
      });
    `,
    },
    async (app) => {
      const update = await app.install("jsdom").pass("vitest run --update");
      const moved = new Project().install("jsdom");
      try {
        for (const name of ["value.js", "a.test.ts", "testdata"])
          cpSync(app.path(name), moved.path(name), { recursive: true });
        const elsewhere = await moved.run("vitest run");
        moved.env = { CLASS: "button button-loud" };
        const changed = await moved.fail();
        await moved.pass("vitest run --update");
        return { update, elsewhere, changed, updated: moved.read("a.test.ts") };
      } finally {
        rmSync(moved.root, { recursive: true });
      }
    },
  );

  stored("are written to be read, in a golden", {}, ({ app, update }) => {
    expect(update).not.toContain("warning");
    expect(app.read("testdata/a.test.ts/t.golden")).toBe(text`
      {
        [expect.path("a.ts")]: expect.root,
        button: expect.markup\`
          <button
            aria-label="Close the dialog and discard the draft"
            class="button button-quiet"
          >
            "Close "
          </button>
        \`,
        code: expect.text\`
          if (a) {
          ${"\t"}b('</script>');
          }

        \`,
        error: expect.error("HttpError", "Gone", { status: 410 }),
      }
    `);
  });

  stored("are indented with the code around them, inline", {}, ({ app }) => {
    expect(app.read("a.test.ts")).toContain("    code: expect.text`\n      if (a) {\n");
  });

  stored("pass in a checkout elsewhere", {}, ({ elsewhere }) => {
    expect(elsewhere.code, elsewhere.output).toBe(0);
  });

  stored("show a changed attribute on a line of its own", {}, ({ changed }) => {
    expect(changed).toMatch(/- +class="button button-quiet"\n\+ +class="button button-loud"/);
  });

  stored("are updated only where they changed", {}, ({ app, updated }) => {
    expect(updated).toBe(app.read("a.test.ts").replace("quiet", "loud"));
  });
});

describe("an update", () => {
  const updated = casesInOneProject({}, async (app) => {
    symlinkSync("index.html", app.path("site/link.html"));
    const output = await app.install("jsdom").pass("vitest run --update -- --clean");
    // The values that vary fail from now on, and all the others must pass.
    await app.fail("vitest run --reporter=json --outputFile=r.json");
    const tests = testsInReport(app.read("r.json"));
    const failed = Object.keys(tests).filter((title) => tests[title].status !== "passed");
    expect(failed).toEqual(["time"]);
    return { output };
  });

  updated(
    "numbers ids in keys, markup and raw text",
    {
      "ids.test.js":
        JSDOM +
        source`
      import { randomUUID } from "node:crypto";
      import { numbered, raw } from "vitest-autogold";
      test("ids", () => {
        const [a, b] = [randomUUID(), randomUUID()];
        const label = Object.assign(document.createElement("label"), { htmlFor: b, textContent: "id" });
        expectFile({ label, users: { [a]: "Ann", [b]: "Bo" }, owner: a }, numbered("uuid"));
        expectFile(raw([a, b, a].join()), numbered("uuid", "user"));
      });
    `,
    },
    ({ app }) => {
      expect(app.read("testdata/ids.test.js/ids.golden")).toBe(text`
      {
        label: expect.markup('<label for="<id 1>">id</label>'),
        owner: "<id 2>",
        users: { "<id 1>": "Bo", "<id 2>": "Ann" },
      }
    `);
      expect(app.read("testdata/ids.test.js/ids@2.golden")).toBe("<user 1>,<user 2>,<user 1>");
    },
  );

  updated(
    "warns once of the present time in a list's items, and not of another time",
    {
      "time.test.js": source`
      test("time", () => {
        expect().equal({ rows: [{ at: new Date() }, { at: new Date() }], born: new Date(0) });
      });
    `,
    },
    ({ output }) => expectMessage(summaryAbout(output, "time.test.js")),
  );

  updated(
    "warns of a path under the temporary folder",
    {
      "tmp.test.js": source`
      import { tmpdir } from "node:os";
      test("tmp", () => expectFile({ out: tmpdir() + "/build-1/a.js" }));
    `,
    },
    ({ output }) => expectMessage(summaryAbout(output, "testdata/tmp.test.js")),
  );

  updated(
    "writes a golden at its path, where cleaning leaves it and related finds it",
    {
      "test/page.test.js": source`
      import { raw } from "vitest-autogold";
      test("page", () => expectFile(raw("<p>"), { file: "./out/page.html" }));
    `,
    },
    async ({ app }) => {
      expect(app.read("test/out/page.html")).toBe("<p>");
      app.write({ "test/out/page.html": "<b>" });
      expect(await app.fail("vitest related --run test/out/page.html")).toContain(
        "want: test/out/page.html",
      );
    },
  );

  updated(
    "stores a folder as a value, without its links and what is excluded",
    {
      "site/index.html": "<p>Hi</p>\n",
      "site/img/dot.bin": new Uint8Array([255, 0]),
      "site/maps/a.map": "{}",
      "test/files.test.js": source`
      import { files } from "vitest-autogold";
      test("site", () => {
        expectFile(files("site", { exclude: "maps" }));
        expect(["maps/a.map"]).equal(Object.keys(files(new URL("../site", import.meta.url), { include: "**/*.map" })));
      });
    `,
    },
    ({ app }) => {
      expect(app.read("testdata/test/files.test.js/site.golden")).toBe(
        '{ "img/dot.bin": new Uint8Array([255, 0]), "index.html": "<p>Hi</p>\\n" }\n',
      );
    },
  );
});

describe("refuses", () => {
  const cases = [
    ["a golden above the repository", 'expectFile(1, { file: "../../x.txt" })'],
    [
      "a golden behind a link that leaves the repository",
      'expectFile(1, { file: "../away/x.txt" })',
    ],
    ["the test file as its own golden", 'expectFile(1, { file: "a.test.js" })'],
    [
      "a golden's path that cleaning would remove",
      'expectFile(1, { file: "../testdata/test/a.test.js/x.golden" })',
    ],
    ["a folder that is missing", 'files("missing")'],
    ["a folder that is too large", 'files("big")'],
  ];
  const file = source`
    import { files } from "vitest-autogold";
    ${cases.map(([title, code]) => `test("${title}", () => ${code});`).join("\n")}
  `;
  const refused = casesInOneProject(
    { "test/a.test.js": file, "big/zeros": new Uint8Array(5_000_001) },
    async (app) => {
      mkdirSync(app.path(".git"));
      const away = mkdtempSync(join(tmpdir(), "autogold-away-"));
      symlinkSync(away, app.path("away"));
      await app.fail("vitest run --reporter=json --outputFile=r.json");
      rmSync(away, { recursive: true });
      return { tests: testsInReport(app.read("r.json").replaceAll(app.root, "<root>")) };
    },
  );
  for (const [title] of cases)
    refused(title, {}, ({ tests }) => expectMessage(tests[title].message));
});
