import { createSecretKey, subtle, X509Certificate } from "node:crypto";
import { readFileSync } from "node:fs";
import { Agent, IncomingMessage } from "node:http";
import { BlockList, Server, SocketAddress } from "node:net";
import { PassThrough, Readable, Writable } from "node:stream";
import { Temporal } from "temporal-polyfill";
import { test, vi } from "vitest";
import { expect, expectFile, files } from "vitest-autogold";
import { input } from "./input.js";

const root = import.meta.dirname;

class Sink extends Writable {
  written = 0;
}

function blockList(n) {
  const list = new BlockList();
  list.addAddress(`10.0.0.${n}`);
  return list;
}

function timer(n) {
  const handle = n === 1 ? setTimeout(() => {}) : setImmediate(() => {});
  return handle.unref();
}

const TYPED_ARRAYS = [Uint8ClampedArray, Int16Array, Uint16Array, Int32Array, Uint32Array, Float32Array];
const ERRORS = [EvalError, ReferenceError, SyntaxError, URIError];

const temporals = (n) => [
  Temporal.Instant.from("2020-01-02T03:04:05Z"),
  Temporal.PlainDate.from("2020-01-02"),
  Temporal.PlainDateTime.from("2020-01-02T03:04"),
  Temporal.PlainMonthDay.from("01-02"),
  Temporal.PlainTime.from("03:04"),
  Temporal.PlainYearMonth.from("2020-01"),
  Temporal.ZonedDateTime.from("2020-01-02T03:04[Europe/Paris]"),
  Temporal.Duration.from({ hours: 1 }),
  Temporal.Duration.from({ milliseconds: 1500 * n }),
];

test("a folder", () => {
  expectFile(files(`${root}/folder`));
});

test("a secret key", () => {
  const got = input((n) => createSecretKey(Buffer.from([n])));
  expect(expect.opaque("KeyObject", {
    type: "secret",
    sha256: "4bf5122f344554c53bde2ebb8cd2b7e3d1600ad631c385a5d7cce23c7785459a",
  })).equal(got);
  expectFile(got);
});

test("a web key", async () => {
  const make = (n) => subtle.importKey("raw", new Uint8Array(16).fill(n), "AES-GCM", false, ["encrypt"]);
  const keys = await Promise.all([1, 2].map(make));
  const got = input((n) => keys[n - 1]);
  expect(expect.opaque("CryptoKey", {
    type: "secret",
    algorithm: { name: "AES-GCM", length: 128 },
    extractable: false,
    usages: ["encrypt"],
    sha256: "cc8cd41cef907c4d216069122c4b89936211361f9050a717a1e37ad1862e952f",
  })).equal(got);
  expectFile(got);
});

test("a certificate", () => {
  const got = input((n) => new X509Certificate(readFileSync(`${root}/certificate-${n}.pem`)));
  expect(expect.opaque("X509Certificate", {
    subject: "CN=example.test",
    sha256: "35:85:3A:5A:F3:50:76:6F:72:66:03:58:56:F4:C0:FC:04:29:A3:A2:FF:FF:C1:01:69:54:10:6F:32:80:D5:A2",
  })).equal(got);
  expectFile(got);
});

test("a weak reference", () => {
  const got = input((n) => new WeakRef(n === 1 ? Map : Set));
  expect(expect.opaque("WeakRef", { target: expect.fn("Map") })).equal(got);
  expectFile(got);
});

test("an Intl format", () => {
  const got = input((n) => new Intl.ListFormat("fr", { style: n === 1 ? "long" : "short" }));
  expect(expect.opaque("Intl.ListFormat", {
    locale: "fr",
    type: "conjunction",
    style: "long",
  })).equal(got);
  expectFile(got);
});

test.skipIf(!globalThis.URLPattern)("a URL pattern", () => {
  const got = input((n) => new URLPattern({ pathname: `/v${n}/:id` }));
  expect(expect.opaque("URLPattern", {
    protocol: "*",
    username: "*",
    password: "*",
    hostname: "*",
    port: "*",
    pathname: "/v1/:id",
    search: "*",
    hash: "*",
  })).equal(got);
  expectFile(got);
});

test("a block list", () => {
  const got = input((n) => blockList(n));
  expect(expect.opaque("BlockList", {
    rules: ["Address: IPv4 10.0.0.1"],
  })).equal(got);
  expectFile(got);
});

test("an address", () => {
  const got = input((n) => new SocketAddress({ port: n }));
  expect(expect.opaque("SocketAddress", {
    address: "127.0.0.1",
    port: 1,
    family: "ipv4",
  })).equal(got);
  expectFile(got);
});

test("handles", () => {
  const got = input((n) => [new Server(), new Agent(), new IncomingMessage(), n === 1 ? new PassThrough() : new Readable()]);
  expect([
    expect.opaque("Server"),
    expect.opaque("Agent"),
    expect.opaque("IncomingMessage"),
    expect.opaque("PassThrough"),
  ]).equal(got);
  expectFile(got);
});

test("a timer", () => {
  const got = input((n) => timer(n));
  expect(expect.opaque("Timeout")).equal(got);
  expectFile(got);
});

