import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { describe, expect } from "vitest";
import { casesInOneProject, expectMessage } from "./cases-in-one-project.js";
import { blocksOf } from "./doc-pages.js";
import { source, test, type Project } from "./project.js";
import { commit, git } from "./repository.js";

const jsonOf = async (app: Project, args = "") =>
  JSON.parse(await app.pass(`autogold-diff --format=json ${args}`.trim()));

const snap = (entries: Record<string, string>) =>
  `// Vitest Snapshot v1, https://vitest.dev/guide/snapshot.html\n\n${Object.entries(entries)
    .map(([key, value]) => `exports[\`${key}\`] = \`${value}\`;\n`)
    .join("\n")}`;

const card = (id, kind = "btn", price = 100 + id) =>
  `\n{\n  "id": ${id},\n  "kind": "${kind}",\n  "owner": "user${id}",\n  "price": ${price},\n}\n`;

describe("a working tree", () => {
  const later: Record<string, string | Uint8Array | undefined> = {};
  const inProject = casesInOneProject({}, async (app) => {
    commit(app).write({ "vitest.config.js": 'throw new Error("It must not run");' });
    for (const [name, content] of Object.entries(later))
      if (content === undefined) app.remove(name);
      else app.write({ [name]: content });
    fs.symlinkSync(
      app.write({ "node_modules/private": "unseen" }).path("node_modules/private"),
      app.path("link.golden"),
    );
    const before = app.stamp();
    const [json, shown, markdown, all] = [
      await jsonOf(app),
      await app.pass("autogold-diff"),
      await app.pass("autogold-diff --format=markdown"),
      await app.pass("autogold-diff --all"),
    ];
    return { json, shown, markdown, all, isUntouched: String(before) === String(app.stamp()) };
  });

  /** The files of a case are in a folder of its own. `check` gets a line for each finding there. */
  function diffs(title: string, folder: string, files, want: string[]) {
    const earlier = {};
    for (const [name, [before, after]] of Object.entries<unknown[]>(files)) {
      if (before !== undefined) earlier[`${folder}/${name}`] = before;
      later[`${folder}/${name}`] = after as string;
    }
    inProject(title, earlier, ({ json: { groups, ...lists } }) => {
      const changed = groups.flatMap(({ places }) => places);
      const lines = Object.entries({ changed, ...lists }).flatMap(([kind, items]) =>
        items
          .filter(({ file }) => file.startsWith(`${folder}/`))
          .map(({ file, line, path, before, after }) =>
            [kind, file.slice(folder.length + 1) + (line ? `:${line}` : ""), path, before, after]
              .filter(Boolean)
              .join(" "),
          ),
      );
      expect(lines.sort()).toEqual(want.sort());
    });
  }

  diffs(
    "goldens are data, text or bytes",
    "kinds",
    {
      "data.golden": ['new Map([["a", { n: 1 }]])', 'new Map([["a", { n: 2 }]])'],
      "data.golden.json": ['{"a":[1]}', '{\n  "a": [1, 5]\n}'],
      "page.golden.html": ["<p>Hello there</p>", "<p>Goodbye there</p>"],
      "image.golden.png": [Uint8Array.of(0xff, 0), Uint8Array.of(0xff, 0, 1)],
      "layout.golden": ["{ a: 'x', b: 1 }", '{\r\n  b: 1,\r\n  a: "x",\r\n}'],
      "endings.golden.txt": ["a b\n", "a b\r\n"],
      "input.txt": ["a", "b"],
    },
    [
      "changed data.golden a.n 1 2",
      "changed data.golden.json a[1] 5",
      "changed image.golden.png 2 bytes (checksum 6e1e20ca) 3 bytes (checksum 246d9f91)",
      'changed page.golden.html "Hello" "Goodbye"',
      "reformatted layout.golden",
      "reformatted endings.golden.txt",
    ],
  );

  diffs(
    "placeholders are compared as written, and new ones are listed apart",
    "loose",
    {
      "a.golden": [
        '{ id: 7, at: expect.any(Date), url: "/u/ab", tags: [1, 2], n: expect.ignored() }',
        '{ id: expect.any(Number), at: 5, url: `/u/${expect.some("word")}`, tags: expect.anyOrder([1, 2]), n: expect.ignored() }',
      ],
      "a.test.ts": [
        source`test("t", () => expect(expect.objectContaining({ a: 1, b: 2 })).equal(got));`,
        `${source`test("t", () => expect(expect.objectContaining({ a: 1 })).equal(got, ignore("c")));`}
