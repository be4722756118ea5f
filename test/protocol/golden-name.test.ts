import fc from "fast-check";
import { expect, test } from "vitest";
import {
  cleanTitle,
  foldCase,
  folderOfTestFile,
  goldenFileName,
  nameSiblings,
  stemOf,
  testFileOfFolder,
} from "../../src/protocol/golden-name.js";
import { runs } from "../seeded.js";

test.for([
  ["loads a user", "loads_a_user", "spaces"],
  ["GET /users/:id?x=1", "GET_users_id_x_1", "one mark for each run of punctuation"],
  ["../../etc/passwd", "etc_passwd", "stays inside its folder"],
  ["v1.2-beta.", "v1.2-beta", "Windows drops a final dot"],
  [".git", "git", "no hidden files"],
  ["CON", "CON_", "a device on Windows"],
  ["nul.txt", "nul_.txt", "a device, whatever its extension"],
  ["console", "console", "only starts like a device"],
  ["node_modules", "node_modules_", "Git would ignore the suite's folder"],
  ["a@2", "a_2", "would be the second golden of a"],
  ["a~2", "a_2", "would be the second test called a"],
  ["a.golden.html", "a_golden.html", "would be a golden with an extension"],
  ["加载 пользователя", "加载_пользователя", "other scripts stay readable"],
  ["cafe\u200d\u0301", "café", "macOS and Git compose accents"],
  ["🎉", "_", "nothing is left"],
])("%j is named %j: %s", ([title, name]) => {
  expect(cleanTitle(title)).toBe(name);
});

test("only titles that collide or repeat get a suffix", () => {
  // These are committed by users, so they must never change.
  expect(nameSiblings(["a + b", "plain", "a - b", "a * b", "plain", "x".repeat(300)])).toEqual([
    "a_b~c9b58b07",
    "plain",
    "a_-_b",
    "a_b~7d895242",
    "plain~2",
    `${"x".repeat(80)}~ab0e8ad5`,
  ]);
});

const PIECES = [
  ..."aAßéİı./\\ @~2_:\0\ud800😀字\u0301\u200d",
  "SS",
  "CON",
  ".golden",
  "x".repeat(79),
];
const title = fc.oneof(
  fc.string({ unit: fc.constantFrom(...PIECES), maxLength: 4 }),
  fc.string({ unit: "binary", maxLength: 200, size: "max" }),
);
const titles = fc.array(title, { maxLength: 30, size: "max" });

test("every golden of every sibling has its own portable name, which the cleaner reads back", () => {
  const property = fc.property(titles, (given) => {
    const files = nameSiblings(given).flatMap((stem) => {
      const own = [goldenFileName(stem, 1, undefined), goldenFileName(stem, 12, "d.ts")];
      expect(own.map(stemOf)).toEqual([stem, stem]);
      // The stem by itself is a suite's folder.
      return [stem, ...own];
    });
    expect(new Set(files.map(foldCase)).size).toBe(files.length);
    for (const file of files) {
      expect(file).not.toMatch(/[<>:"/\\|?*\s\p{Cc}\p{Cs}]|^\.|\.$|^(?:con|nul)(?:\.|$)/iu);
      expect(Buffer.byteLength(file)).toBeLessThan(256);
      expect(file.normalize("NFC")).toBe(file);
    }
  });
  fc.assert(property, runs(300));
});

test("the names of different titles do not depend on their order", () => {
  const property = fc.property(fc.uniqueArray(title, { maxLength: 30, size: "max" }), (given) => {
    expect(nameSiblings(given.toReversed()).reverse()).toEqual(nameSiblings(given));
  });
  fc.assert(property, runs(300));
});

test.for([
  "input.json",
  "golden",
  ".golden",
  ".a.golden.swp",
  "a.golden~",
  "a.golden.orig",
  "a.golden.html.bak",
  "a.goldenrod",
  "a copy.golden",
  "a (1).golden",
  "#a.golden#",
])("%s is not a golden", (name) => {
  expect(stemOf(name)).toBeUndefined();
});

test("a test file above the root has a folder inside it", () => {
  const folder = folderOfTestFile("../../lib/a..test.ts");
  expect(folder).toBe("@parent/@parent/lib/a..test.ts");
  expect(testFileOfFolder(folder)).toBe("../../lib/a..test.ts");
});