test("a stream with fields", () => {
  const got = input((n) => Object.assign(new Sink(), { written: n }));
  expect(expect.opaque("Sink", { written: 1 })).equal(got);
  expectFile(got);
});

test("an AggregateError with a field", () => {
  const got = input((n) => Object.assign(new AggregateError([new Error(`e${n}`)], "x"), { code: 1 }));
  expect(expect.error("AggregateError", "x", {
    errors: [new Error("e1")],
    code: 1,
  })).equal(got);
  expectFile(got);
});

test("a DOMException with a field", () => {
  const got = input((n) => Object.assign(new DOMException("x", n === 1 ? "AbortError" : "DataError"), { id: 1 }));
  expect(expect.error("DOMException", "x", {
    name: "AbortError",
    id: 1,
  })).equal(got);
  expectFile(got);
});

test("the other errors", () => {
  const got = input((n) => ERRORS.map((type) => new type(`e${n}`)));
  expect([
    new EvalError("e1"),
    new ReferenceError("e1"),
    new SyntaxError("e1"),
    new URIError("e1"),
  ]).equal(got);
  expectFile(got);
});

test("the other typed arrays", () => {
  const got = input((n) => [...TYPED_ARRAYS.map((type) => type.of(n)), BigUint64Array.of(1n)]);
  expect([
    new Uint8ClampedArray([1]),
    new Int16Array([1]),
    new Uint16Array([1]),
    new Int32Array([1]),
    new Uint32Array([1]),
    new Float32Array([1]),
    new BigUint64Array([1n]),
  ]).equal(got);
  expectFile(got);
});

test.skipIf(!globalThis.Float16Array)("half floats", () => {
  const got = input((n) => Float16Array.of(n));
  expect(new Float16Array([1])).equal(got);
  expectFile(got);
});

test("the root alone", () => {
  const got = input((n) => (n === 1 ? root : `${root}/`));
  expect(expect.root).equal(got);
  expectFile(got);
});

test("the root in a key", () => {
  const got = input((n) => ({ [`${root}/${n}.ts`]: true }));
  expect({ [`${expect.root}/1.ts`]: true }).equal(got);
  expectFile(got);
});

test("the root in a block", () => {
  const got = input((n) => `at ${root}/a.ts\nat ${root}/${n}.ts`);
  expect(expect.text`
    at ${expect.root}/a.ts
    at ${expect.root}/1.ts
  `).equal(got);
  expectFile(got);
});

test("Temporal, where it is global", () => {
  vi.stubGlobal("Temporal", Temporal);
  const got = input((n) => temporals(n));
  expect([
    globalThis.Temporal.Instant.from("2020-01-02T03:04:05Z"),
    globalThis.Temporal.PlainDate.from("2020-01-02"),
    globalThis.Temporal.PlainDateTime.from("2020-01-02T03:04:00"),
    globalThis.Temporal.PlainMonthDay.from("01-02"),
    globalThis.Temporal.PlainTime.from("03:04:00"),
    globalThis.Temporal.PlainYearMonth.from("2020-01"),
    globalThis.Temporal.ZonedDateTime.from(
      "2020-01-02T03:04:00+01:00[Europe/Paris]",
    ),
    globalThis.Temporal.Duration.from("PT1H"),
    globalThis.Temporal.Duration.from({ milliseconds: 1500 }),
  ]).equal(got);
  expectFile(got);
});

test("a response", () => {
  const got = input((n) => new Response(null, { status: 200 + n, headers: { etag: "1" } }));
  expect(expect.opaque("Response", {
    status: 201,
    statusText: "",
    url: "",
    headers: new Headers([["etag", "1"]]),
  })).equal(got);
  expectFile(got);
});

test("a request", () => {
  const got = input((n) => new Request(`https://example.com/${n}`));
  expect(expect.opaque("Request", {
    method: "GET",
    url: "https://example.com/1",
    headers: new Headers(),
  })).equal(got);
  expectFile(got);
});

test("a blob", () => {
  const got = input((n) => new Blob(["a".repeat(n)], { type: "text/plain" }));
  expect(expect.opaque("Blob", { type: "text/plain", size: 1 })).equal(got);
  expectFile(got);
});

test("an event", () => {
  const got = input((n) => new Event(`e${n}`));
  expect(expect.opaque("Event", { type: "e1" })).equal(got);
  expectFile(got);
});

test("events with data", () => {
  const got = input((n) => [new CustomEvent("e", { detail: n }), new MessageEvent("e", { data: 1 })]);
  expect([
    expect.opaque("CustomEvent", { type: "e", detail: 1 }),
    expect.opaque("MessageEvent", { type: "e", data: 1 }),
  ]).equal(got);
  expectFile(got);
});

test("the mark of in-source tests", () => {
  const got = input((n) => [`import.meta${"."}vitest ${n}`, new RegExp(`import.meta${"."}vitest`)]);
  expect([
    "import.meta\x2evitest 1",
    new RegExp("import.meta\x2evitest"),
  ]).equal(got);
  expectFile(got);
});
