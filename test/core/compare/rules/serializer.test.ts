import { format } from "@vitest/pretty-format";
import { describe, expect, test, vi } from "vitest";
import { equal, filterPath, serializer, transformer } from "../../../../src/entries/compare.js";
import { RuleSet } from "../../../../src/core/compare/rules/rule-set.js";
import { layout } from "../../../../src/core/format/layout.js";
import { readValue } from "../../../../src/core/format/read.js";
import { capture } from "../../../../src/core/value/capture.js";
import { newCaptureMode } from "../../../../src/core/value/capture-mode.js";
import { print } from "../../../../src/entries/print.js";
import { passes, stored as goldenOf } from "../../value/stored.js";

class Box {
  constructor(content) {
    this.content = content;
  }
}

/** The value that an update would store under these rules. */
function stored(value, ...rules) {
  const mode = newCaptureMode("store");
  return readValue(layout(capture(value, new RuleSet(rules).captureHooks(value, mode), mode)));
}

const isBox = (value) => value instanceof Box;
const NEW_STYLE = {
  test: isBox,
  serialize: (box, config, indentation, depth, refs, printer) =>
    `Box<${printer(box.content, config, indentation, depth, refs)}>`,
};
const OLD_STYLE = {
  test: isBox,
  print: (box, print, indent, { edgeSpacing }) =>
    `Box(${edgeSpacing}${indent(print(box.content))}${edgeSpacing})`,
};

/** A plugin that cleans every string, and keeps out of its own result by its identity. */
function cleaning(from, to) {
  const plugin = {
    test: (value) => typeof value === "string",
    serialize(text, config, indentation, depth, refs, printer) {
      const plugins = config.plugins.filter((other) => other !== plugin);
      return printer(text.replaceAll(from, to), { ...config, plugins }, indentation, depth, refs);
    },
  };
  return plugin;
}

describe("a picked value becomes the text that pretty-format would print", () => {
  const box = new Box({ list: [new Box('a "b"'), /\d/, () => 1], map: new Map([[1, 2]]) });
  const options = {
    escapeRegex: true,
    escapeString: false,
    printBasicPrototype: false,
    printFunctionName: false,
  };
  test.each([
    ["new style", NEW_STYLE],
    ["old style", OLD_STYLE],
  ])("%s", (_style, plugin) => {
    expect(stored({ box, n: 1 }, serializer(plugin))).toEqual({
      box: format(box, { ...options, plugins: [plugin] }),
      n: 1,
    });
  });
});

test("two live values are compared by their texts", () => {
  const rule = serializer({ test: isBox, serialize: (box) => box.content.toLowerCase() });
  expect(equal(new Box("a"), new Box("A"), rule)).toBe(true);
  expect(equal(new Box("a"), new Box("b"), rule)).toBe(false);
});

test("a mock inside a picked value shows its calls", () => {
  const mock = vi.fn();
  mock(41);
  expect(stored(new Box(mock), serializer(NEW_STYLE))).toMatch(/MockFunction[^]*"calls"[^]*41/);
});

test("a string that is only cleaned gains no quotes, but one that a plugin quotes keeps them", () => {
  expect(stored(["a-b", '"-"'], serializer(cleaning("-", "+")))).toEqual(["a+b", '"+"']);
  expect(stored(new Box(), serializer({ test: isBox, print: () => '"x"' }))).toBe('"x"');
});

describe("a plugin that unwraps a value", () => {
  const unwrap = serializer({ test: isBox, print: (box, print) => print(box.content) });
  const parts = [17, 17n, null, undefined, true, -0, [], {}, new Date(0), "a"];
  const lookalikes = parts.flatMap((part) => [part, format(part, { printBasicPrototype: false })]);

  test("keeps the type of the part", () => {
    expect(goldenOf([new Box(17), new Box("17"), new Box([])], unwrap)).toBe(
      '[expect.view(17), expect.view("17"), expect.instance("Array", "[]")]',
    );
    for (const [i, want] of lookalikes.entries()) {
      const golden = goldenOf(new Box(want), unwrap);
      for (const [j, got] of lookalikes.entries()) {
        expect(passes(golden, new Box(got), unwrap), golden).toBe(i === j);
        expect(equal(new Box(want), new Box(got), unwrap), golden).toBe(i === j);
      }
    }
  });

  test("still matches plain text, which is what print shows", () => {
    expect(passes('["17", "a"]', [new Box(17), new Box("a")], unwrap)).toBe(true);
    expect(passes('["17", "a"]', [new Box(17), new Box("b")], unwrap)).toBe(false);
    expect(print(new Box("a"), unwrap)).toBe('"a"');
  });
});

describe("several serializers", () => {
  test("the last one that picks a value prints it", () => {
    expect(stored(new Box(1), serializer(OLD_STYLE), serializer(NEW_STYLE))).toBe("Box<1>");
  });

  test("the parts that one prints go through the others", () => {
    const rules = [NEW_STYLE, cleaning("a", "b"), cleaning("x", "y")].map(serializer);
    expect(stored([new Box("a"), "ax"], ...rules)).toEqual(['Box<"b">', "by"]);
  });

  test("a narrowed one holds only at its path", () => {
    const rules = [filterPath("a", serializer(cleaning("x", "y"))), serializer(NEW_STYLE)];
    expect(stored({ a: "x", b: "x" }, ...rules)).toEqual({ a: "y", b: "x" });
  });

  test("a transformer of the same value goes first", () => {
    const rules = [serializer(NEW_STYLE), serializer(cleaning("a", "b"))];
    expect(
      stored(
        new Box("a"),
        ...rules,
        transformer(Box, (box) => [box.content]),
      ),
    ).toEqual(["b"]);
  });
});

describe("an error names the path, the rule and where it was made", () => {
  const fail = () => {
    throw new Error("boom");
  };
  test.each([
    ["serialize throws", { test: isBox, serialize: fail }, "boom"],
    ["test throws", { test: (value) => isBox(value) && fail(), print: String }, "boom"],
    ["it returns nothing", { test: isBox, print() {} }, "It returned undefined, not text"],
    ["it is async", { test: isBox, serialize: async () => "" }, "It returned a promise"],
  ])("%s", (_why, plugin, problem) => {
    for (const others of [[], [serializer(cleaning("a", "b"))]]) {
      const run = () => stored({ rows: [new Box(1)] }, serializer(plugin), ...others);
      expect(run).toThrow("rows[0]");
      expect(run).toThrow(problem);
      expect(run).toThrow(/serializer\(\) made at .*serializer\.test\.ts:\d+/);
    }
  });
});

test.each([undefined, {}, { test: isBox }, { default: NEW_STYLE }])("%j is no plugin", (given) => {
  expect(() => serializer(given)).toThrow("serializer() takes a pretty-format plugin");
});
