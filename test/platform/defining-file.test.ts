import { EventEmitter } from "node:events";
import { Decimal } from "decimal.js";
import { expect, test } from "vitest";
import { definingFile, isDependencyOf } from "../../src/platform/defining-file.js";

let calls = 0;
class Own {
  x = 1;
  usesThis() {
    return this.x + calls++;
  }
  ignoresThis() {
    return calls++;
  }
  *generates() {
    yield this.x + calls++;
  }
  async waits() {
    return this.x + calls++;
  }
}

test.each(["usesThis", "ignoresThis", "generates", "waits"])(
  "finds the file of a method that %s, and its work is not done",
  (name) => {
    expect(definingFile(Own.prototype[name], "method")).toMatch(/defining-file\.test\.ts$/);
    expect(calls).toBe(0);
  },
);

test.each([
  ["a dependency's method", Decimal.prototype.toJSON, "method", /node_modules\/decimal\.js\//],
  ["a dependency's class", Decimal, "class", /node_modules\/decimal\.js\//],
  ["a bound class", Own.bind(null), "class", /defining-file\.test\.ts$/],
  ["a class of Node's", EventEmitter, "class", /^node:events$/],
  ["a class of the language", Map, "class", /^$/],
] as const)("finds the file of %s", (_, definition, type, want) => {
  expect(definingFile(definition, type)).toMatch(want);
});

test.each([
  ["/app", "/app/src/a.js", false],
  ["/app", "/app/node_modules/x/a.js", true],
  ["/node_modules/app", "/node_modules/app/a.js", false],
  ["/node_modules/app", "/node_modules/app-kit/a.js", true],
  ["C:\\node_modules\\app", "C:/node_modules/app/a.js", false],
])("for the root %s, whether %s is a dependency's", (root, file, want) => {
  expect(isDependencyOf(root, file)).toBe(want);
});
