import { expect, test } from "vitest";
import { SiteFinder } from "../../src/syntax/find-site.js";
import { SourceIndex } from "../../src/syntax/source-index.js";

/** @param compiled The code that ran. It has no source map, so its positions are taken as they are. */
function finderOf(source, { compiled = source, hadMark = false } = {}) {
  const index = new SourceIndex("/a.test.ts", source);
  const finder = new SiteFinder(index, [{ code: compiled, mappings: "" }], hadMark);
  const siteAt = (line, column = 1) => finder.find({ file: "/a.test.ts", line, column });
  const textAt = (line, column) => {
    const site = siteAt(line, column);
    return site && index.textOf(site.call);
  };
  return { finder, siteAt, textAt };
}

test("a position may be anywhere from the callee to its parenthesis", () => {
  const { textAt } = finderOf("auto.expect(1).equal(2);");
  expect([1, 6, 12].map((column) => textAt(1, column))).toEqual(Array(3).fill("auto.expect(1)"));
  expect(textAt(1, 13)).toBeUndefined();
});

test("a column past the end of its line does not reach the next line", () => {
  expect(finderOf("1;\nexpect(1);").textAt(1, 4)).toBeUndefined();
});

test("a byte-order mark may count as a column", () => {
  expect(finderOf("expect(1);", { hadMark: true }).textAt(1, 8)).toBe("expect(1)");
  expect(finderOf("expect(1);").textAt(1, 8)).toBeUndefined();
});

test.for([
  ["Vitest's own expect", 'import { expect } from "vitest";\nexpect(1);'],
  ["another of our exports", 'import { expectFile as expect } from "vitest-autogold";\nexpect(1);'],
  ["a call through apply", "\nexpect.apply(null, [1]);"],
  ["a call with three arguments", "\nexpect(1, 2, 3);"],
])("%s is no site", ([, source]) => {
  expect(finderOf(source).siteAt(2)).toBeUndefined();
});

test("no position is trusted once a plugin has shifted the lines", () => {
  const source = "expect(1);\nexpect(1);\n";
  expect(finderOf(source).siteAt(2)).toBeDefined();
  expect(finderOf(source, { compiled: `// added\n${source}` }).siteAt(2)).toBeUndefined();
});

test("a site is confirmed by its value, and a blank by having none", () => {
  const { finder, siteAt } = finderOf("expect(1);\nexpect();");
  const answersAt = (line) => [1, 2, undefined].map((want) => finder.confirms(siteAt(line), want));
  expect(answersAt(1)).toEqual([true, false, false]);
  expect(answersAt(2)).toEqual([false, false, true]);
});

test("where calls were dropped, the value must fit one call alone", () => {
  const confirmsFirst = (source) => {
    const { finder, siteAt } = finderOf(source, { compiled: "expect(1);" });
    return finder.confirms(siteAt(1), 1);
  };
  expect(confirmsFirst("expect(1);\nexpect(2);")).toBe(true);
  expect(confirmsFirst("expect(1);\nexpect(1);")).toBe(false);
});
