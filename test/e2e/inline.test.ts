import { chmodSync, lstatSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { describe, expect } from "vitest";
import { casesInOneProject, expectMessage, summaryAbout } from "./cases-in-one-project.js";
import { config, IMPORTS, source, test, text } from "./project.js";

const stale = (title = "t") => `test("${title}", () => expect(0).equal(1));`;
const fresh = (title = "t") => `test("${title}", () => expect(1).equal(1));`;

test("keeps a date in the test's local time, and edits inside matchers", async ({ project }) => {
  const file = (day, name) => source`
    test("t", () => {
      expect({ due: new Date(2024, 0, ${day}) }).equal({ due: new Date(2024, 0, 15) });
      const users = [{ id: 1, name: "Ann" }, { id: 7, name: "Jane" }];
      expect(expect.objectContaining({ name: "${name}" })).equal(users[1]);
      expect(expect.arrayContaining([{ id: 7, name: "${name}" }])).equal(users);
    });
  `;
  const app = project({
    "vitest.config.js": config('{ env: { TZ: "Asia/Tokyo" } }'),
    "a.test.ts": file(14, "Joe"),
  });
  app.env.TZ = "America/New_York";
  await app.pass("vitest run --update");
  expect(app.read("a.test.ts")).toBe(file(15, "Jane"));
});

test("reaches each call, in every language and spelling", async ({ project }) => {
  const twoBlanks = source`
    test("t", () => {
      const é = "😀"; expect().equal(é); expect().equal(2);
      expect(
      )
        .equal([3]);
    });
  `;
  const app = project({
    "vitest.config.js": config('{ includeSource: ["src/*.ts"] }'),
    "tsconfig.json": JSON.stringify({
      compilerOptions: { jsx: "react", jsxFactory: "h", experimentalDecorators: true },
    }),
    "a.test.js": twoBlanks,
    "a.test.ts": twoBlanks,
    "a.test.mts": twoBlanks,
    "view (old) é.test.tsx": source`
      const h = (tag: string) => tag;
      const sealed = (type: unknown) => {};
      @sealed class A<T,> { size?: T }
      enum Color { Red }
      test("t", () => expect().equal([<b id='x' />, Color.Red satisfies number, new A()]));
    `,
    "alias.test.ts": text`
      import { expect, test } from "vitest";
      import { expect as want } from "vitest-autogold";
      import * as gold from "vitest-autogold";
      import { snap, checkLater, shared } from "./helper";
      function f() {}
      test("t", async () => {
        expect(1).toBe(1); want().equal(f); gold.expect().equal(f); snap().equal(f);
        const { expect: late } = await import("vitest-autogold");
        late().equal(f);
        await checkLater(want(), 5);
        shared(6);
      });
    `,
    "shared.test.ts": source`
      import { shared } from "./helper";
      test("t", () => shared(6));
    `,
    "helper.ts": text`
      import { expect } from "vitest-autogold";
      export { expect as snap };
      export const checkLater = async (want, got) => want.equal(await got);
      export const shared = (got) => expect(null).equal(got);
    `,
    "src/sum.ts": text`
      export const sum = (a: number, b: number) => a + b;
      if (import.meta.vitest) {
        const { expect } = await import("vitest-autogold");
        import.meta.vitest.test("sums", () => expect().equal(sum(1, 2)));
      }
    `,
  });
  expect(await app.settle()).toContain("17 inline values updated in 7 files");
  for (const name of ["a.test.js", "a.test.ts", "a.test.mts"]) {
    expect(app.read(name)).toContain(
      'expect("😀").equal(é); expect(2).equal(2);\n  expect(\n  [3])',
    );
  }
  expect(app.read("view (old) é.test.tsx")).toContain('expect(["b", 0, expect.instance("A", {');
  for (const name of ["want", "gold.expect", "snap", "late"]) {
    expect(app.read("alias.test.ts")).toContain(`${name}(${name}.fn("f")).equal(f)`);
  }
  expect(app.read("alias.test.ts")).toContain("checkLater(want(5), 5)");
  expect(app.read("helper.ts")).toContain("expect(6).equal(got)");
  expect(app.read("src/sum.ts")).toContain("expect(3).equal");
});

test.for([
  "--pool=threads --no-isolate",
  "--pool=forks --no-isolate --coverage --coverage.provider=istanbul",
  "--pool=vmThreads --coverage",
  "--pool=vmForks",
])("updates under %s", async (flags, { project }) => {
  const file = source`
    import { twice } from "./lib";
    test.concurrent("t", async () => {
      expect({ n: 0 }).equal({ n: await twice(1) });
      expectFile(1);
    });
  `;
  const app = project({
    "a.test.ts": file,
    "b.test.ts": file,
    "lib.ts": "export const twice = (n) => n * 2;",
  });
  app.install("@vitest/coverage-v8", "@vitest/coverage-istanbul");
  await app.pass(`vitest run --maxWorkers=1 ${flags} --update`);
  for (const name of ["a.test.ts", "b.test.ts"])
    expect(app.read(name)).toBe(file.replace("n: 0", "n: 2"));
  expect(app.list()).toEqual(["a.test.ts/t.golden", "b.test.ts/t.golden"]);
});

test("keeps every other byte, the mode and the link", async ({ project }) => {
  const many = Array.from({ length: 199 }, (_, i) => fresh(`t${i}`));
  const forms = {
    "crlf.test.ts": (last) => `${IMPORTS}${[...many, last].join("\n")}\n`.replaceAll("\n", "\r\n"),
    "mixed.test.ts": (last) => `${IMPORTS}// a\r\n\n${last}\r\n// b\n`,
    "bom.test.ts": (last) => `\ufeff${last}\n${IMPORTS.trim()}`,
    "bom.test.js": (last) => `\ufeff${last}\n${IMPORTS.trim()}`,
    "real/linked.ts": (last) => IMPORTS + last,
  };
  const app = project(
    Object.fromEntries(Object.entries(forms).map(([name, form]) => [name, form(stale())])),
  );
  app.write({ "link.test.ts": 'import "./alias.ts";' });
  symlinkSync("real/linked.ts", app.path("alias.ts"));
  const linkedRoot = project().path("link");
  symlinkSync(app.root, linkedRoot);
  chmodSync(app.path("mixed.test.ts"), 0o751);
  await app.pass(`vitest run --root ${linkedRoot} --update`);
  for (const [name, form] of Object.entries(forms)) expect(app.read(name)).toBe(form(fresh()));
  expect(statSync(app.path("mixed.test.ts")).mode & 0o777).toBe(0o751);
  expect(lstatSync(app.path("alias.ts")).isSymbolicLink()).toBe(true);
});

describe("an update that cannot edit every value", () => {
  const updated = casesInOneProject(
    {
      "dependency.test.ts": `${IMPORTS}import { check } from "dep";\ntest("t", check);`,
      "node_modules/dep/package.json": '{ "type": "module", "main": "index.js" }',
    },
    async (app) => {
      chmodSync(app.path("locked.test.ts"), 0o444);
      return { output: await app.fail("vitest run --update") };
    },
  );

  for (const [title, name, content] of [
    [
      "the user's own constant",
      "own.test.ts",
      source`
      const LIMIT = 5;
      test("t", () => expect({ page: { limit: LIMIT } }).equal({ page: { limit: 6 } }));
    `,
    ],
    [
      "a parameter from a table",
      "rows.test.ts",
      source`
      test.each([[1, 1], [2, 3]])("%i", (got, want) => expect(want).equal(got));
    `,
    ],
    [
      "calls that get two values",
      "loop.test.ts",
      source`
      test("passes, then not", () => [1, 2].forEach((n) => expect(1).equal(n)));
      test("two new values", () => ["x", "y"].forEach((s) => expect().equal(s)));
      let runs = 0;
      test("repeats", { repeats: 1 }, () => expect().equal(runs++));
    `,
    ],
    [
      "a file in a legacy encoding",
      "latin1.test.ts",
      Buffer.from(`${IMPORTS}// caf\xe9\n${stale()}`, "latin1"),
    ],
    ["a read-only file", "locked.test.ts", IMPORTS + stale()],
    [
      "a dependency",
      "node_modules/dep/index.js",
      'import { expect } from "vitest-autogold";\nexport const check = () => expect(0).equal(1);',
    ],
  ] as const) {
    updated(`leaves ${title}`, { [name]: content }, ({ app, output }) => {
      expect(readFileSync(app.path(name))).toEqual(Buffer.from(content));
      expectMessage(summaryAbout(output, name));
    });
  }

  const meantToFail = source`test.fails("t", () => expect(0).equal(1));`;
  updated("leaves a test that is meant to fail", { "fails.test.ts": meantToFail }, ({ app }) => {
    expect(app.read("fails.test.ts")).toBe(meantToFail);
  });

  const edited = source`
    import { appendFileSync } from "node:fs";
    test("t", () => {
      expect(0).equal(1);
      appendFileSync(import.meta.filename, "// typed meanwhile");
    });
  `;
  updated(
    "leaves a file that was edited meanwhile",
    { "edited.test.ts": edited },
    ({ app, output }) => {
      expect(app.read("edited.test.ts")).toBe(`${edited}// typed meanwhile`);
      expectMessage(summaryAbout(output, "edited.test.ts"));
    },
  );

  const flaky = source`
    let tries = 0;
    test("flaky", { retry: 1 }, () => {
      expect().equal(++tries);
      if (tries < 2) throw new Error("again");
    });
  `;
  updated(
    "leaves a value that differs on the try that passes",
    { "flaky.test.ts": flaky },
    ({ app, output }) => {
      expect(app.read("flaky.test.ts")).toBe(flaky);
      expect(summaryAbout(output, "flaky.test.ts")).toContain("Conflict");
    },
  );

  const rest = (retried = "", agreed = "") => source`
    const ONE = 1;
    let tries = 0;
    test("retries", { retry: 2 }, () => {
      expect(${retried}).equal(3);
      if (++tries < 3) throw new Error("again");
    });
    test("agrees", () => [7, 7].forEach((n) => expect(${agreed}).equal(n)));
    test("own", () => expect(ONE).equal(2));
  `;
  updated("edits the other values of a file", { "rest.test.ts": rest() }, ({ app, output }) => {
    expect(app.read("rest.test.ts")).toBe(rest("3", "7"));
    expect(output).toContain("2 inline values updated in 1 file\n");
  });
});

test("a plugin that shifts lines gets the right place or no write", async ({ project }) => {
  const file = source`
    test("t", () => {
      expect().equal("first");
      expect().equal("second");
      expect().equal("third");
    });
  `;
  // Only the first blank runs, so no other site gives the shift away.
  const early = file.replace('equal("first");', 'equal("first"); if (Date.now()) return;');
  const files = {
    "pre.test.ts": early,
    "post.test.ts": early,
    "post.test.js": early,
    "pre.test.js": file,
  };
  const app = project({
    ...files,
    "mapped.test.ts": file,
    "vitest.config.js": `import MagicString from "magic-string";
      const shift = (enforce, name) => ({
        name,
        enforce,
        transform(code, id) {
          if (!id.includes(name + ".test")) return;
          const shifted = new MagicString(code).prepend("void 0;\\n");
          return name === "mapped" ? { code: shifted.toString(), map: shifted.generateMap({ hires: true }) } : shifted.toString();
        },
      });
      ${config("{}", 'autogold(), shift("pre", "pre"), shift("post", "post"), shift("pre", "mapped")')}`,
  });
  const output = await app.fail("vitest run --update");
  for (const [name, content] of Object.entries(files)) {
    expect(app.read(name)).toBe(content);
    expect(output).toMatch(new RegExp(`${name}:\\d+\\n.*cannot be confirmed`));
  }
  expect(app.read("mapped.test.ts")).toBe(
    file.replace(/expect\(\)\.equal\((.*)\)/g, "expect($1).equal($1)"),
  );
});

test("a file that was clean under Prettier stays so, and no other is formatted", async ({
  project,
}) => {
  const clean = text`
    import { test } from 'vitest'
    import { expect } from 'vitest-autogold'

    const got = ['a'.repeat(20), 'b'.repeat(20)]
    test('t', () => {
      expect().equal(got)
    })
  `;
  const oneLine = clean.replace("expect()", `expect(['${"a".repeat(20)}', '${"b".repeat(20)}'])`);
  const app = project({
    ".prettierrc": '{ "semi": false, "singleQuote": true, "printWidth": 50 }',
    ".prettierignore": "ignored.test.ts",
    "broken/.prettierrc": "{ oops: [",
    "clean.test.ts": clean,
    "ignored.test.ts": clean,
    "broken/a.test.ts": clean,
    "untidy.test.ts": `${clean}let  x`,
  }).install("prettier");
  const output = await app.pass("vitest run --update");
  expect(app.read("clean.test.ts")).toContain("  expect([\n    'aaaa");
  expect(
    (
      await app.node([
        app.path("node_modules/prettier/bin/prettier.cjs"),
        "--check",
        "clean.test.ts",
      ])
    ).code,
  ).toBe(0);
  expect(app.read("untidy.test.ts")).toBe(`${oneLine}let  x`);
  expect(app.read("ignored.test.ts")).toBe(oneLine);
  expect(app.read("broken/a.test.ts")).toBe(oneLine);
  expect(output).toMatch(
    /warning about broken\/a.test.ts\n.*not formatted, because Prettier failed/,
  );
});

test("the format option formats, and cannot damage a file", async ({ project }) => {
  const format = `(code, path) => {
    if (path.includes("throws")) throw new Error("no luck");
    return path.includes("garbles") ? code + "((" : path.includes("forgets") ? undefined : code + "// formatted";
  }`;
  const names = ["throws", "garbles", "forgets", "works"].map((name) => `${name}.test.ts`);
  const app = project({
    "vitest.config.js": config("{}", `autogold({ format: ${format} })`),
    ...Object.fromEntries(names.map((name) => [name, IMPORTS + stale()])),
  });
  const output = await app.pass("vitest run --update");
  expect(names.map((name) => app.read(name).slice(IMPORTS.length))).toEqual([
    fresh(),
    fresh(),
    fresh(),
    `${fresh()}// formatted`,
  ]);
  expect(output.match(/not formatted/g)).toHaveLength(3);
});

test("rules hold through an update, and configure sets them for a suite", async ({ project }) => {
  const app = project({
    "vitest.config.js": config('{ setupFiles: ["setup.ts"], isolate: false, maxWorkers: 1 }'),
    "setup.ts": text`
      import { configure, ignore, transformer } from "vitest-autogold";
      configure(ignore("**.at"), transformer(URL, (url) => url.pathname));
    `,
    "a.test.ts": source`
      import { approx, configure, scrub } from "vitest-autogold";
      configure(scrub(/\d+ms/, "<time>"));
      test("t", () => {
        const got = { at: Date.now(), link: new URL("x:/a"), log: Date.now() + "ms", n: 1 + Math.random() / 9 };
        expect({ n: 1 }).equal(got, approx({ margin: 0.2 }));
      });
    `,
    "b.test.ts": source`test("t", () => expect().equal([{ at: Date.now() }, new URL("x:/b"), "5ms"]));`,
  });
  await app.settle();
  expect(app.read("a.test.ts")).toContain('expect({ link: "/a", log: "<time>", n: 1 })');
  expect(app.read("b.test.ts")).toContain('expect([{ at: expect.ignored() }, "/b", "5ms"])');

  app.edit("a.test.ts", "expect({", 'expect().equal(new Set(["1ms", "2ms"]));\nexpect({');
  expect(await app.fail("vitest run --update")).toContain("would not match its own snapshot");
});
