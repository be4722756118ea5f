import { describe, expect, test } from "vitest";
import { planMigration } from "../../src/migrate/plan/plan-migration.js";
import { readModule } from "../../src/migrate/plan/plan-input.js";
import { REASONS } from "../../src/migrate/reasons.js";
import type { SnapshotCall } from "../../src/migrate/run/snapshot-call.js";
import { convert } from "../../src/migrate/source/convert.js";
import { capture } from "../../src/core/value/capture.js";
import { view } from "../../src/core/value/view.js";
import { newCaptureMode } from "../../src/core/value/capture-mode.js";

const FILE = "/app/test/a.test.ts";
const VITEST = 'import { expect, test } from "vitest";\n';

const valueOf = (value) => ({
  value: JSON.stringify(capture(value, undefined, newCaptureMode("store"))),
});
const hinted = (name) => ({ golden: { stem: "/g/t", namedStem: `/g/@${name}`, before: 0 } });
const MATCHED = {
  matchers: [["id"]],
  value: JSON.stringify({
    type: "fields",
    keys: ["id", "n"],
    values: [{ type: "call", callee: "matcher", args: [0] }, 1],
  }),
};

/** Calls each matcher in the text once, or once for each of `calls`. A line with `never` does not run. */
function callsOf(text: string, calls: Partial<SnapshotCall>[] = [{}]) {
  return text.split("\n").flatMap((line, i) =>
    [...(line.includes("never") ? [] : line.matchAll(/\w+Snapshot[(<]/g))].flatMap(({ index }) =>
      calls.map((call, n) => ({
        position: { file: FILE, line: i + 1, column: index + 1 },
        key: `${i} ${index} ${n}`,
        snapFile: `${FILE}.snap`,
        isTrusted: true,
        isString: true,
        testLine: i + 1,
        golden: { stem: "/g/t", before: 0 },
        value: "1",
        ...call,
      })),
    ),
  );
}

function plan(
  text: string,
  calls?: Partial<SnapshotCall>[],
  { skipped = [], own = [], ...more }: Record<string, never[]> = {},
) {
  const module = readModule(FILE, text);
  const {
    conversions: moves,
    left,
    goldens,
  } = planMigration({
    modules: new Map([[FILE, module]]),
    runs: [{ file: FILE, calls: callsOf(text, calls), skipped }],
    barred: new Map(),
    isRunElsewhere: () => false,
    storedKeys: () => ({ own, others: [] }),
    importersOf: () => [],
    exists: () => false,
    allFileSites: () => module.sites.filter(({ kind }) => kind === "file"),
    editableModule: () => undefined,
    barredSerializers: new Map(),
    describePlace: ({ file, line }) => `${file}:${line}`,
    ...more,
  });
  const conversions = moves.map(({ conversion }) => conversion);
  return {
    left,
    goldens,
    text: moves.length > 0 ? convert(conversions, module.syntax).text : text,
  };
}

/** The converted statement, without the imports above it. */
const converted = (code: string, calls?: Partial<SnapshotCall>[]) =>
  plan(VITEST + code, calls).text.replace(/^import .*\n/gm, "");

describe("assertions", () => {
  test.each<[string, string, string, Partial<SnapshotCall>[]?]>([
    ["an inline string", "expect(a).toMatchInlineSnapshot(`1`);", "expect(1).equal(a);"],
    ["Chai's spelling", "expect(a).to.matchSnapshot();", "expectFile(a);"],
    [
      "the layout and comments of got",
      "expect(\n  a, // why\n).toMatchSnapshot();",
      "expectFile(\n  a, // why\n);",
    ],
    [
      "comments in the text that goes",
      "  expect(a) // one\n    .toMatchInlineSnapshot(/* two */ `// text`);",
      "  // one\n  /* two */\n  expect(1).equal(a);",
    ],
    [
      "a comment that must not end a return",
      "() => { return expect(a) // one\n.toMatchSnapshot() };",
      "() => { return expectFile(// one\na) };",
    ],
    [
      "an excuse for a type error stays above got",
      "// @ts-expect-error\nexpect(f(0)).toMatchInlineSnapshot(`1`);",
      "expect(1).equal(\n  // @ts-expect-error\n  f(0),\n);",
    ],
    [
      "one inside another",
      "expect(f(() => expect(a).toMatchSnapshot())).toMatchInlineSnapshot(`1`);",
      "expect(1).equal(f(() => expectFile(a)));",
    ],
    [
      "await binds tighter than got",
      "await expect(a ?? b).resolves.toMatchSnapshot();",
      "expectFile(await (a ?? b));",
    ],
    [
      "a function that throws",
      "expect(f).toThrowErrorMatchingInlineSnapshot(`1`);",
      "expect(1).equal(thrown(f));",
    ],
    [
      "a rejection",
      "await expect(async () => f()).rejects.toMatchSnapshot();",
      "expectFile(await thrown(async () => f()));",
    ],
    [
      "a returned promise",
      'test("t", () => expect(a).resolves.toMatchSnapshot());',
      'test("t", async () => expectFile(await a));',
    ],
    [
      "a promise that Vitest would await",
      'test("t", function () { expect(a).rejects.toMatchSnapshot(); });',
      'test("t", async function () { expectFile(await thrown(a)); });',
    ],
    [
      "a promise that is kept",
      "const done = expect(a).rejects.toMatchSnapshot();",
      "const done = thrown(a).then((error) => expectFile(error));",
    ],
    [
      "soft, and a message",
      'expect.soft(a, "why").toMatchInlineSnapshot(`1`);',
      'expect.soft(1, "why").equal(a);',
    ],
    [
      "a golden's message",
      'expect.soft(a, "why").toMatchSnapshot("hint");',
      'expectFile.soft(a, { message: "why: hint" });',
    ],
    [
      "hints that differ become names",
      "expect(a).toMatchSnapshot(row.id);",
      "expectFile(a, { name: row.id });",
      [hinted("x"), hinted("y")],
    ],
    [
      "hints that would share a file do not",
      "expect(a).toMatchSnapshot(row.id);",
      "expectFile(a, { message: row.id });",
      [hinted("x"), hinted("X")],
    ],
    [
      "a file stays where it is, and its test need not be async",
      'test("t", async () => { await expect(a).toMatchFileSnapshot(file); });',
      'test("t", () => { expectFile(raw(a), { file }); });',
      [{ ownFile: "/app/a.svg" }],
    ],
    [
      "a file of a printed value",
      "await expect(a).toMatchFileSnapshot(path);",
      "expectFile(a, { file: path });",
      [{ ownFile: "/app/a.txt", isString: false }],
    ],
    [
      "matchers go into want",
      "expect(a).toMatchInlineSnapshot({ id: expect.any(Number) }, `1`);",
      "expect({ id: expect.any(Number), n: 1 }).equal(a);",
      [MATCHED],
    ],
    [
      "matchers from elsewhere stand beside it",
      "expect(a).toMatchInlineSnapshot(shape, `1`);",
      "expect(a).toMatchObject(shape);\nexpect({ id: expect.ignored(), n: 1 }).equal(a);",
      [MATCHED],
    ],
    [
      "beside a golden, got is evaluated once",
      "expect(f()).toMatchSnapshot({ id });",
      'const received = f();\nexpect(received).toMatchObject({ id });\nexpectFile(received, ignore("id"));',
      [MATCHED],
    ],
    [
      "two statements get a block",
      "if (b) expect(a).toMatchSnapshot({ id }); else c();",
      'if (b) { expect(a).toMatchObject({ id }); expectFile(a, ignore("id")) } else c();',
      [MATCHED],
    ],
    [
      "the order of keys counts where it did for Vitest",
      'expect(a).toMatchInlineSnapshot(`1`); expect(a, "why").toMatchSnapshot();',
      'expect(1).equal(a, ordered()); expectFile(a, ordered(), { message: "why" });',
      [{ needsKeyOrder: true }],
    ],
    [
      "views inside views give way to one rule",
      "expect(a).toMatchInlineSnapshot(`1`);",
      "expect([[1]]).equal(a, byJson());",
      [{ ...valueOf(view([view([1])])), fitsJsonRule: true }],
    ],
    [
      "one view stays",
      "expect(a).toMatchInlineSnapshot(`1`);",
      "expect(expect.view([1])).equal(a);",
      [{ ...valueOf(view([1])), fitsJsonRule: true }],
    ],
    [
      "keys may come in any order",
      "expect(a).toMatchInlineSnapshot(`1`);",
      "expect({ b: 1, a: 2 }).equal(a);",
      [valueOf({ b: 1, a: 2 }), valueOf({ a: 2, b: 1 })],
    ],
    [
      "hidden parts that vary get the narrowest placeholders, and keep their link",
      "expect(a).toMatchInlineSnapshot(`1`);",
      'expect(expect.error("Error", "x", {\n  id: expect.some("hex", 1),\n  at: `/u/${expect.some("hex", 1)}`,\n})).equal(a);',
      ["9f3a1c", "04be77"].map((id) =>
        valueOf(Object.assign(new Error("x"), { id, at: `/u/${id}` })),
      ),
    ],
    [
      "only the hidden part that no placeholder fits is left out",
      "expect(a).toMatchInlineSnapshot(`1`);",
      'expect(expect.error("Error", "x", { id: expect.ignored(), n: 1 })).equal(a);',
      [[1], [2, 3]].map((id) => valueOf(Object.assign(new Error("x"), { id, n: 1 }))),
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
      `import { expect } ${OURS}expect(1).equal(a);`,
    ],
    [
      "Chai's equal keeps its meaning",
      `${VITEST}expect(a).equal(b);\nexpect.soft(a).not.equal(c);\nexpect(a)${SITE};`,
      `import { test } from "vitest";\nimport { expect } ${OURS}expect(a).to.equal(b);\nexpect.soft(a).not.to.equal(c);\nexpect(1).equal(a);`,
    ],
    [
      "where one could hide, Vitest's keeps its name",
      `${VITEST}use(expect, want);\nexpect(a)${SITE};`,
      `${VITEST}import { expect as want2 } ${OURS}use(expect, want);\nwant2(1).equal(a);`,
    ],
    [
      "a global gives way, and the import goes below the header",
      `// @vitest-environment jsdom\n// About a.\nexpect(a)${SITE};`,
      `// @vitest-environment jsdom\nimport { expect } ${OURS}\n// About a.\nexpect(1).equal(a);`,
    ],
    [
      "an aliased import",
      `import { test, expect as check } from "vitest"; // why\ncheck(a)${SITE};`,
      `import { test } from "vitest"; // why\nimport { expect as check } ${OURS}check(1).equal(a);`,
    ],
    [
      "with a global expect, ours goes with the other packages",
      `import a from "a";\nimport b from "./b.js";\nexpect(a, b)${SITE};`,
      `import a from "a";\nimport { expect } ${OURS}import b from "./b.js";\nexpect(1, b).equal(a);`,
    ],
    [
      "the layout and comments of an import stay",
      `/** @vitest-environment jsdom */\nimport { expect } from "vitest";\nimport {\n  raw, // why\n} ${OURS}expect(raw)${SITE};`,
      `/** @vitest-environment jsdom */\nimport {\n  expect,\n  raw, // why\n} ${OURS}expect(1).equal(raw);`,
    ],
    [
      "a namespace",
      `import * as v from "vitest";\nv.test("t", () => v.expect(a)${SITE});`,
      `import * as v from "vitest";\nimport { expect } ${OURS}v.test("t", () => expect(1).equal(a));`,
    ],
    [
      "a context's expect goes",
      `test("t", ({ expect }) => expect(expect.any(a))${SITE});\ntest.for(b)("u", (c, { expect }) => expect(c).toMatchSnapshot());\ntest("v", (t) => t.expect(a)${SITE});`,
      `import { expect, expectFile } ${OURS}\ntest("t", () => expect(1).equal(expect.any(a)));\ntest.for(b)("u", (c) => expectFile(c));\ntest("v", () => expect(1).equal(a));`,
    ],
    [
      "but stays where it counts assertions",
      `test("t", ({ expect }) => { expect.assertions(1); expect(a)${SITE} });`,
      `import { expect as want } ${OURS}\ntest("t", ({ expect }) => { expect.assertions(1); want(1).equal(a) });`,
    ],
    [
      "our import is reused and extended",
      `import { expect as gold } ${OURS}expect(a)${SITE};\nexpect(b).toMatchSnapshot();`,
      `import { expectFile, expect as gold } ${OURS}gold(1).equal(a);\nexpectFile(b);`,
    ],
    [
      "a module of the user's is still loaded",
      `import { expect } from "./setup.js";\nexpect(a).toMatchSnapshot();`,
      `import { expectFile } ${OURS}import "./setup.js";\nexpectFile(a);`,
    ],
    [
      "ours goes where a sorted list has it, and after an import that is there for its effects",
      `import "./first.js";\nimport { z } from "zod";\nimport b from "@/b";\nexpect(z, b)${SITE};`,
      `import "./first.js";\nimport { expect } ${OURS}import { z } from "zod";\nimport b from "@/b";\nexpect(1, b).equal(z);`,
    ],
    [
      "an added argument gets a line of its own, if the value has one",
      `expect(\n  a,\n).toMatchSnapshot("x");`,
      `import { expectFile } ${OURS}\nexpectFile(\n  a,\n  { message: "x" },\n);`,
    ],
    [
      "a type that only the matcher used",
      `${VITEST}import type { A } from "./a.js";\nexpect(a).toMatchSnapshot<A>();`,
      `import { test } from "vitest";\nimport { expectFile } ${OURS}expectFile(a);`,
    ],
  ])("%s", (_why, before, after) => {
    expect(plan(before).text).toBe(after);
  });
});

describe("what stays", () => {
  test.each<[keyof typeof REASONS, string, Partial<SnapshotCall>[]?]>([
    ["unknown", "expect(a).toMatchAriaSnapshot();"],
    ["computed", "expect(a).toMatchInlineSnapshot(`${b}`);"],
    ["indirect", "assertion.toMatchSnapshot();"],
    ["indirect", "{ const expect = wrap(); expect(a).toMatchSnapshot(); }"],
    ["unawaited", "function check() { expect(a).resolves.toMatchSnapshot(); }"],
    ["inSource", "if (import.meta.vitest) expect(a).toMatchSnapshot();"],
    ["unreached", "expect(a).toMatchSnapshot();", []],
    ["untrusted", "expect(a).toMatchSnapshot();", [{}, { isTrusted: false }]],
    [
      "volatile",
      "expect(a).toMatchInlineSnapshot(`1`);",
      [valueOf(new Error("x")), valueOf(Object.assign(new Error("x"), { a: 1 }))],
    ],
    ["volatile", "expect(a).toMatchInlineSnapshot(`1`);", [valueOf(["a\r\n"]), valueOf(["a\n"])]],
    ["serializer", "expect(a).toMatchSnapshot();", [{ serializers: ["unknown"] }]],
    ["opaque", "expect(a).toMatchSnapshot();", [valueOf([new WebAssembly.Memory({ initial: 0 })])]],
    ["mixed", "await expect(a).toMatchFileSnapshot(b);", [{}, { isString: false }]],
    [
      "renumbers",
      "expect(a).toMatchSnapshot();",
      [{ golden: { stem: "t", before: 0, isFollowed: true } }],
    ],
  ])("%s: %s", (reason, code, calls) => {
    const text = VITEST + code;
    expect(plan(text, calls)).toMatchObject({
      text,
      left: [{ file: FILE, line: 2, message: REASONS[reason] }],
    });
  });

  test("a helper that a skipped test may call, but not the sites of other tests", () => {
    const text = [
      "const check = (a) => expect(a).toMatchSnapshot();",
      'test("on", () => check(1), expect(2).toMatchSnapshot());',
      'test.skip("off", () => check(3));',
    ].join("\n");
    const skipped = [{ name: "off", line: 3 }];
    expect(plan(text, undefined, { skipped, own: ["off 1"] }).left).toEqual([
      { file: FILE, line: 1, message: REASONS.skipped },
    ]);
    expect(plan(text, undefined, { skipped, own: ["offer 1"] }).left).toEqual([]);
  });

  test("an entry that a branch which did not run may need", () => {
    const text =
      'test("t", () => {\nif (a) expect(1).toMatchSnapshot();\nelse expect(never).toMatchSnapshot();\n});\ntest("u", () => expect(1).toMatchSnapshot());';
    expect(plan(text).left.map(({ message }) => message)).toEqual([
      REASONS.besideUnreached,
      REASONS.unreached,
    ]);
  });

  test("a golden that is there already", () => {
    const { left, goldens } = plan("expect(a).toMatchSnapshot();", undefined, {
      exists: () => true,
    });
    expect([left[0].message, goldens.size]).toEqual([REASONS.taken("t.golden"), 0]);
  });
});

describe("a file that Vitest printed is left if something else may read it", () => {
  const printed = [{ ownFile: "/app/out/list.txt", isString: false }];
  const reasonsFor = (other, more?) =>
    plan(
      `await expect(a).toMatchFileSnapshot("./out/list.txt");\n${other}`,
      printed,
      more,
    ).left.map(({ message }) => message);

  test.each([
    ['"../out/LIST.txt"', true],
    ["`${folder}/list.txt`", true],
    ['name + ".txt"', true],
    ["path", true],
    ['"./out/a-list.txt"', false],
    ["`${name}.html`", false],
  ])("a snapshot of %s that did not run", (path, isShared) => {
    expect(reasonsFor(`await expect(never).toMatchFileSnapshot(${path});`)).toEqual([
      ...(isShared ? [REASONS.sharedFile(`${FILE}:2`)] : []),
      REASONS.unreached,
    ]);
  });

  test("a skipped test that may reach the same assertion", () => {
    const text = [
      "const check = (a, path) => expect(a).toMatchFileSnapshot(path);",
      'test.skip("off", () => check(1, "b.txt"));',
    ].join("\n");
    const skipped = [{ name: "off", line: 2 }];
    expect(plan(text, printed, { skipped }).left).toMatchObject([{ message: REASONS.skipped }]);
    expect(plan(text, [{ ownFile: "/app/a.txt" }], { skipped }).left).toEqual([]);
  });
});
