import { test } from "vitest";
import { byJson, expect, expectFile, serializer } from "vitest-autogold";
import { input } from "./input.js";

class Box {
  constructor(content) {
    this.content = content;
  }
  toJSON() {
    return { boxed: this.content };
  }
}

const isBox = (value) => value instanceof Box;
const box = (n) => ({ box: new Box({ list: [n, "a"], map: new Map([[1, 2]]) }) });

test("a serializer in the new style", () => {
  const rule = serializer({ test: isBox, serialize: ({ content }, config, indent, depth, refs, printer) => `Box ${printer(content, config, indent, depth, refs)}` });
  const got = input(box);
  expect({
    box: expect.text`
      Box {
        "list": [
          1,
          "a",
        ],
        "map": Map {
          1 => 2,
        },
      }
    `,
  }).equal(got, rule);
  expectFile(got, rule);
});

test("a serializer in the old style", () => {
  const rule = serializer({ test: isBox, print: ({ content }, print, indent) => `Box\n${indent(print(content))}` });
  const got = input(box);
  expect({
    box: expect.text`
      Box
        {
          "list": [
            1,
            "a",
          ],
          "map": Map {
            1 => 2,
          },
        }
    `,
  }).equal(got, rule);
  expectFile(got, rule);
});

test("a serializer that cleans a string", () => {
  const rule = serializer({ test: (value) => typeof value === "string", serialize: (text) => text.trim() });
  const got = input((n) => [` a${n} `]);
  expect(["a1"]).equal(got, rule);
  expectFile(got, rule);
});

test("a value as its JSON", () => {
  const got = input(box);
  expect({
    box: { boxed: { list: [1, "a"], map: new Map([[1, 2]]) } },
  }).equal(got, byJson());
  expectFile(got, byJson());
});
