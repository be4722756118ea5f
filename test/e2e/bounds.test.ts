import { symlinkSync } from "node:fs";
import { expect } from "vitest";
import { config, source, test } from "./project.js";

test("outside the root of a copy with no .git, a file is checked but never written", async ({
  project,
}) => {
  const app = project({
    "pkg/vitest.config.js": config(),
    "pkg/a.test.js": source`
      test("passes", () => expectFile(1, { file: "../one.txt" }));
      test("differs", () => expectFile(3, { file: "../two.txt" }));
      test("is missing", () => expectFile(1, { file: "../new.txt" }));
      test.each(["dangling.txt", "chain.txt", "folder/new.txt", "live.txt"])("%s", (name) => {
        expectFile(3, { file: "./" + name });
      });
    `,
    "one.txt": "1\n",
    "two.txt": "2\n",
  });
  const links = {
    "dangling.txt": "../x.txt",
    "chain.txt": "dangling.txt",
    folder: "../gone",
    "live.txt": "../two.txt",
  };
  for (const [name, target] of Object.entries(links)) symlinkSync(target, app.path(`pkg/${name}`));
  const before = app.stamp();

  const checked = await app.fail("vitest run --root pkg");
  expect(checked).toContain("6 failed | 1 passed");
  expect(checked, "a mismatch shows its diff").toContain("- 2\n+ 3");

  const updated = await app.fail("vitest run --root pkg --update");
  expect(updated).toContain("6 failed | 1 passed");
  expect(updated.match(/which lies outside Vitest's root/g)).toHaveLength(6);
  expect(app.stamp()).toEqual(before);
});
