import { Socket } from "node:net";
import { Readable } from "node:stream";
import { expect, test } from "vitest";
import { isHandle, streamKeys } from "../../src/platform/handles.js";
import { brandOf, hasOnlyElements } from "../../src/platform/objects.js";

test("a brand goes by what made the object, not by its prototype", () => {
  expect(brandOf(Object.setPrototypeOf(new Map(), null))).toBe("Map");
  expect(brandOf(Object.create(Map.prototype))).toBeUndefined();
});

test.each([
  ["an array", Array(2000).fill(0), true],
  ["bytes", new Uint8Array(2000), true],
  ["an array with a property", Object.assign(Array(2000).fill(0), { x: 1 }), false],
  ["an array with a symbol", Object.assign(Array(2000).fill(0), { [Symbol()]: 1 }), false],
])("whether %s has only elements", (_, list, want) => expect(hasOnlyElements(list)).toBe(want));

test.each([
  ["a socket", Socket, true],
  ["a subclass of a stream", class extends Readable {}, true],
  ["a class that only has the name of one", class Server {}, false],
  ["a class that only has the name of a timer", class Timeout {}, false],
])("whether %s is a handle", (_, type, want) => expect(isHandle(type.prototype)).toBe(want));

test("only a user's subclass of a stream has fields of its own", () => {
  expect(streamKeys(new (class extends Readable {})())).toContain("_readableState");
  expect([streamKeys(new Readable()), streamKeys(new Socket())]).toEqual([undefined, undefined]);
});
