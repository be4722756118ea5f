// Pairs of values whose reports are kept as goldens, so that a change to the report is reviewed.
import { expect } from "vitest";
import { approx, ignore, unordered } from "../../../src/entries/compare.js";

class Money {
  #cents;
  currency = "EUR";
  constructor(cents) {
    this.#cents = cents;
  }
}

export const record = (id) => ({
  id,
  name: `user ${id}`,
  tags: ["staff", "remote"],
  at: new Date(id * 86_400_000),
  addr: { city: "Lyon", zip: "69001" },
});
const records = (length) => Array.from({ length }, (_, id) => record(id));
const page = (price) =>
  Array.from({ length: 300 }, (_, i) => `<li id="${i}">${i === 150 ? price : "item"}</li>`).join(
    "\n",
  );
const nest = (depth, leaf) => (depth === 0 ? leaf : { depth, next: nest(depth - 1, leaf) });
const ring = (name) => {
  const root = { name: "root", children: [] };
  root.children.push({ name, parent: root });
  return root;
};
const bytes = (changed) => Uint8Array.from({ length: 100 }, (_, i) => (i === 70 ? changed : i));
const lines = (prefix) => Array.from({ length: 40_000 }, (_, i) => `${prefix} ${i}`);
const long = (middle) => `${"lorem ipsum ".repeat(900)}${middle}${" dolor sit".repeat(900)}`;

export const GALLERY = {
  "a primitive": [1, "1"],
  "a nested field": [record(7), { ...record(7), addr: { city: "Lyon", zip: "69002" } }],
  "added and removed properties": [
    { id: 1, role: "admin", name: "Jane" },
    { id: 1, name: "Jane", email: undefined },
  ],
  "one insertion in 5000 records": [records(5000), records(5000).toSpliced(2500, 0, record(-1))],
  "an edit beside an insertion": [
    records(3),
    [record(0), { ...record(9), addr: null }, { ...record(1), name: "Joan" }, record(2)],
  ],
  "a Map and a Set": [
    {
      prices: new Map([
        ["tea", { net: 3 }],
        ["jam", { net: 4 }],
      ]),
      seen: new Set([1, 2]),
    },
    {
      prices: new Map([
        ["tea", { net: 5 }],
        ["oil", { net: 9 }],
      ]),
      seen: new Set([2]),
    },
  ],
  "a private field": [{ total: new Money(500) }, { total: new Money(550) }],
  "an error and its cause": [
    new Error("save failed", { cause: Object.assign(new Error("disk"), { code: "ENOSPC" }) }),
    new Error("save failed", { cause: Object.assign(new Error("disk"), { code: "EIO" }) }),
  ],
  "one character in 300 lines": [
    { page: { html: page("9.50") } },
    { page: { html: page("9.60") } },
  ],
  "the middle of a long line": [{ text: long("cat") }, { text: long("cut") }],
  "whitespace alone": [
    { lead: "a", inner: "a b", ending: "a\nb", final: "a\nb\n", tab: "a\tb", trailing: "a\nb" },
    {
      lead: " a",
      inner: "a  b",
      ending: "a\r\nb",
      final: "a\nb\n\n",
      tab: "a b",
      trailing: "a \nb",
    },
  ],
  "text that looks alike": [
    ["caf\u00e9", "a b", "ok"],
    ["cafe\u0301", "a\u00a0b", "\x1b[2Jok"],
  ],
  bytes: [{ file: bytes(70) }, { file: bytes(255) }],
  "fifty levels down": [nest(50, "old"), nest(50, "new")],
  "a cycle": [ring("leaf"), ring("twig")],
  "a matcher": [
    { id: expect.any(Number), name: expect.stringMatching(/^J/) },
    { id: "7", name: "Jane" },
  ],
  "under rules": [
    { id: 1, score: 0.3, tags: ["a", "b", "c"] },
    { id: 2, score: 0.1 + 0.2, tags: ["d", "b", "a"] },
    [ignore("id"), approx({ margin: 1e-9 }), unordered("tags")],
  ],
  "40000 different lines": [lines("old").join("\n"), lines("new").join("\n")],
  "40000 different items": [lines("old"), lines("new")],
};
