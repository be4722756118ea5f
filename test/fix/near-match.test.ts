import { expect, test } from "vitest";
import { nearMatch } from "../../src/fix/probe/near-match.js";

test.for([
  ["a changed last word", "total: 5", "3 items, total: 7 euros", "total: 7"],
  ["a long new word", "Hello Jane", "<p>Hello Alexander</p>", "Hello Alexander"],
  ["a changed first word", "5 new items", "You have 12 new items.", "12 new items"],
  ["a sign after the opening quote", '"--id": (n)', '{ ":--id": (n) }', '":--id": (n)'],
  ["a lost argument", "render(ctx, cache)", "x = render(ctx);", "render(ctx)"],
  ["a gained argument", "render(ctx)", "x = render(ctx, a);", "render(ctx, a)"],
  ["all that is left of the value", "audio/ogg; rate=8000", "audio/ogg", "audio/ogg"],
  ["a text with no spaces", "保存しました三件", "注意:保存しました五件。", "保存しました五件"],
  ["several lines", "a: one\nb: two\nc: 3", "x\na: one\nb: two\nc: 4\ny", "a: one\nb: two\nc: 4"],
])("it finds %s", ([, want, got, found]) => {
  expect(nearMatch(want, got)).toBe(found);
});

test.for([
  ["one word that has changed", "Loading", "Loaded 3 items", "much like"],
  [
    "a text of which only the start is there",
    "user ann logged in ok",
    "9:00 start\n9:01 user ann logged in",
    "much like",
  ],
  ["a value that is a scrap of the text", "Error: no such file", "Error", "much like"],
  [
    "a line that has lost its end",
    "Type: text; charset=utf-8",
    "Type: text\nAge: 1\nVary: none",
    "much like",
  ],
  ["a value that shares one word", "disk is full", "Error: disk", "much like"],
  ["signs alone", "a(b, c)", "x(y, z)", "much like"],
  ["two places", "item 3 is ok", "item 1 is ok\nitem 2 is ok", "several places"],
])("it leaves %s", ([, want, got, reason]) => {
  expect(() => nearMatch(want, got)).toThrow(reason);
});
