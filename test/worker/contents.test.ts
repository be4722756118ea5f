import { spawn } from "node:child_process";
import { PassThrough, Readable } from "node:stream";
import { describe, expect as theirs, test } from "vitest";
import { contents, expect, PrintError, thrown } from "../../src/entries/index.js";

const bytes = (...numbers) => Uint8Array.from(numbers);
const utf8 = (text) => new TextEncoder().encode(text);
const streamOf = (...items) =>
  new ReadableStream({
    pull: (controller) =>
      items.length > 0 ? controller.enqueue(items.shift()) : controller.close(),
  });

function form(...entries) {
  const made = new FormData();
  for (const [name, value] of entries) made.append(name, value);
  return made;
}

test("a response is read from a clone, and its cookies are a list", async () => {
  const headers = [
    ["Set-Cookie", "a=1"],
    ["ETag", "7"],
    ["Set-Cookie", "b=2"],
  ];
  const response = Response.json({ ok: true }, { status: 201, headers });
  const reading = contents(response);
  expect({ ok: true }).equal(await response.json());
  expect({
    status: 201,
    headers: { "content-type": "application/json", etag: "7", "set-cookie": ["a=1", "b=2"] },
    body: { ok: true },
  }).equal(await reading);
});

test("a request with a form shows its files, and not its random boundary", async () => {
  const file = new File(["a,b\n"], "a.csv", { type: "text/csv" });
  const body = form(["tag", "x"], ["file", file], ["tag", "y"]);
  const fields = { tag: ["x", "y"], file: { name: "a.csv", type: "text/csv", body: "a,b\n" } };
  expect({
    method: "POST",
    url: "http://localhost/up",
    headers: { "content-type": "multipart/form-data" },
    body: fields,
  }).equal(await contents(new Request("http://localhost/up", { method: "POST", body })));
  expect(fields).equal(await contents(body));
});

test.for([
  ["application/problem+json; charset=utf-8", '{"a":[1]}', { a: [1] }],
  ["application/json", '{"a":', '{"a":'],
  // Rounded to a number, this id would equal its neighbour.
  [
    "application/json",
    '[9007199254740993,"9007199254740993",1e300]',
    [9007199254740993n, "9007199254740993", 1e300],
  ],
  ["application/json", "", ""],
  ["application/x-www-form-urlencoded", "a=1&b=%C3%A9&a=2", { a: ["1", "2"], b: "é" }],
  ["multipart/form-data; boundary=x", "no form", "no form"],
  ["text/event-stream", "data: 1\n\n", "data: 1\n\n"],
  ["text/plain; charset=iso-8859-1", bytes(0xe9), "é"],
  ["text/plain", bytes(0xe9), bytes(0xe9)],
  ["image/svg+xml", "<svg/>", "<svg/>"],
  ["application/octet-stream", "ab", bytes(97, 98)],
  ["application/x-unknown", "ab", "ab"],
  ["", bytes(1, 2), bytes(1, 2)],
])("a body of type %j: %o", async ([type, sent, body]) => {
  const response = new Response(sent, { headers: { "content-type": type } });
  expect(body).equal((await contents(response)).body);
  expect({ type, body }).equal(await contents(new Blob([sent], { type })));
});

test("no body is null", async () => {
  expect({ status: 204, headers: {}, body: null }).equal(
    await contents(new Response(null, { status: 204 })),
  );
});

describe("an iterator or a stream", () => {
  async function* later() {
    yield { n: Promise.resolve(1), more: [2].values() };
  }
  function* reusing(row = { n: 0 }) {
    while (row.n++ < 2) yield row;
  }
  const euro = utf8("€");

  test.for([
    ["an async generator, at any depth", later, [{ n: 1, more: [2] }]],
    ["a generator that reuses its object", reusing, [{ n: 1 }, { n: 2 }]],
    ["a web stream of texts", () => streamOf("a", "b"), ["a", "b"]],
    ["bytes that are cut inside a letter", () => streamOf(euro.slice(0, 1), euro.slice(1)), "€"],
    ["bytes that are no text", () => streamOf(bytes(255), bytes(0)), bytes(255, 0)],
    ["a collection's bytes, which stay apart", () => [euro, euro].values(), [euro, euro]],
    ["Node's stream of objects", () => Readable.from(["a", "b"]), ["a", "b"]],
    ["Node's stream with an encoding", () => new PassThrough().setEncoding("utf8").end("ab"), "ab"],
    ["Node's empty stream", () => new PassThrough().end(), ""],
  ])("%s", async ([, make, want]) => {
    expect(want).equal(await contents(make()));
  });

  test("that the value holds twice is read once", async () => {
    const stream = streamOf(1);
    expect([[1], [1]]).equal(await contents([stream, stream]));
  });

  test("is read while its neighbours wait for it", async () => {
    const script = 'process.stderr.write("e".repeat(1e6), () => console.log("done"))';
    const { stdout, stderr } = spawn(process.execPath, ["-e", script]);
    expect({ stdout: "done\n", stderr: "e".repeat(1e6) }).equal(await contents({ stdout, stderr }));
  });
});

test("containers are copied as they are, and other objects are left alone", async () => {
  class Job {
    result = Promise.resolve(1);
  }
  const make = (one) => {
    const value = {
      first: one,
      map: new Map([
        ["k", one],
        ["l", 2],
      ]),
      list: Object.assign([, one], { extra: one }),
      bare: { __proto__: null, [Symbol.for("s")]: one, ["__proto__"]: one },
      job: new Job(),
    };
    return Object.assign(value, { self: [value] });
  };
  const promise = Promise.resolve(1);
  const given = make(promise);
  const read = await contents(given);
  theirs(read.job).toBe(given.job);
  expect({ ...make(1), job: 0, self: 0 }).equal({ ...read, job: 0, self: 0 });
  theirs([Object.keys(read)[0], read.self[0] === read]).toEqual(["first", true]);
  theirs([given.first, given.map.get("k"), given.list[1]]).toEqual([promise, promise, promise]);
});

describe("an error names the path", () => {
  async function* failing() {
    yield 1;
    throw new Error("lost");
  }
  async function used() {
    const response = new Response("a");
    await response.text();
    return response;
  }
  const deeper = () => ({
    get a() {
      return deeper();
    },
  });

  test.for([
    ["a rejection", () => [Promise.reject(new Error("lost"))], /at a\[0\] .*lost/],
    ["a generator that throws", failing, /at a cannot be read.*lost/],
    [
      "a getter that throws",
      () => ({
        get b() {
          throw new Error("lost");
        },
      }),
      /at a\.b .*lost/,
    ],
    ["a body that is gone", used, /at a has a body that has been read/],
    ["endless depth", deeper, /nested more than 500/],
  ])("of %s", async ([, make, message]) => {
    const error = await thrown(contents({ a: make() }));
    theirs(error).toBeInstanceOf(PrintError);
    theirs(error.message).toMatch(message);
    theirs(error.stack).toContain("contents.test.ts");
  });

  test("of an endless stream, which is then cancelled", async () => {
    const chunk = "x".repeat(1e6);
    let isCancelled = false;
    const log = new ReadableStream({
      pull: (controller) => controller.enqueue(chunk),
      cancel: () => void (isCancelled = true),
    });
    await theirs(contents({ log })).rejects.toThrow(/at log\[\d+\] takes the whole past/);
    await theirs.poll(() => isCancelled).toBe(true);
  });
});
