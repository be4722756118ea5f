import { createSecretKey, generateKeyPairSync, subtle, X509Certificate } from "node:crypto";
import { readFileSync } from "node:fs";
import { BlockList, SocketAddress } from "node:net";
import { expect, test } from "vitest";
import { equal } from "../../../src/entries/compare.js";
import { print } from "../../../src/entries/print.js";
import { readValue } from "../../../src/core/format/read.js";

const pairs = [1, 2].map(() => generateKeyPairSync("ed25519"));

function blockList(n) {
  const list = new BlockList();
  list.addAddress(`127.0.0.${n}`);
  return list;
}

const certificate = (n) =>
  new X509Certificate(
    readFileSync(new URL(`../../frozen/2/certificate-${n}.pem`, import.meta.url)),
  );

test.each([
  ["a certificate", certificate],
  ...(globalThis.URLPattern
    ? [["a URL pattern", (n) => new URLPattern({ pathname: `/v${n}` })]]
    : []),
  ["a locale", (n) => new Intl.Locale(n === 1 ? "fr" : "de")],
  ["a format", (n) => new Intl.NumberFormat("fr", { maximumFractionDigits: n })],
  ["a secret key", (n) => createSecretKey(Buffer.from([n]))],
  ["a private key", (n) => pairs[n - 1].privateKey],
  [
    "a web key",
    (n) => subtle.importKey("raw", new Uint8Array(16).fill(n), "AES-GCM", false, ["encrypt"]),
  ],
  ["a weak reference", (n) => new WeakRef(n === 1 ? Map : Set)],
  ["a block list", blockList],
  ["an address", (port) => new SocketAddress({ port })],
  [
    "a subclass's field with a DOM name",
    (n) => Object.assign(new (class Page extends EventTarget {})(), { lastModified: n }),
  ],
  [
    "a file's field that hides its getter",
    (n) =>
      new (class Draft extends File {
        lastModified = n;
      })([], "a"),
  ],
  [
    "an error's stack that is no trace",
    (n) =>
      new (class ParseError extends Error {
        stack = [n];
      })(),
  ],
])("%s is read", async (_, make) => {
  const stored = readValue(print(await make(1)));
  for (const want of [stored, await make(1)]) {
    expect(equal(want, await make(1))).toBe(true);
    expect(equal(want, await make(2))).toBe(false);
  }
});

test("a key is stored as a digest, and a stand-in without the state still matches", () => {
  expect(print(createSecretKey(Buffer.from("hunter2")))).toMatch(
    /^expect.opaque\("KeyObject", \{\s+type: "secret",\s+sha256: "f52fbd32/,
  );
  expect(equal(readValue('expect.opaque("Intl.Locale")'), new Intl.Locale("fr"))).toBe(true);
});

test("a proxy is not asked for a key that its target lacks", () => {
  const growing = (target) =>
    new Proxy(target, {
      get(real, key) {
        const part = (real[key] ??= () => {});
        return typeof part === "function" ? part.bind(real) : part;
      },
    });
  const targets = [
    { a: 1 },
    new Date(0),
    new Map(),
    new (class A {
      a = 1;
    })(),
    () => {},
    {},
  ];
  const before = targets.map(Reflect.ownKeys);
  print(targets.slice(0, -1).map(growing));
  expect(() => print(growing(targets.at(-1)))).toThrow("lists no keys");
  expect(targets.map(Reflect.ownKeys)).toEqual(before);
});
