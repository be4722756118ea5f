import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { files } from "../../src/worker/files.js";

const top = mkdtempSync(join(tmpdir(), "autogold-files-"));
mkdirSync(join(top, "lib"));
for (const name of ["a.gen.js", "a.js", "a.map", "lib/b.js", "lib/b.map"])
  writeFileSync(join(top, name), "1");
afterAll(() => rmSync(top, { recursive: true }));

test.each([
  [{ exclude: "lib" }, "a.gen.js a.js a.map"],
  [{ exclude: "lib/" }, "a.gen.js a.js a.map"],
  [{ exclude: ["**/*.map", "!a.map"] }, "a.gen.js a.js a.map lib/b.js"],
  [{ exclude: ["lib", "!lib/b.js"] }, "a.gen.js a.js a.map lib/b.js"],
  [{ exclude: "!**/*.map" }, "a.map lib/b.map"],
  [{ exclude: [] }, "a.gen.js a.js a.map lib/b.js lib/b.map"],
  [{ include: ["**/*.js", "!*.gen.js"] }, "a.js lib/b.js"],
  [{ include: ["!*.gen.js", "**/*.js"] }, "a.js lib/b.js"],
  [{ include: ["**/*.js", "!lib"] }, "a.gen.js a.js"],
  [{ include: ["!**/*.map", "!*.gen.js"] }, "a.js lib/b.js"],
  [{ include: "!(a.js|a.map)" }, "a.gen.js"],
  [{ include: [] }, ""],
  [{ include: "**/*.js", exclude: ["lib", "!**/*.map"] }, "a.gen.js a.js"],
])("with %j, it reads: %s", (settings, names) => {
  expect(Object.keys(files(top, settings)).join(" ")).toBe(names);
});

test("the web address that Vite makes of a URL under jsdom is explained", () => {
  expect(() => files(new URL("http://localhost:3000/out"))).toThrow("import.meta.dirname");
});
