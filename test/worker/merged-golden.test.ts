import { expect, test } from "vitest";
import { describeDifference } from "../../src/core/compare/changes/describe-difference.js";
import { checkPrinted, checkText } from "../../src/worker/golden.js";
import { subjectOf } from "../../src/worker/subject.js";

const [A, B] = ["9611257b-5a3c-4c0e-9d5e-0f6f1c1b7a10", "0d1f6c52-7e0b-4b7e-8a51-3c2f9e4d6b88"];
const UUID = 'expect.some("uuid")';
const linked = (n: number) => `expect.some("uuid", ${n})`;

const conflict = (ours: string, theirs: string, base = "") =>
  `<<<<<<< HEAD\n${ours}\n${base && `||||||| base\n${base}\n`}=======\n${theirs}\n>>>>>>> side\n`;
const bytesOf = (text: string) => new TextEncoder().encode(text);
const changesOf = ({ finding }) =>
  describeDifference(finding.difference ?? null).map(({ want, got }) => `${want} → ${got}`);

test.for<[string, string, unknown, string, string[]]>([
  [
    "keeps a placeholder outside the conflict",
    `{\nid: ${UUID},\n${conflict("n: 1,", "n: 2,")}}`,
    { id: A, n: 2 },
    `{ id: ${UUID}, n: 2 }\n`,
    ["1 → 2"],
  ],
  [
    "keeps one of each side, and passes over the base",
    `{\n${conflict(`a: expect.any(Number),`, `b: ${UUID},`, "c: 0,")}}`,
    { a: 5, b: B },
    `{ a: expect.any(Number), b: ${UUID} }\n`,
    [`undefined → "${B}"`],
  ],
  [
    "takes their placeholder where ours has a value that matches for now",
    `{\n${conflict("a: 5,", "a: expect.any(Number),")}}`,
    { a: 5 },
    "{ a: expect.any(Number) }\n",
    [],
  ],
  [
    "keeps placeholders that both have",
    conflict(`[${UUID}, expect.any(Date), 1]`, `[${UUID}, expect.any(Date), 2]`),
    [A, new Date(), 3],
    `[${UUID}, expect.any(Date), 3]\n`,
    ["1 → 3"],
  ],
  [
    "keeps their list in any order",
    conflict("{ a: [1, 2], n: 1 }", "{ a: expect.anyOrder([1, 2]), n: 2 }"),
    { a: [1, 2], n: 2 },
    "{ a: expect.anyOrder([1, 2]), n: 2 }\n",
    ["1 → 2"],
  ],
  [
    "drops one that no longer matches",
    conflict("{ a: 1 }", `{ a: ${UUID} }`),
    { a: "none" },
    '{ a: "none" }\n',
    ['1 → "none"'],
  ],
  [
    "keeps both where the sides gave one number to two links",
    conflict(`{ a: ${linked(1)} }`, `{ b: ${linked(1)} }`),
    { a: A, b: B },
    `{ a: ${linked(1)}, b: ${UUID} }\n`,
    [`undefined → "${B}"`],
  ],
  [
    "reads a conflict inside a block of text",
    `expect.text\`\n  id \${${UUID}}\n${conflict("  one", "  two")}  end\n\``,
    `id ${A}\ntwo\nend`,
    `expect.text\`\n  id \${${UUID}}\n  two\n  end\n\`\n`,
    ['"one" → "two"'],
  ],
  [
    "uses their side if ours cannot be read",
    conflict("{ a: ", `{ a: ${UUID} }`),
    { a: A },
    `{ a: ${UUID} }\n`,
    [],
  ],
  [
    "keeps CRLF, and passes over a byte-order mark",
    "\ufeff" + conflict(`[${UUID}, 1]`, `[${UUID}, 2]`).replaceAll("\n", "\r\n"),
    [A, 3],
    `[${UUID}, 3]\r\n`,
    ["1 → 3"],
  ],
])("an update of a merged golden %s", ([, stored, got, content, changes]) => {
  const subject = subjectOf(got, [], "/project");
  const stale = checkPrinted(bytesOf(stored), subject)!;
  expect(stale.problem).toContain("merge conflict");
  expect(stale.content()).toBe(content);
  expect(changesOf(stale)).toEqual(changes);
  expect(checkPrinted(bytesOf(content), subject)).toBeUndefined();
});

test("raw text shows the changes from our side, unless its value has markers too", () => {
  const stored = bytesOf(`a\n${conflict("one", "two")}`);
  expect(changesOf(checkText(stored, subjectOf("a\nsix\n", [], ""))!)).toEqual(['"one" → "six"']);
  const withMarkers = subjectOf(`a\n${conflict("one", "six")}`, [], "");
  expect(changesOf(checkText(stored, withMarkers)!)).toEqual(['"two" → "six"']);
});
