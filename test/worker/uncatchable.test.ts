// The proof, asked from inside this very test run.
import { expect, test } from "vitest";
import { currentFile, runner } from "../../src/worker/attempt.js";
import { isUncatchable } from "../../src/worker/uncatchable.js";
import { watchDefinitions } from "../../src/vitest-adapter/definitions.js";

watchDefinitions(runner.getCurrentSuite());

function ask() {
  return isUncatchable(ask, currentFile(), runner.getCurrentTest());
}

test("holds in a test's body, before and after an await", async () => {
  const before = ask();
  await null;
  expect([before, ask()]).toEqual([true, true]);
});

test("holds through a plain function and a method of arrays", () => {
  const helper = () => ask();
  expect([1].map(() => helper())).toEqual([true]);
});

test("fails inside a try with a catch", () => {
  let answer;
  try {
    answer = ask();
  } catch {
    answer = "thrown";
  }
  expect(answer).toBe(false);
});

test("fails in the callback of a promise or of a timer", async () => {
  const inTimer = new Promise((resolve) => setTimeout(() => resolve(ask())));
  expect([await Promise.resolve().then(() => ask()), await inTimer]).toEqual([false, false]);
});
