import { describe, expect, test } from "vitest";
import { RunningCode } from "../../src/platform/running-code.js";

/** The facts about the call or the `await` at the mark `^`. */
function factsAt(marked) {
  const lines = marked.slice(0, marked.indexOf("^")).split(/\r\n?|[\n\u2028]/);
  return new RunningCode(marked.replace("^", "")).callAt(lines.length, lines.at(-1).length + 1);
}

test.for([
  ["a try with a catch", "try { ^f(); } catch {}", true],
  ["a catch block inside another try", "try { try {} catch { ^f(); } } catch {}", true],
  ["a finally that returns", "() => { try { ^f(); } finally { return; } }", true],
  ["a finally that leaves a loop", "for (;;) try { ^f(); } finally { break; }", true],
  [
    "a catch block whose finally returns",
    "() => { try {} catch { ^f(); } finally { return; } }",
    true,
  ],
  ["a catch block", "try {} catch { ^f(); }", false],
  ["a finally block", "try {} catch {} finally { ^f(); }", false],
  ["a finally whose callback returns", "try { ^f(); } finally { g(() => { return; }); }", false],
  ["a function inside a try", "try { g(() => ^f()); } catch {}", false],
  ["a line after U+2028 and CRLF", "try {} catch {} //\u2028\r\n^f();", false],
])("whether an error may be caught in %s", ([, code, mayBeCaught]) => {
  expect(factsAt(code).mayBeCaught).toBe(mayBeCaught);
});

describe("an awaited promise is surely that of the callee's own body", () => {
  const CALL = "async () => { ^await f(); };";

  test.for([
    ["a declaration", `async function f() { await g(); } ${CALL}`],
    ["a constant", `const f = async () => { return; }; ${CALL}`],
  ])("for %s that returns no value", ([, code]) => {
    expect(factsAt(code).awaitsOwnPromise).toBe(true);
  });

  test.for([
    ["returns a value", `async function f() { return g(); } ${CALL}`],
    ["has an expression as its body", `const f = async () => g(); ${CALL}`],
    ["is not async", `function f() {} ${CALL}`],
    ["is assigned again", `let f = async () => {}; f = g; ${CALL}`],
    ["is shadowed", "async function f() {} async (f) => { ^await f(); };"],
    ["is declared in another block", `{ const f = async () => {}; } ${CALL}`],
    ["is followed by .catch", "async function f() {} async () => { ^await f().catch(g); };"],
  ])("but not if the callee %s", ([, code]) => {
    expect(factsAt(code).awaitsOwnPromise).toBe(false);
  });
});

test("only a literal with no name counts as a call's argument", () => {
  expect(factsAt("test(() => ^f())").ownerIsArgumentOf).toBe("0-15");
  expect(factsAt("test(function body() { ^f(); })").ownerIsArgumentOf).toBeUndefined();
  expect(factsAt("(() => ^f())()").ownerIsArgumentOf).toBeUndefined();
});

test.for([
  ["code that does not parse", "^f(); ]"],
  ["a place with no call", "^a.b"],
  ["a class's field", "class A { a = ^f(); }"],
])("nothing is known of %s", ([, code]) => {
  expect(factsAt(code)).toBeUndefined();
});
