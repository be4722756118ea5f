import { symlinkSync } from "node:fs";
import { expect } from "vitest";
import { source, test, VITEST_VERSION } from "../e2e/project.js";
import { browser, inBrowser } from "./browser.js";

test("a page gets no file that Vite denies, and its records are checked", async ({ project }) => {
  const app = inBrowser(
    project({
      ".env": "DUMMY=hidden\n",
      "key.pem": "hidden",
      ".env.js": "expect();\n",
      "testdata/a.test.js/extension.golden.pem": "hidden",
      "a.test.js": source`
        import { raw } from "vitest-autogold";
        test("env", () => expectFile(raw(""), { file: "./.env" }));
        test("roundabout", () => expectFile(raw(""), { file: "./x#/../key.pem" }));
        test("new", () => expectFile(raw(""), { file: "./.env.local" }));
        test("named link", () => expectFile(raw(""), { file: "./link.txt" }));
        test("link", () => expectFile(raw("")));
        test("extension", () => expectFile(raw(""), { ext: "pem" }));
        test("climbs out", () => expectFile(raw(""), { file: "../outside.txt" }));
        test("a folder that climbs out", () => expectFile(1, { dir: "..", name: "outside" }));
        test("records", ({ task }) => {
          const record = { test: "", taskId: task.id, content: "x", found: "missing", difference: '{"type":"change","path":"","got":1}' };
          task.file.meta.autogold = { usedGoldens: [], assertions: [
            { ...record, type: "golden", file: expect.root + "/testdata/a.test.js/../../../outside.golden" },
            { ...record, type: "golden", file: expect.root + "/.env.test" },
            { ...record, type: "site", file: expect.root + "/.env.js", line: 1, column: 1, isBlank: true },
          ] };
        });
      `,
    }),
  );
  for (const link of ["link.txt", "testdata/a.test.js/link.golden"])
    symlinkSync(app.path(".env"), app.path(link));
  const before = app.stamp();
  const output = await app.fail("vitest run --update");
  expect(output).not.toContain("hidden");
  expect(app.stamp()).toEqual(before);
  expect(output).toContain("8 failed");
  expect(output.match(/golden of expectFile.*which Vite keeps from pages/g)).toHaveLength(8);
  expect(new Set(output.match(/Its page asked to write \S+/g)).size).toBe(3);
});

test("with allowWrite off, goldens are checked but nothing changes", async ({ project }) => {
  const off = "api: { allowWrite: false }";
  const option = VITEST_VERSION < 5 ? `{ ...${browser()}, ${off} }` : browser();
  const app = inBrowser(
    project({
      "a.test.js": source`
        test("passes", () => expectFile(1));
        test("inline", () => expect().equal(1));
        test("golden", () => expectFile(1));
      `,
      "testdata/a.test.js/passes.golden": "1\n",
      "testdata/a.test.js/unused.golden": "1\n",
    }),
    `{ ${off}, browser: ${option} }`,
  );
  const before = app.stamp();
  expect(await app.fail("vitest run --update -- --clean")).toContain("api.allowWrite is off");
  expect(app.stamp()).toEqual(before);
});

test("globals that a setup file has stubbed do not matter", async ({ project }) => {
  const app = inBrowser(
    project({
      "setup.js": `import { vi } from "vitest";
        for (const name of ["XMLHttpRequest", "atob", "btoa"]) vi.stubGlobal(name, () => { throw new Error(name); });`,
      "src/a.test.js": source`
        import { raw } from "vitest-autogold";
        test("t", () => {
          expectFile(1);
          expectFile(raw(new Uint8Array([255])), { file: ["./out", "bin"].join(".") });
          expect().equal(2);
        });
      `,
      "testdata/src/a.test.js/t.golden": "1 // Moved as it is.\n",
    }),
    `{ setupFiles: ["./setup.js"], browser: ${browser()} }`,
    "autogold({ beside: true })",
  );
  await app.settle();
  expect(app.list("src")).toEqual(["a.test.js", "out.bin", "testdata/a.test.js/t.golden"]);
  expect(app.read("src/testdata/a.test.js/t.golden")).toContain("Moved as it is");
  expect(app.read("src/a.test.js")).toContain("expect(2).equal(2)");
});
