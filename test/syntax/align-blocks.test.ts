import { expect, test } from "vitest";
import { alignBlocks } from "../../src/syntax/align-blocks.js";

const block = (tag, margin = "") => `  ${tag}\`\n${margin}  a\n${margin}\`;\n`;

test("only our own blocks are indented anew", () => {
  const text = block("want.text") + block("sql.text");
  expect(alignBlocks("a.ts", "", text, ["want.soft"])).toBe(
    block("want.text", "  ") + block("sql.text"),
  );
});
