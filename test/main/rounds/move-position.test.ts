import fc from "fast-check";
import { expect, test } from "vitest";
import { positionAfter } from "../../../src/main/rounds/move-position.js";
import { applySplices } from "../../../src/syntax/splice.js";
import { runs } from "../../seeded.js";

function positionOfMark(text) {
  const lines = text.slice(0, text.indexOf("@")).split(/\r?\n/);
  return { line: lines.length, column: lines.at(-1).length + 1 };
}

test("a position follows its character through edits before and after it", () => {
  const piece = fc.string({ unit: fc.constantFrom("a", " ", "\n", "\r\n") });
  fc.assert(
    fc.property(fc.array(piece, { minLength: 6, maxLength: 6 }), ([a, b, c, d, newB, newD]) => {
      const text = `${a}${b}${c}@${d}`;
      const splices = [
        { start: a.length, end: a.length + b.length, text: newB },
        { start: text.length - d.length, end: text.length, text: newD },
      ];
      expect(positionAfter(text, splices)(positionOfMark(text))).toEqual(
        positionOfMark(applySplices(text, splices)),
      );
    }),
    runs(200),
  );
});
