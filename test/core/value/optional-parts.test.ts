// @vitest-environment jsdom
import { Window } from "happy-dom";
import createError from "http-errors";
import { describe, expect, test } from "vitest";
import { equal } from "../../../src/entries/compare.js";
import { passes, stored, updated } from "./stored.js";

const codes = new WeakMap();

class Coded extends Error {
  constructor(code) {
    super("x");
    codes.set(this, code);
  }
  get code() {
    return codes.get(this);
  }
}

class Saved extends Event {
  constructor(id) {
    super("saved");
    codes.set(this, id);
  }
  get id() {
    return codes.get(this);
  }
}

function dispatched(event) {
  document.createElement("button").dispatchEvent(event);
  return event;
}

function range(n) {
  const made = document.createRange();
  made.setStart(document.createTextNode("abc"), n);
  return made;
}

const input = (n) => Object.assign(document.createElement("input"), { required: n === 1 });

test.each<[string, (n: number) => unknown, string]>([
  ["a status on an error's prototype", (n) => createError(403 + n, "x"), "status: 404"],
  ["a code in an error's getter", (n) => new Coded(n), "code: 1"],
  [
    "a code that is not enumerable",
    (value) => Object.defineProperty(new Error("x"), "code", { value }),
    "code: 1",
  ],
  ["a code in the cause of an error", (n) => new Error("y", { cause: new Coded(n) }), "code: 1"],
  [
    "the key of a KeyboardEvent",
    (n) => new KeyboardEvent("keydown", { key: `F${n}` }),
    'key: "F1"',
  ],
  [
    "a modifier that is off",
    (n) => new KeyboardEvent("keydown", { ctrlKey: n === 2 }),
    "ctrlKey: false",
  ],
  [
    "the button of a click",
    (button) => dispatched(new MouseEvent("click", { button })),
    "button: 1",
  ],
  [
    "the state of a PopStateEvent",
    (n) => new PopStateEvent("popstate", { state: { n } }),
    "state: { n: 1 }",
  ],
  ["a getter of the user's event", (n) => new Saved(n), "id: 1"],
  ["the validity of an input", (n) => input(n).validity, "valueMissing: true"],
  ["the offset of a Range", range, "startOffset: 1"],
])("%s is stored and compared", (_, make, part) => {
  const golden = stored(make(1));
  expect(golden).toContain(part);
  expect([passes(golden, make(1)), passes(golden, make(2))]).toEqual([true, false]);
  expect([equal(make(1), make(1)), equal(make(1), make(2))]).toEqual([true, false]);
});

test("an event leaves out its time and its target", () => {
  expect(stored(dispatched(new Event("open")))).toBe(`expect.opaque("Event", {
  bubbles: false,
  cancelable: false,
  composed: false,
  defaultPrevented: false,
  type: "open",
})`);
});

test("an event of happy-dom's leaves out its time", ({ onTestFinished }) => {
  const [{ Event, KeyboardEvent }, original] = [new Window(), globalThis.Event];
  onTestFinished(() => void (globalThis.Event = original));
  globalThis.Event = Event;
  const golden = stored(new KeyboardEvent("keydown", { key: "a" }));
  const keys = ["a", "b"].map((key) => passes(golden, new KeyboardEvent("keydown", { key })));
  expect(keys).toEqual([true, false]);
});

describe("a snapshot is compared only by the parts that it lists", () => {
  test.each([
    ['expect.error("NotFoundError", "x")', createError(404, "x")],
    ['expect.error("NotFoundError", "x", { status: 404 })', createError(404, "x")],
    ['new Error("x")', Object.defineProperty(new Error("x"), "code", { value: 1 })],
    ['expect.opaque("KeyboardEvent", { type: "keyup" })', new KeyboardEvent("keyup", { key: "a" })],
    ['expect.opaque("ValidityState")', input(1).validity],
  ])("%s", (golden, value) => {
    expect(passes(golden, value)).toBe(true);
  });

  test("and an update edits those, and adds none", () => {
    const golden = (status) => `expect.error("NotFoundError", "x", { status: ${status} })`;
    expect(updated(golden(500), createError(404, "x"))).toBe(golden(404));
  });

  test("but a listed part must be there", () => {
    expect(passes('expect.error("Error", "x", { status: undefined })', new Error("x"))).toBe(false);
  });
});

test("an error leaves out a getter that throws, or that gives more than plain data", () => {
  class Busy extends Error {
    name = "Busy";
    get broken() {
      throw new Error("no");
    }
    get request() {
      return new (class Request {})();
    }
    get retry() {
      return Promise.reject(new Error("unhandled"));
    }
    get trace() {
      return this.stack;
    }
  }
  expect(stored(new Busy("x"))).toBe('expect.error("Busy", "x")');
});

test("a request lists the settings that are not the default ones", () => {
  const request = (settings?) => new Request("https://example.com/", settings);
  const golden = stored(request({ credentials: "include" }));
  expect(golden).toContain('credentials: "include"');
  expect(golden).not.toContain("redirect");
  expect(passes(golden, request({ credentials: "include" }))).toBe(true);
  expect(passes(golden, request())).toBe(false);
  expect(equal(request(), request({ redirect: "manual" }))).toBe(false);
});
