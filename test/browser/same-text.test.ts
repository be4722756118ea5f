import { expect } from "vitest";
import { source, test, text } from "../e2e/project.js";
import { browser, inBrowser } from "./browser.js";

test("Chromium, jsdom and happy-dom store the same text", async ({ project }) => {
  const nodeProject = (environment) =>
    `{ extends: true, test: { name: "${environment}", environment: "${environment}" } }`;
  const app = inBrowser(
    project({
      "node_modules/lib/package.json": '{ "name": "lib", "type": "module", "main": "index.js" }',
      "node_modules/lib/index.js": text`
        export class Row { noise = Math.random(); n = 1; toJSON() { return this.n; } }
        export const closed = (n) => ({ noise: Math.random(), toJSON: () => n });
      `,
      "a.test.js": source`
        import { DateTime } from "luxon";
        import { closed, Row } from "lib";
        import { differentNodes, nodeFixtures } from "./dom-fixtures.ts";
        class Own { n = 1; toJSON() { return 2; } }
        test("nodes", () => expectFile([differentNodes(document).slice(0, -1), nodeFixtures(document)]));
        test("platform", () => {
          const form = Object.assign(document.createElement("form"), { innerHTML: '<input name="q" value="x">' });
          expectFile([
            form.children, new FormData(form), new URL("http://localhost/"), new URLSearchParams("a=1"),
            new Headers({ B: "1", a: "2" }), new Uint8Array(1), new File(["a"], "a.txt"),
            new CustomEvent("save", { detail: 1 }), new DOMException("x", "AbortError"),
            new AbortController().signal, window, new Map([[1, new Date(0)]]), new Proxy({}, {}), Promise.resolve(),
          ]);
        });
        test("views", () => expectFile([new Row(), closed(3), new Own(), DateTime.fromMillis(0, { zone: "utc" })]));
      `,
    })
      .install("jsdom", "happy-dom", "luxon")
      .copy("../core/value/dom-fixtures.ts", import.meta.url),
    `{ projects: [${["jsdom", "happy-dom"].map(nodeProject)}, { extends: true, test: { browser: ${browser()} } }] }`,
  );
  expect(await app.pass("vitest run --update")).toContain("9 passed");
  expect(app.read("testdata/a.test.js/views.golden")).toBe(text`
    [
      expect.view("Row", 1),
      expect.view(3),
      expect.instance("Own", { n: 1 }),
      expect.view("DateTime", "1970-01-01T00:00:00.000Z"),
    ]
  `);
});

test("a page reads contents as Node does", async ({ project }) => {
  const app = inBrowser(project(), `{ include: ["*-suite.js"], browser: ${browser()} }`);
  expect(await app.copy("../e2e/contents-suite.js", import.meta.url).pass()).toContain("3 passed");
});
