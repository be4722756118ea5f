// Two rules of the source's layout that span files, so that ESLint cannot check them one file at a time.
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";

const sources = new Map(
  readdirSync("src", { recursive: true })
    .map((name) => `src/${name.replaceAll("\\", "/")}`)
    .filter((file) => file.endsWith(".ts"))
    .map((file) => [file, readFileSync(file, "utf8")]),
);

const importsOf = (file) =>
  ts
    .preProcessFile(sources.get(file))
    .importedFiles.map(({ fileName }) => posix.join(file, "..", fileName.replace(/\.js$/, ".ts")))
    .filter((imported) => sources.has(imported));

test("no file imports itself, at any remove, not even for a type", () => {
  const cycles = [];
  const searched = new Set();
  function search(file, path) {
    if (path.includes(file)) cycles.push([...path.slice(path.indexOf(file)), file].join(" → "));
    if (searched.has(file)) return;
    searched.add(file);
    for (const imported of importsOf(file)) search(imported, [...path, file]);
  }
  search("src/entries/index.ts", []);
  expect(searched).toContain("src/core/value/tree.ts");
  for (const file of sources.keys()) search(file, []);
  expect(cycles).toEqual([]);
});

test("no two exported types have one name", () => {
  const declared = [...sources].flatMap(([file, text]) =>
    Array.from(text.matchAll(/^export (?:interface|type|class) (\w+)/gm), ([, name]) => [
      name,
      file,
    ]),
  );
  expect(declared).toContainEqual(["Tree", "src/core/value/tree.ts"]);
  const hasTwin = ([name, file]) =>
    declared.some((other) => other[0] === name && other[1] !== file);
  expect(declared.filter(hasTwin).sort()).toEqual([]);
});
