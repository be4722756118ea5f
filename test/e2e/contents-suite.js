// The tests that must store the same text in Node, jsdom, happy-dom, a page and a Worker.
/* global Blob, File, FormData, ReadableStream, Request, Response, TextEncoder, URLSearchParams */
import { test } from "vitest";
import { contents, expect, ignoreColors, thrown } from "vitest-autogold";

async function* words() {
  yield "a";
  yield Promise.resolve("b");
}

test("contents", async () => {
  const form = new FormData();
  form.append("file", new File(["a,b"], "a.csv", { type: "text/csv" }));
  const stream = new ReadableStream({
    start(controller) {
      controller.enqueue(new TextEncoder().encode("é"));
      controller.close();
    },
  });
  const json = { status: 201, headers: { "content-type": "application/json" } };
  const search = { "content-type": "application/x-www-form-urlencoded" };
  expect({
    response: { ...json, body: { id: 1 } },
    empty: { status: 204, headers: {}, body: null },
    request: { method: "POST", url: "http://localhost/", headers: search, body: { q: "é" } },
    form: { file: { name: "a.csv", type: "text/csv", body: "a,b" } },
    blob: { type: "image/png", body: new Uint8Array([137]) },
    stream: "é",
    words: ["a", "b"],
  }).equal(
    await contents({
      response: new Response('{"id":1}', json),
      empty: new Response(null, { status: 204 }),
      request: new Request("http://localhost/", {
        method: "POST",
        headers: search,
        body: String(new URLSearchParams({ q: "é" })),
      }),
      form,
      blob: new Blob([new Uint8Array([137])], { type: "image/png" }),
      stream,
      words: words(),
    }),
  );
  expect("a").equal((await thrown(contents({ a: Promise.reject(new Error("lost")) }))).path);
});

test("a form in a body", async () => {
  const body = [
    "--x",
    'Content-Disposition: form-data; name="file"; filename="a.csv"',
    "Content-Type: text/csv",
    "",
    "a,b",
    "--x--",
    "",
  ].join("\r\n");
  const headers = { "content-type": "multipart/form-data; boundary=x" };
  expect({
    status: 200,
    headers: { "content-type": "multipart/form-data" },
    body: { file: { name: "a.csv", type: "text/csv", body: "a,b" } },
  }).equal(await contents(new Response(body, { headers })));
});

test("colours", () => expect("ok").equal("\x1b[32mok\x1b[39m", ignoreColors()));