import { ignore } from "vitest-autogold";
test("new", () => expectFile(got, ignore("d")));`,
      ],
      "c.golden.json": ['{ "id": 1 }', '{ "id": "<ignored>" }'],
      "b.test.ts.snap": [snap({ "t 1": "[\n  1,\n]" }), snap({ "t 1": "[\n  Any<Number>,\n]" })],
    },
    [
      "changed a.golden at expect.any(Date) 5",
      "changed a.golden tags [1, 2] expect.anyOrder([1, 2])",
      `changed a.golden url "ab" "\${expect.some('word')}"`,
      "loosened a.golden id 7 expect.any(Number)",
      "loosened a.golden tags [1, 2] expect.anyOrder([1, 2])",
      `loosened a.golden url "ab" "\${expect.some('word')}"`,
      'loosened c.golden.json id 1 "<ignored>"',
      "loosened a.test.ts:3 b 2",
      'loosened a.test.ts:3 ignore("c")',
      "loosened b.test.ts.snap:3 [0] 1 Any<Number>",
    ],
  );

  diffs(
    "a snapshot that is put in changes no other, but two that swap are changes",
    "order",
    {
      "a.test.ts.snap": [
        snap({ "more 1": '"one"', "more 2": '"two"', "swap 1": "true", "swap 2": "false" }),
        snap({
          "more 1": '"nil"',
          "more 2": '"one"',
          "more 3": '"two"',
          "swap 1": "false",
          "swap 2": "true",
        }),
      ],
    },
    [
      "added a.test.ts.snap:3",
      "changed a.test.ts.snap:9 true false",
      "changed a.test.ts.snap:11 false true",
    ],
  );

  diffs(
    "a change shows behind a moved file, a renamed suite and a renamed test",
    "moves",
    {
      "testdata/old.test.ts/first.golden": ["{ n: 1 }", undefined],
      "testdata/new.test.ts/first.golden": [undefined, "{ n: -1 }"],
      "a.test.ts.snap": [
        snap({ "old > second 1": card(2), "lists a card 1": card(3), "gone 1": '"all of this"' }),
        snap({ "new > second 1": card(2, "btn", 0), "shows a card 1": card(3, "link") }),
      ],
    },
    [
      "changed a.test.ts.snap:3 price 102 0",
      "changed testdata/new.test.ts/first.golden n 1 -1",
      'changed a.test.ts.snap:12 kind "btn" "link"',
      "moved a.test.ts.snap:3",
      "moved a.test.ts.snap:12",
      "moved testdata/new.test.ts/first.golden",
      "removed a.test.ts.snap:21",
    ],
  );

  diffs(
    "a look-alike in an unrelated file is no rename",
    "alike",
    {
      "x.test.ts.snap": [
        snap({ "stays 1": "1", "goes 1": '"red green blue cyan"' }),
        snap({ "stays 1": "1" }),
      ],
      "y.test.ts.snap": [undefined, snap({ "comes 1": '"red green blue pink"' })],
    },
    ["removed x.test.ts.snap:5", "added y.test.ts.snap:3"],
  );

  diffs(
    "a migration changes no value",
    "migrated",
    {
      "a.test.js": [
        'test("t", () => expect(got).toMatchInlineSnapshot(`\n  {\n    "a": [\n      1,\n    ],\n  }\n`));',
        source`test("t", () => expect({ a: [1] }).equal(got));`,
      ],
    },
    ["reformatted a.test.js:3"],
  );

  diffs(
    "a file that a test names is a snapshot",
    "named",
    {
      "a.test.js": Array(2).fill(
        'expect(a).toMatchFileSnapshot(\n`./out/${name}.css`); expectFile(b, { file: "made.ts" }); expectFile(c, { file: `${name}.js` });',
      ),
      "out/x.css": ["a { top: 1px }", "a { top: 2px }"],
      "code.js": ["1", "2"],
      "out/x.map": ["1", "2"],
      "made.ts": ["export let a;", "export let b;"],
    },
    ['changed made.ts "a" "b"', 'changed out/x.css "1px" "2px"'],
  );

  diffs(
    "what cannot be read is named, and no code is run",
    "broken",
    {
      "a.golden": ["{ a: 1 }", "{ a: 1"],
      "a.test.ts": [source`expect(1).equal(1);`, source`expect(2).equal(1`],
      "b.test.ts.snap": [snap({ "t 1": "1" }), snap({ "t 1": "${process.exit(9)}" })],
    },
    [
      'changed a.golden " }"',
      "unreadable a.golden",
      "unreadable a.test.ts",
      "unreadable b.test.ts.snap",
    ],
  );

  const HOSTILE = "````\n<img src=x> @octocat \x1b[2J";
  later["text/a.test.ts/t.golden.txt"] = HOSTILE;
  later["text/__snapshots__/```\n@name"] = "new";
  inProject(
    "values and names stay text in Markdown",
    { "text/a.test.ts/t.golden.txt": "" },
    async ({ app, all }) => {
      expect(all).not.toContain("\x1b");
      expect(all).not.toContain("unseen");
      const markdown = (await app.run("autogold-diff --format=markdown -- text")).raw;
      expect(markdown).not.toContain("\x1b");
      expectMessage(markdown);
    },
  );

  inProject(
    "the report counts it all, and nothing is written",
    {},
    ({ shown, markdown, isUntouched }) => {
      expect(isUntouched).toBe(true);
      expect(markdown.match(/(?<=^### ).*/gm)).toEqual(shown.match(/^\d.*/gm));
      expectMessage(shown.slice(shown.search(/^\d+ files could not/m)));
    },
  );
});

test("compares revisions and ranges, and says why it cannot", async ({ project }) => {
  const app = project({ "a/t.golden": "1", "b/t.golden": '"x"' });
  expect(await app.fail("autogold-diff")).toContain("not a git repository");
  git(app, "init", "--quiet", "--initial-branch=main");
  app.write({ "node_modules/p/t.golden": "1" });
  expect((await jsonOf(app)).added).toHaveLength(2);
  git(commit(app), "branch", "side");
  git(commit(app.write({ "a/t.golden": "2" })), "switch", "--quiet", "side");
  commit(app.write({ "b/t.golden": '"y"' }));
  const filesIn = async (args) =>
    (await jsonOf(app, args)).groups.map(({ places }) => places[0].file).sort();
  expect(await app.pass("autogold-diff")).toBe("No snapshot has changed.\n");
  expect(await filesIn("main")).toEqual(["a/t.golden", "b/t.golden"]);
  expect(await filesIn("main..side -- a")).toEqual(["a/t.golden"]);
  expect(await filesIn("main...")).toEqual(["b/t.golden"]);
  expect((await app.run("autogold-diff main..", app.path("a"))).output).toContain("b/t.golden");

  const errors = [];
  for (const args of [
    "nowhere",
    "main..--output=made",
    "--output=made",
    "--format=html",
    "main a",
    "-- --all",
  ])
    errors.push(await app.fail(`autogold-diff ${args}`));
  expect(fs.existsSync(app.path("made"))).toBe(false);
  git(app, "clone", "--quiet", "--depth=1", "--no-single-branch", `file://${app.root}`, "shallow");
  for (const range of ["HEAD~1..HEAD", "origin/main...HEAD"])
    errors.push((await app.run(`autogold-diff ${range}`, app.path("shallow"))).output);
  app.env = { PATH: app.path("a") };
  expectMessage([...errors, await app.fail("autogold-diff")].join(""));
});

describe("the recipes for GitHub Actions", () => {
  const recipe = (name) => blocksOf("docs/diff.md").find(({ role }) => role === name).code;

  /** The commands of a workflow, but for the one that installs. */
  const stepsOf = (name) =>
    Array.from(
      recipe(name).matchAll(/run: (?:\|\n((?: {10}.*\n)+)|(?!npm ci)(.+))/g),
      ([, block, line]) => block ?? line,
    );

  function shell(app: Project, script: string) {
    const command = (name) => app.argv(name).map((word) => `'${word}'`);
    const local = script.replace(/npx (\S+)/g, (_, name) => `node ${command(name)}`);
    const env = {
      ...app.environment(),
      RUNNER_TEMP: app.path("node_modules"),
      GITHUB_STEP_SUMMARY: app.path("node_modules/summary.md"),
    };
    return spawnSync("bash", ["-ec", local], { cwd: app.root, env, encoding: "utf8" });
  }

  test("a patch carries CI's values to the author, whose merge is summed up", ({ project }) => {
    const files = {
      "testdata/a.test.js/text.golden": '{ system: "mac" }\n',
      "testdata/a.test.js/unused.golden": "true\n",
      "a.test.js": source`
        import { raw } from "vitest-autogold";
        test("text", () => expectFile({ system: "linux" }));
        test("inline", () => expect({ system: "mac" }).equal({ system: "linux" }));
        test("bytes", () => expectFile(raw(Uint8Array.of(0, 255))));
      `,
    };
    const [ci, author] = [commit(project(files)), commit(project(files))];
    expect(stepsOf("patch").map((step) => shell(ci, step).status)).toEqual([0, 1]);
    git(author, "switch", "--quiet", "--create", "side");
    author.write({ "snapshots.patch": ci.read("node_modules/snapshots.patch") });
    const { stdout } = shell(author, recipe("apply"));
    for (const app of [ci, author]) git(app, "add", "--all");
    expect(git(author, "write-tree")).toBe(git(ci, "write-tree"));
    expect(stdout).toMatch(
      /2 × +system: "mac" → "linux"[^]*1 snapshot removed[^]*1 snapshot added/,
    );

    git(commit(author), "switch", "--quiet", "main");
    git(author, "merge", "--quiet", "--no-ff", "--no-edit", "side");
    expect(stepsOf("summary").map((step) => shell(author, step).status)).toEqual([0]);
    expectMessage(author.read("node_modules/summary.md"));
  });
});
