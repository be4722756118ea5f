// The probe's difference and the editor together, judged by Vitest's own matchers.
// @module-tag slow
import fc from "fast-check";
import { expect, test } from "vitest";
import { packTree } from "../../src/core/value/placeholders/some.js";
import { list } from "../../src/core/value/tree.js";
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
      items.map((all) => `[${all.join(", ")}]`),
      members.map((all) => `{ ${all.map(([key, part]) => `${key}: ${part}`).join(", ")} }`),
      // A literal that lists a member twice is left, since its items are not those of its Set.
      items.map((all) => `new Set([${[...new Set(all)].join(", ")}])`),
      members.map((all) => `new Map([${all.map(([key, part]) => `["${key}", ${part}]`)}])`),
    ),
  };
});

const passes = (equality, want, got) => wouldPass(matcherNamed(equality), got, want);

test.for(["toEqual", "toStrictEqual", "toMatchObject", "eql"])(
  "after an edit, %s passes",
  (matcher) => {
    const row = MATCHERS.find(({ names }) => names.includes(matcher));
    let [edited, tried] = [0, 0];
    const property = fc.property(source, source, (...sides) => {
      const [wantText, gotText] = sides.map((side) => `{ a: ${side} }`);
      const [want, got] = [wantText, gotText].map((text) => eval(`(${text})`));
      fc.pre(!passes(matcher, want, got));
      // Chai minds the order of the objects in a Set. An edit that it then rejects is withdrawn by its round.
      fc.pre(matcher !== "eql" || !wantText.includes("new Set"));
      // So is one that relies on {} to match undefined, which toMatchObject allows everywhere but in a list.
      const mayMeetInList = /[[,] ?\{ +\}/.test(wantText) && /[[,] ?undefined/.test(gotText);
      fc.pre(matcher !== "toMatchObject" || !mayMeetInList);
      tried++;
      let difference;
      try {
        difference = packTree(
          list(staleArguments({ row, state: { subject: got }, args: [want], passes }).parts),
        );
      } catch (error) {
        // Only toMatchObject may find no edit for plain data: when no listed member would be left.
        if (error instanceof NoEdit && matcher === "toMatchObject") return;
        throw error;
      }
      const text = `expect(got).${matcher}(${wantText})`;
      const run = {
        file: "a.js",
        line: 1,
        column: 13,
        matcher,
        rows: [],
        callers: [],
        laps: [0],
        difference,
      };
      const [edit] = editMatchers({
        path: "a.js",
        text,
        hadMark: false,
        compiled: [],
        runs: [run],
      });
      expect(edit.whyLeft).toBeUndefined();
      new Function("expect", "got", applySplices(text, edit.splices))(expect, got);
      edited++;
    });
    fc.assert(property, runs(200));
    expect(edited).toBeGreaterThan(tried / 2);
  },
);

test("a text that is cut into pieces anywhere gets the new value, and keeps its code", () => {
  const words = fc.array(fc.constantFrom("a", "bc", "7", " ", "; ", "\n", "`", "$", "{", "\\"));
  const piece = words.map((all) => all.join(""));
  let editCount = 0;
  const property = fc.property(fc.array(piece, { minLength: 2 }), piece, piece, (pieces, a, b) => {
    const literals = pieces.map((one) => JSON.stringify(one)).join(" + ");
    for (const [wantText, got] of [
      [literals, a + b],
      [`${literals} + \`<\${id}>\``, `${a}<x1>${b}`],
    ]) {
      const want = new Function("id", `return ${wantText}`)("x1");
      fc.pre(want !== got);
      const difference = packTree(list([{ type: "change", path: "", want, got }]));
      const text = `expect(got).toBe(${wantText})`;
      const run = { file: "a.js", line: 1, column: 13, matcher: "toBe", difference };
      const [edit] = editMatchers({ path: "a.js", text, compiled: [], runs: [run] });
      // The words around some code may line up better without it. Such a text is left.
      if (!edit.splices && wantText !== literals) continue;
      editCount++;
      const edited = applySplices(text, edit.splices);
      expect(edited.includes("${id}")).toBe(wantText.includes("${id}"));
      new Function("expect", "got", "id", edited)(expect, got, "x1");
    }
  });
  fc.assert(property, runs(100));
  expect(editCount).toBeGreaterThan(150);
});
