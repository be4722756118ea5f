// A missing golden that is an unused one under another name, in real runs.
import { describe, expect } from "vitest";
import { casesInOneProject, expectMessage, summaryAbout } from "./cases-in-one-project.js";
import { source } from "./project.js";

const order = (shop: string, total: number) =>
  `{ id: expect.some("uuid"), lines: ["tea", "cup"], shop: "${shop}", total: ${total} }\n`;
const got = (shop: string, total: number) =>
  `expectFile({ id: crypto.randomUUID(), lines: ["tea", "cup"], shop: "${shop}", total: ${total} })`;

describe("after tests were renamed and moved", () => {
  const renamed = casesInOneProject({}, async (app) => {
    const plain = await app.fail("vitest run -- --clean");
    const afterPlain = app.list();
    const update = await app.pass("vitest run --update -- --clean");
    await app.pass("vitest run -- --fail-on-unused");
    return { plain, afterPlain, update };
  });

  renamed(
    "a new title keeps the placeholders",
    {
      "title.test.js": source`test("creates an order", () => ${got("North", 0)});`,
      "testdata/title.test.js/makes_an_order.golden": order("North", 4250),
    },
    ({ app }) => {
      expect(app.list("testdata/title.test.js")).toHaveLength(1);
      expect(app.read("testdata/title.test.js/creates_an_order.golden")).toBe(order("North", 0));
    },
  );

  renamed("a plain run names the old file, and does not clean it", {}, ({ plain, afterPlain }) => {
    expectMessage(summaryAbout(plain, "testdata/new/"));
    expect(afterPlain.join()).toContain("makes_an_order.golden");
  });

  renamed(
    "a moved file's goldens go by their titles, and one that passes keeps its comment",
    {
      "new/moved.test.js": source`
        import { raw } from "vitest-autogold";
        test("a", () => ${got("East", 2)});
        test("b", () => ${got("East", 2)});
        test("count", () => expectFile(-777));
        test("page", () => expectFile(raw("Dear Jo,\nyour total is NaN today\n"), { ext: "txt" }));
        test("icon", () => expectFile(raw(Uint8Array.of(255, 1)), { ext: "bin" }));
      `,
      "testdata/old/moved.test.js/a.golden": order("East", 1),
      "testdata/old/moved.test.js/b.golden": `// Checked.\n${order("East", 2)}`,
      "testdata/old/moved.test.js/count.golden": "100\n",
      "testdata/old/moved.test.js/page.golden.txt": "Dear Jo,\nyour total is 5 today\n",
      "testdata/old/moved.test.js/icon.golden.bin": Uint8Array.of(255, 2),
    },
    ({ app }) => {
      expect(app.read("testdata/new/moved.test.js/b.golden")).toBe(
        `// Checked.\n${order("East", 2)}`,
      );
      expect(app.list().join()).not.toContain("old/");
    },
  );

  const FILE = 'file: `${expect.root}/a.ts`, id: expect.some("uuid"), kind: "module"';
  renamed(
    "a path under the project's root stays one",
    {
      "root.test.js": source`
        test("new", () => expectFile({ file: expect.root + "/a.ts", id: crypto.randomUUID(), kind: "module", size: 2 }));
      `,
      "testdata/root.test.js/old.golden": `{ ${FILE}, size: 1 }\n`,
    },
    ({ app }) =>
      expect(app.read("testdata/root.test.js/new.golden")).toMatch(
        /expect\.(root|path)[^]*expect\.some/,
      ),
  );

  renamed(
    "the golden of a skipped test is nobody's past",
    {
      "skip.test.js": source`
        test.skip("one", () => {});
        test("two", () => expectFile(["only", "these", "share", "words", 2]));
      `,
      "testdata/skip.test.js/one.golden":
        '["only", "these", "share", "words", expect.any(Number)]\n',
    },
    ({ app }) => {
      expect(app.list("testdata/skip.test.js")).toHaveLength(2);
      expect(app.read("testdata/skip.test.js/two.golden")).not.toContain("expect.any");
    },
  );

  renamed(
    "the summary shows each change, and an unrelated golden is only removed",
    {
      "other.test.js": source`test("new", () => expectFile({ width: 3, height: 4 }));`,
      "testdata/other.test.js/old.golden": '{ name: "Jo", town: "Lyon" }\n',
    },
    ({ update }) => expectMessage(update.slice(update.search(/^autogold: \d/m))),
  );
});
