// Runs the source editor on one `expect(…)` call, as a worker's record would.
import { expect as vitestExpect } from "vitest";
import { findDifference } from "../../src/core/compare/equal.js";
import { localTimesOf } from "../../src/protocol/local-times.js";
import { findDamage } from "../../src/syntax/verify-edit.js";
import { editSource } from "../../src/syntax/edit-source.js";
import { ts } from "../../src/syntax/typescript.js";
import { capture } from "../../src/core/value/capture.js";
import { newCaptureMode } from "../../src/core/value/capture-mode.js";
import { standIns } from "../../src/core/value/stand-ins.js";

/** The arguments of the one `expect(…)` call in the source, found by running it. */
export function evaluate(source, scope = {}) {
  const isTyped = /\bas\b|satisfies|<unknown|<string/.test(source);
  const code = isTyped ? ts.transpile(source, { target: ts.ScriptTarget.ESNext }) : source;
  let wanted;
  const expect = Object.assign((...args) => void (wanted = args), standIns, {
    any: vitestExpect.any,
    objectContaining: vitestExpect.objectContaining,
    arrayContaining: vitestExpect.arrayContaining,
    not: vitestExpect.not,
  });
  new Function("expect", ...Object.keys(scope), code)(expect, ...Object.values(scope));
  return wanted;
}

/** The source after an update to `got`, or the refusal's message. The editor alone sees `head`, such as an import. */
export function update(
  script,
  got,
  { scope = {}, rules = [], path = "/a.test.ts", head = "" } = {},
) {
  const source = head + script;
  const wanted = evaluate(script, scope);
  const captureMode = newCaptureMode("store");
  const isBlank = wanted.length === 0;
  const difference = isBlank
    ? { type: "change", path: "", got: capture(got, undefined, captureMode) }
    : findDifference(wanted[0], got, { rules, wantIs: "inline", captureMode });
  if (difference === undefined) return script;
  const before = source.slice(0, source.indexOf("expect(")).split("\n");
  const position = { file: path, line: before.length, column: before.at(-1).length + 1 };
  const assertion = {
    type: "site",
    ...position,
    test: "t",
    isBlank,
    difference: JSON.stringify(difference),
    localTimes: localTimesOf(difference),
  };
  const { edits, refusals } = editSource({
    path,
    text: source,
    assertions: [assertion],
    compiled: [],
  });
  if (refusals.length > 0) return `REFUSED at line ${refusals[0].line}: ${refusals[0].message}`;
  const [{ start, end, text }] = edits;
  const result = source.slice(0, start) + text + source.slice(end);
  vitestExpect(findDamage(path, source, result), result).toBeUndefined();
  return result.slice(head.length);
}
