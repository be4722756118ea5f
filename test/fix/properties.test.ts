// The probe's difference and the editor together, judged by Vitest's own matchers.
import fc from "fast-check";
import { expect, test } from "vitest";
import { packTree } from "../../src/core/value/placeholders/some.js";
import { MATCHERS } from "../../src/fix/probe/matchers.js";
import { NoEdit } from "../../src/fix/probe/plain-tree.js";
import { staleArguments } from "../../src/fix/probe/stale-arguments.js";
import { editMatchers } from "../../src/syntax/edit-matchers.js";
import { applySplices } from "../../src/syntax/splice.js";
import { matcherNamed, wouldPass } from "../../src/vitest-adapter/chai-matchers.js";
import { runs } from "../seeded.js";

/** The source of a small value. Few keys and leaves make two of them alike in parts. */
const { value: source } = fc.letrec((tie) => {
  const items = fc.array(tie("value"), { maxLength: 4 });
  const members = fc
    .dictionary(fc.constantFrom("a", "b", "c", "d"), tie("value"))
    .map((object) => Object.entries(object));
  return {
    value: fc.oneof(
      { maxDepth: 3, depthSize: "xsmall" },
      fc.constantFrom("1", "-0", "NaN", "2n", '"a"', "`b\nc`", "null", "undefined", "new Date(0)"),
      items.map((list) => `[${list.join(", ")}]`),
      members.map((list) => `{ ${list.map(([key, part]) => `${key}: ${part}`).join(", ")} }`),
      items.map((list) => `new Set([${list.join(", ")}])`),
      members.map((list) => `new Map([${list.map(([key, part]) => `["${key}", ${part}]`)}])`),
    ),
  };
});

const passes = (equality, want, got) => wouldPass(matcherNamed(equality), got, want);

test.for(["toEqual", "toStrictEqual", "toMatchObject"])("after an edit, %s passes", (matcher) => {
  const row = MATCHERS.find(({ names }) => names.includes(matcher));
  let edited = 0;
  const property = fc.property(source, source, (...sides) => {
    const [wantText, gotText] = sides.map((side) => `{ a: ${side} }`);
    const [want, got] = [wantText, gotText].map((text) => eval(`(${text})`));
    fc.pre(!passes(matcher, want, got));
    let difference;
    try {
      difference = packTree(staleArguments(row, got, [want], passes));
    } catch (error) {
      // Only toMatchObject may find no edit for plain data: when no listed member would be left.
      if (error instanceof NoEdit && matcher === "toMatchObject") return;
      throw error;
    }
    const text = `expect(got).${matcher}(${wantText})`;
    const run = { file: "a.js", line: 1, column: 13, matcher, rows: [], difference };
    const [edit] = editMatchers({ path: "a.js", text, hadMark: false, compiled: [], runs: [run] });
    expect(edit.whyLeft).toBeUndefined();
    new Function("expect", "got", applySplices(text, edit.splices))(expect, got);
    edited++;
  });
  fc.assert(property, runs(200));
  expect(edited).toBeGreaterThan(0);
});
