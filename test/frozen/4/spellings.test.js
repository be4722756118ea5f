import { test } from "vitest";
import { contents, expect, expectFile, ignoreColors, numbered, scrub, serializer } from "vitest-autogold";
import { changedInputs, input } from "./input.js";

class Ref {
  constructor(value) {
    this.value = value;
  }
}

test("what a serializer unwraps", () => {
  const rule = serializer({ test: (value) => value instanceof Ref, print: ({ value }, print) => print(value) });
  const got = [[17, "17"], ["17", 17], [null, "null"], [[], "[]"]].map((two) => input((n) => new Ref(two[n - 1])));
  expect([
    expect.view(17),
    expect.view("17"),
    expect.view(null),
    expect.instance("Array", "[]"),
  ]).equal(got, rule);
  expectFile(got, rule);
});

test("an error of a minified class", () => {
  const O = class O extends Error {};
  const got = new O("duplicate key");
  changedInputs.set(got, [new O("other"), new (class Conflict extends Error {})("duplicate key")]);
  expect(expect.error("*", "duplicate key", { name: "Error" })).equal(got);
});

test("the issues of an error", () => {
  const got = input((n) => Object.defineProperty(new Error("Invalid"), "issues", { value: [{ code: "too_small", minimum: n }] }));
  expect(expect.error("Error", "Invalid", {
    issues: [{ code: "too_small", minimum: 1 }],
  })).equal(got);
  expectFile(got);
});

test("scrubs in the order given", () => {
  const rules = [scrub(/job-\w\d/, "<job>"), numbered(/#\d+/), scrub(/\d+/, "N"), ignoreColors()];
  const got = ["job-k7 \x1b[32m#12\x1b[39m in 8ms"];
  expect(["<job> <id 1> in Nms"]).equal(got, rules);
  expectFile(got, rules);
});

test("contents", async () => {
  const form = new FormData();
  form.append("tag", "a");
  form.append("tag", "b");
  form.append("file", new File(["a,b\n1,2\n"], "a.csv", { type: "text/csv" }));
  const got = await contents({
    response: new Response('{"id":9007199254740993}', { headers: { "content-type": "application/json", "set-cookie": "a=1" } }),
    request: new Request("http://localhost/", { method: "POST", body: form }),
    empty: new Response(null, { status: 204 }),
    blob: new Blob([new Uint8Array([137, 80])], { type: "image/png" }),
    items: [1, 2].values(),
    stream: new Response("text").body,
  });
  expect({
    response: {
      status: 200,
      headers: { "content-type": "application/json", "set-cookie": ["a=1"] },
      body: { id: 9007199254740993n },
    },
    request: {
      method: "POST",
      url: "http://localhost/",
      headers: { "content-type": "multipart/form-data" },
      body: {
        tag: ["a", "b"],
        file: {
          name: "a.csv",
          type: "text/csv",
          body: expect.text`
            a,b
            1,2

          `,
        },
      },
    },
    empty: { status: 204, headers: {}, body: null },
    blob: { type: "image/png", body: new Uint8Array([137, 80]) },
    items: [1, 2],
    stream: "text",
  }).equal(got);
  expectFile(got);
});
