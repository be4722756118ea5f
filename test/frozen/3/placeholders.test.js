import { tmpdir } from "node:os";
import { sep } from "node:path";
import { test } from "vitest";
import { expect, expectFile } from "vitest-autogold";
import { changedInputs } from "./input.js";

const [A, B] = ["3f2b8c1e-9d4a-4c6b-8e2f-1a5b7c9d0e3f", "7a1c3e5b-2d4f-4a6c-9b8d-0e2f4a6c8b1d"];

const VALUES = {
  id: A,
  link: `/users/${A}/friends/${B}`,
  tookMs: 12,
  tags: ["b", "c", "a"],
};
changedInputs.set(VALUES, [
  { ...VALUES, id: B },
  { ...VALUES, link: `/users/${A}/friends/${A}` },
  { ...VALUES, tookMs: "12" },
  { ...VALUES, tags: ["b", "c", "c"] },
]);

test("placeholders", () => {
  expect({
    id: expect.some("uuid", 1),
    link: `/users/${expect.some("uuid", 1)}/friends/${expect.some("uuid", 2)}`,
    tookMs: expect.any(Number),
    tags: expect.anyOrder(["a", "b", "c"]),
  }).equal(VALUES);
  expectFile(VALUES);
});

test("each kind of token", () => {
  const got = {
    base64: "aGk+Pz8=",
    hex: "00ff9a",
    number: "-1.5e3",
    path: `${tmpdir()}${sep}run-x1`,
    time: "Thu, 02 Jan 2020 03:04:05 GMT",
    word: "a_b-1",
  };
  expect({
    base64: expect.some("base64"),
    hex: expect.some("hex"),
    number: expect.some("number"),
    path: expect.some("path"),
    time: expect.some("time"),
    word: expect.some("word"),
  }).equal(got);
  expectFile(got);
});

test("each type, and collections in any order", () => {
  const got = ["a", true, 1n, new Date(0), new Set([2, 1]), new Map([[2, "b"], [1, "a"]])];
  changedInputs.set(got, got.map((_, i) => got.with(i, got.at(i - 1))));
  expect([
    expect.any(String),
    expect.any(Boolean),
    expect.any(BigInt),
    expect.any(Date),
    expect.anyOrder(new Set([1, 2])),
    expect.anyOrder(new Map([[1, "a"], [2, "b"]])),
  ]).equal(got);
  expectFile(got);
});

test("a token in a key, a header, a URL and a block", () => {
  const make = (id) => [{ [id]: 1 }, new Headers({ etag: id }), new URL(`https://a.test/${id}`), `id\n${id}`];
  const got = make(A);
  changedInputs.set(got, make("x").map((part, i) => got.with(i, part)));
  expect([
    { [expect.some("uuid")]: 1 },
    new Headers([["etag", expect.some("uuid")]]),
    new URL(`https://a.test/${expect.some("uuid")}`),
    expect.text`
      id
      ${expect.some("uuid")}
    `,
  ]).equal(got);
  expectFile(got);
});
