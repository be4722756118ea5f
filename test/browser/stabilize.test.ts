import { expect } from "vitest";
import { source, test } from "../e2e/project.js";
import { inBrowser } from "./browser.js";

test("--stabilize writes placeholders for the ids in a page", async ({ project }) => {
  const app = inBrowser(
    project({
      "a.test.ts": source`
        test("t", () => {
          const label = document.createElement("label");
          label.htmlFor = label.title = "field-" + crypto.randomUUID();
          expect().equal({ at: new Date() });
          expectFile(label);
        });
      `,
    }),
  );
  expect(await app.pass("vitest run -- --stabilize")).toContain("3 placeholders written");
  expect(app.read("a.test.ts")).toContain("expect({ at: expect.any(Date) })");
  expect(
    app.read("testdata/a.test.ts/t.golden").match(/"field-\$\{expect.some\("uuid", 1\)\}"/g),
  ).toHaveLength(2);
  await app.pass();
});
