import fc from "fast-check";
import { expect, test } from "vitest";
import { equal, ordered, unordered } from "../../src/entries/compare.js";
import { print } from "../../src/entries/print.js";
import { pair, Point } from "../core/compare/arbitraries.js";
import { evaluate, update } from "./edit.js";
import { runs } from "../seeded.js";

/**
 * Writes a value as a person might, without the printer's help but for the rarer kinds. Each
 * member gets a comment of its own. Returns the text, and that of each property by its path.
 */
function scribble(value, pick) {
  const written = [];
  let count = 0;
  const choose = (...options) => options[pick(options.length)];
  const note = () => `#${count++}; ${choose("", "]})", "\"'`", ",", "//")}`;
  const space = () => choose("", " ", " ", "\n", "\n\t", "\r\n    ");
  function members(open, parts, close) {
    const lines = parts.map(([text, path], i) => {
      const comma = i < parts.length - 1 || pick(2) === 0 ? `${choose("", "", " ", "\n")},` : "";
      const mark = note();
      const [before, after] = choose(
        [`/* ${mark} */ `, ""],
        [`\n// ${mark}\n`, ""],
        ["", ` // ${mark}\n`],
        ["", ""],
      );
      if (path) written.push({ path, text, mark: before + after ? mark : "" });
      return space() + before + text + comma + after;
    });
    return open + lines.join("") + space() + close;
  }
  const fields = (object, path) =>
    members(
      "{",
      Object.entries(object).map(([key, part]) => {
        const name = /^\w+$/.test(key) ? choose(key, key, `'${key}'`, `["${key}"]`) : `"${key}"`;
        const inner = path && [...path, key];
        return [`${name}${choose(":", ": ", " : ")}${write(part, inner)}`, inner];
      }),
      "}",
    );
  const items = (parts) =>
    members(
      "[",
      parts.map((text) => [text]),
      "]",
    );
  function write(part, path) {
    const isDense = Array.isArray(part) && Object.keys(part).length === part.length;
    if (part === 2) return choose("2", "1 + 1", "0x2", "(2)");
    if (part === "a") return choose('"a"', "'a'", "`a`");
    if (typeof part !== "object" || part === null || part.self) return print(part);
    if (isDense) return items(part.map((item) => write(item)));
    if (part instanceof Set) return `new Set(${items([...part].map((item) => write(item)))})`;
    if (part instanceof Map)
      return `new Map(${items([...part].map((entry) => items(entry.map((half) => write(half)))))})`;
    if (part instanceof Point) return `expect.instance("Point", ${fields(part, path)})`;
    return part.constructor === Object ? fields(part, path) : print(part);
  }
  return { text: write(value, []), written };
}

/** The part at a path, if objects of the same class lead there in both values. */
function partsAt(path, old, fresh) {
  for (const key of path) {
    if (old?.constructor !== fresh?.constructor || fresh.self || !Object.hasOwn(fresh, key))
      return undefined;
    [old, fresh] = [old[key], fresh[key]];
  }
  return [old, fresh];
}

test("an update gives the new value, and keeps all that did not change", { tags: "slow" }, () => {
  const [head, tail] = ["const  untidy=[ 1,2 ] ;\nexpect(", ")  /* after */ ;;"];
  const dice = fc.infiniteStream(fc.noBias(fc.nat()));
  const rules = fc.constantFrom([], [], [ordered()], [unordered()]);
  const paths = fc.constantFrom("/a.test.js", "/a.test.ts");
  let kept = 0;
  const property = fc.property(pair, dice, rules, paths, ([old, fresh], stream, rules, path) => {
    const { text, written } = scribble(old, (count) => stream.next().value % count);
    const source = head + text + tail;
    const result = update(source, fresh, { rules, path });
    const shown = `${source}\n\nbecame\n\n${result}`;
    expect(result.startsWith(head) && result.endsWith(tail), shown).toBe(true);
    expect(evaluate(result), shown).toHaveLength(1);
    expect(equal(evaluate(result)[0], fresh, rules), shown).toBe(true);
    expect(update(result, fresh, { rules, path })).toBe(result);
    for (const { path, text, mark } of written) {
      const parts = partsAt(path, old, fresh);
      const isUnchanged = parts && equal(parts[0], parts[1], ordered());
      // Under ordered(), a property that moves keeps its own comments, but its value may be printed anew.
      const isOrdered = rules[0]?.name === "ordered";
      if (!parts || (path.length > 1 && isOrdered)) continue;
      expect(result, shown).toContain(mark);
      if (isUnchanged && !(isOrdered && text.includes("Object.assign")))
        expect(result, shown).toContain(text);
      kept++;
    }
  });
  fc.assert(property, runs(1200));
  expect(kept).toBeGreaterThan(200);
});
