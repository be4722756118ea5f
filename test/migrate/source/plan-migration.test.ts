import { describe, expect, test } from "vitest";
import type { Observed, Use } from "../../../src/migrate/run/observed.js";
import { planMigration } from "../../../src/migrate/source/plan-migration.js";
import { REASONS } from "../../../src/migrate/source/reasons.js";

const FILE = "/app/test/a.test.js";
const VITEST = 'import { expect, test } from "vitest";\n';

/** A run that calls each matcher in the text once, or once for each of `calls`. */
function runOf(text: string, calls: Partial<Use>[] = [{}]): Observed {
  const uses = text.split("\n").flatMap((line, i) =>
    [...line.matchAll(/\w+Snapshot\(/g)].flatMap(({ index }) =>
      calls.map((call, n): Use => ({
        position: { file: FILE, line: i + 1, column: index + 1 },
        key: `${i} ${index} ${n}`,
        snapFile: `${FILE}.snap`,
        isTrusted: true,
        isString: true,
        digest: "same",
        ...call,
      })),
    ),
  );
  return { uses, skipped: [] };
}

const plan = (text: string, runs = [runOf(text)], storedKeys: string[] = []) =>
  planMigration({ file: FILE, text, runs, storedKeys });

/** The converted statement, without the imports above it. */
const converted = (code: string, calls?: Partial<Use>[]) =>
  plan(VITEST + code, [runOf(VITEST + code, calls)]).text.replace(/^import .*\n/gm, "");

describe("assertions", () => {
  test.each<[string, string, string, Partial<Use>[]?]>([
    ["an inline string", "expect(a).toMatchInlineSnapshot(`1`);", "expect().equal(a);"],
    ["Chai's spelling", "expect(a).to.matchSnapshot();", "expectFile(a);"],
    [
      "the layout and comments of got",
      "expect(\n  a, // why\n).toMatchSnapshot();",
      "expectFile(\n  a, // why\n);",
    ],
    [
      "comments in the text that goes",
      "  expect(a) // one\n    .toMatchInlineSnapshot(/* two */ `// text`);",
      "  // one\n  /* two */\n  expect().equal(a);",
    ],
    [
      "a comment that must not end a return",
      "() => { return expect(a) // one\n.toMatchSnapshot() };",
      "() => { return expectFile(// one\na) };",
    ],
    [
      "one inside another",
      "expect(f(() => expect(a).toMatchSnapshot())).toMatchInlineSnapshot(`1`);",
      "expect().equal(f(() => expectFile(a)));",
    ],
    [
      "await binds tighter than got",
      "await expect(a ?? b).resolves.toMatchSnapshot();",
      "expectFile(await (a ?? b));",
    ],
    [
      "rejects calls a function",
      "await expect(async () => f()).rejects.toMatchSnapshot();",
      'expectFile(await (async () => f())().then(() => "did not reject", (error) => error));',
    ],
    [
      "hints that differ become names",
      "expect(a).toMatchSnapshot(row.id);",
      "expectFile(a, { name: row.id });",
      [{ hint: "x" }, { hint: "y" }],
    ],
    [
      "hints that would share a file do not",
      "expect(a).toMatchSnapshot(row.id);",
      "// row.id\nexpectFile(a);",
      [{ hint: "x" }, { hint: "X" }],
    ],
    [
      "a hint stays inside its comment",
      'expect(a).toMatchInlineSnapshot(`1`, "x\\nexit()");',
      "// x\\nexit()\nexpect().equal(a);",
    ],
    [
      "a file of text keeps its extension",
      "await expect(a).toMatchFileSnapshot(path);",
      'expectFile(raw(a), { ext: "svg" });',
      [{ ownFile: "/app/test/a.svg" }],
    ],
    [
      "a file of a printed value is printed anew",
      "await expect(a).toMatchFileSnapshot(path);",
      "expectFile(a);",
      [{ ownFile: "/app/test/a.json", isString: false }],
    ],
  ])("%s", (_why, before, after, calls) => {
    expect(converted(before, calls)).toBe(after);
  });
});

describe("imports", () => {
  const SITE = ".toMatchInlineSnapshot(`1`)";
  const OURS = 'from "vitest-autogold";\n';
  test.each([
    [
      "an import that is left empty is replaced",
      `import { expect } from "vitest";\nexpect(a)${SITE};`,
      `import { expect } ${OURS}expect().equal(a);`,
    ],
    [
      "any other use keeps Vitest's name, and an alias avoids the file's",
      `${VITEST}expect.assertions(want);\nexpect(a)${SITE};`,
      `${VITEST}import { expect as want2 } ${OURS}expect.assertions(want);\nwant2().equal(a);`,
    ],
    [
      "a global is never shadowed, and the import goes below the header",
      `// @vitest-environment jsdom\n// About a.\nexpect(a)${SITE};`,
      `// @vitest-environment jsdom\nimport { expect as want } ${OURS}\n// About a.\nwant().equal(a);`,
    ],
    [
      "an aliased import",
      `import { test, expect as check } from "vitest"; // why\ncheck(a)${SITE};`,
      `import { test } from "vitest"; // why\nimport { expect } ${OURS}expect().equal(a);`,
    ],
    [
      "a namespace",
      `import * as v from "vitest";\nv.test("t", () => v.expect(a)${SITE});`,
      `import * as v from "vitest";\nimport { expect } ${OURS}v.test("t", () => expect().equal(a));`,
    ],
    [
      "a context's expect goes with its last use",
      `test("t", ({ expect }) => expect(a)${SITE});\ntest.for(b)("u", (c, { expect }) => expect(c)${SITE});`,
      `import { expect } ${OURS}\ntest("t", () => expect().equal(a));\ntest.for(b)("u", (c) => expect().equal(c));`,
    ],
    [
      "a context's expect stays while it is used",
      `test("t", ({ expect }) => expect(expect.any(a))${SITE});`,
      `import { expect as want } ${OURS}\ntest("t", ({ expect }) => want().equal(expect.any(a)));`,
    ],
    [
      "our import is reused and extended",
      `import { expect as gold } ${OURS}expect(a)${SITE};\nexpect(b).toMatchSnapshot();`,
      `import { expect as gold, expectFile } ${OURS}gold().equal(a);\nexpectFile(b);`,
    ],
    [
      "a module of the user's is still loaded",
      `import { expect } from "./setup.js";\nexpect(a)${SITE};`,
      `import { expect } from "./setup.js";\nimport { expect as want } ${OURS}want().equal(a);`,
    ],
  ])("%s", (_why, before, after) => {
    expect(plan(before).text).toBe(after);
  });
});

describe("what stays", () => {
  test.each<[keyof typeof REASONS, string, Partial<Use>[]?]>([
    ["properties", "expect(a).toMatchInlineSnapshot({ id }, `1`);"],
    ["properties", "expect(a).toMatchSnapshot(matchers);"],
    ["computed", "expect(a).toMatchInlineSnapshot(`${b}`);"],
    ["thrown", "expect(f).toThrowErrorMatchingInlineSnapshot(`1`);"],
    ["soft", "expect.soft(a).toMatchSnapshot();"],
    ["message", 'expect(a, "why").toMatchSnapshot();'],
    ["indirect", "assertion.toMatchSnapshot();"],
    ["indirect", "{ const expect = wrap(); expect(a).toMatchSnapshot(); }"],
    ["unawaited", "() => expect(a).resolves.toMatchSnapshot();"],
    ["inSource", "if (import.meta.vitest) expect(a).toMatchSnapshot();"],
    ["unreached", "expect(a).toMatchSnapshot();", []],
    ["untrusted", "expect(a).toMatchSnapshot();", [{}, { isTrusted: false }]],
    ["conflict", "expect(a).toMatchInlineSnapshot(`1`);", [{}, { digest: "other" }]],
    ["mixed", "await expect(a).toMatchFileSnapshot(b);", [{}, { isString: false }]],
    ["livingFile", "await expect(a).toMatchFileSnapshot(b);", [{ ownFile: "/app/README.md" }]],
    ["renumbers", 'test("t", () => { expect(a).toMatchSnapshot(); expectFile(b); });'],
  ])("%s: %s", (reason, code, calls) => {
    const text = VITEST + code;
    expect(plan(text, [runOf(text, calls)])).toEqual({
      text,
      moved: [],
      left: [{ file: FILE, line: 2, message: REASONS[reason] }],
    });
  });

  test("a helper that a skipped test may call, but not the sites of other tests", () => {
    const text = [
      "const check = (a) => expect(a).toMatchSnapshot();",
      'test("on", () => check(1), expect(2).toMatchSnapshot());',
      'test.skip("off", () => check(3));',
    ].join("\n");
    const run = { ...runOf(text), skipped: [{ name: "off", line: 3 }] };
    expect(plan(text, [run], ["off 1"]).left).toEqual([
      { file: FILE, line: 1, message: REASONS.skipped },
    ]);
    expect(plan(text, [run], ["offer 1"]).left).toEqual([]);
  });
});
