// The summary that sorts a run's changes into groups, and what Vitest's UI is given, in real runs.
import { describe, expect } from "vitest";
import { casesInOneProject, expectMessage, testsInReport } from "./cases-in-one-project.js";
import { config, source, test, text } from "./project.js";

/** What we print after Vitest's own report. */
const summaryIn = (output) => output.slice(output.indexOf("autogold: "));

describe("one change everywhere, and a regression in each kind of snapshot", () => {
  const changed = casesInOneProject(
    {
      "json.config.js": config('{ reporters: [["json", { stdout: true }]] }'),
      "shop.js": text`
        const isNew = process.env.VERSION === "2";
        const kind = isNew ? "button" : "btn";
        export const card = (id) => ({ id, parts: [{ kind }], price: isNew && id === 7 ? 0 : 100 + id });
        export const page = (id) =>
          \`<h1>Item \${id}</h1>\n<a class="\${kind} wide">\${isNew && id === 3 ? "\x1b]0;x\x07\x9b2J\u202e" : "Buy"}</a>\n\`;
        export const total = () => ({ kind, currency: isNew ? undefined : "EUR" });
      `,
      "cards.test.js": source`
        import { card } from "./shop.js";
        for (let id = 0; id < 12; id++) test("card " + id, () => expectFile(card(id)));
      `,
      "pages.test.js": source`
        import { raw } from "vitest-autogold";
        import { card, page, total } from "./shop.js";
        for (let id = 0; id < 5; id++) test("page " + id, () => expectFile(raw(page(id))));
        test("inline", () => {
          expect.soft().equal(card(1));
          expect.soft().equal(total());
        });
        test("caught", () => expect(() => expect(1).equal(2)).toThrow());
      `,
    },
    async (app) => {
      await app.pass("vitest run --update");
      app.env = { VERSION: "2" };
      const failing = await app.run("vitest run --config=json.config.js");
      for (const shard of [1, 2]) await app.fail(`vitest run --shard=${shard}/2 --reporter=blob`);
      const merged = await app.fail("vitest run --merge-reports");
      return { failing, merged, update: await app.pass("vitest run --update") };
    },
  );

  changed("a failing run lists the rare changes last", {}, ({ failing }) => {
    expectMessage(summaryIn(failing.output.replace(failing.stdout, "")));
  });

  changed("a JSON report on stdout holds nothing else", {}, ({ failing }) => {
    expect(JSON.parse(failing.stdout).numFailedTests).toBe(18);
  });

  changed("a mismatch has the words that Vitest's UI looks for", {}, ({ failing }) => {
    const tests = testsInReport(failing.stdout);
    for (const title of ["card 0", "page 0", "inline"])
      expect(tests[title].message).toMatch(/Snapshot .* mismatched/);
  });

  changed("no control code in a value reaches the terminal", {}, ({ failing }) => {
    expect(summaryIn(failing.raw)).not.toMatch(/(?!\n)[\p{Cc}\p{Cf}]/u);
  });

  changed("the merged reports of shards give the same groups", {}, ({ failing, merged }) => {
    expect(summaryIn(merged).trim()).toBe(
      summaryIn(failing.output.replace(failing.stdout, "")).trim(),
    );
  });

  changed("an update lists them too", {}, ({ update }) => expectMessage(summaryIn(update)));
});

describe("a golden that is a picture", () => {
  const svg = (width) => `<svg xmlns="http://www.w3.org/2000/svg" width="${width}"/>`;
  const failed = casesInOneProject(
    {
      "reporter.js": text`
        export default class {
          onTestCaseResult(test) {
            const pictures = test.annotations().map(({ attachment: { contentType, body } }) => [contentType, atob(body)]);
            console.log("attached to " + test.name + ": " + JSON.stringify(pictures));
          }
        }
      `,
    },
    async (app) => ({ output: await app.fail("vitest run --reporter=./reporter.js") }),
  );
  const OLD_AND_NEW = [1, 2].map((width) => ["image/svg+xml", svg(width)]);
  const check = (width) => `expectFile(raw('${svg(width)}'), { file: "./old.svg" })`;
  const cases = [
    ["is attached to its failing test, old and new", check(2), OLD_AND_NEW],
    ["is attached after a soft mismatch", check(2).replace("File", "File.soft"), OLD_AND_NEW],
    [
      "is attached once, however often it was tried",
      `try { ${check(3)} } catch {} ${check(2)}`,
      OLD_AND_NEW,
    ],
    [
      "is known by its bytes, and is attached when it is new",
      'expectFile(raw(Buffer.from("GIF89a")))',
      [["image/gif", "GIF89a"]],
    ],
    ["is not attached if the mismatch was caught", `try { ${check(2)} } catch {} throw 1`, []],
    ["is not attached if it matches", `${check(1)}; throw 1`, []],
  ];
  cases.forEach(([title, code, pictures], i) => {
    const file = source`
      import { raw } from "vitest-autogold";
      test("case ${i}", () => { ${code}; });
    `;
    failed(title, { [`${i}/a.test.js`]: file, [`${i}/old.svg`]: svg(1) }, ({ output }) => {
      expect(output).toContain(`attached to case ${i}: ${JSON.stringify(pictures)}\n`);
    });
  });
});

test("one large golden shows its rare change, and with Vitest's flag every change", async ({
  project,
}) => {
  const items = Array.from({ length: 60 }, (_, id) => ({ id, price: 1 }));
  const app = project({
    "testdata/a.test.js/t.golden": JSON.stringify(items),
    "a.test.js": source`
      const item = (_, id) => ({ id, price: id === 50 ? -7 : 1, unit: "kg" });
      test("t", () => expectFile(Array.from({ length: 60 }, item)));
    `,
  });
  const expanded = await app.fail("vitest run --expandSnapshotDiff");
  expect(expanded.match(/^\+ +unit: "kg"/gm)).toHaveLength(60);
  expect(summaryIn(expanded).match(/ at \[\d+]\.unit$/gm)).toHaveLength(60);
  expectMessage(summaryIn(await app.pass("vitest run --update")));
});
