import { describe, expect, test } from "vitest";
import { ignoreColors, scrub } from "../../src/entries/compare.js";
import { checkBytes, checkPrinted, checkText } from "../../src/worker/golden.js";
import { subjectOf } from "../../src/worker/subject.js";

const bytes = (text, encoding?) => new Uint8Array(Buffer.from(text, encoding));
const subject = (got, ...rules) => subjectOf(got, rules, "/app");

describe("a printed golden", () => {
  test.for([
    ["as it would be written", "{ a: 1, b: [2] }\n"],
    ["in another layout, with a comment", "{\n  b: [2], // two\n  a: 1,\n}"],
    ["with a byte-order mark and CRLF", "\ufeff{ a: 1, b: [2] }\r\n"],
  ])("passes %s", ([, text]) => {
    expect(checkPrinted(bytes(text), subject({ b: [2], a: 1 }))).toBeUndefined();
  });

  test("that is stale keeps its line endings", () => {
    expect(checkPrinted(bytes("1\r\n"), subject(2)).content()).toBe("2\r\n");
  });

  test("that cannot be read says on which line, and is replaced whole", () => {
    const stale = checkPrinted(bytes("[\n<<<<<<< HEAD\n]"), subject([1]));
    expect([stale.problem.slice(0, 3), stale.content()]).toEqual([":2:", "[1]\n"]);
  });

  test("that is missing has no old value to group", () => {
    const { finding } = checkPrinted(undefined, subject(1));
    expect([finding.heading, finding.difference]).toEqual(["no golden file yet", undefined]);
  });
});

describe("raw text", () => {
  test("passes against a checkout with CRLF, unless it holds a carriage return itself", () => {
    expect(checkText(bytes("a\r\nb"), subject("a\nb"))).toBeUndefined();
    expect(checkText(bytes("a\nb"), subject("a\r\nb")).content()).toBe("a\r\nb");
  });

  test("is scrubbed before it is compared", () => {
    expect(checkText(bytes("in <n>"), subject("in 5", scrub(/\d/, "<n>")))).toBeUndefined();
  });

  test("passes with colours that a rule ignores, and as an earlier release scrubbed it", () => {
    expect(checkText(bytes("\x1b[1mok"), subject("\x1b[2mok", ignoreColors()))).toBeUndefined();
    const scrubs = [scrub(/k7/, "<key>"), scrub(/\d/, "N")];
    expect(checkText(bytes("kN"), subject("k7", ...scrubs))).toBeUndefined();
    expect(checkText(bytes("jN"), subject("k7", ...scrubs)).content()).toBe("<key>");
  });

  test("in UTF-16 fails with the name of the encoding", () => {
    expect(checkText(bytes("\ufeffa", "utf16le"), subject("a")).problem).toContain("UTF-16");
  });

  test("with a lone surrogate is refused", () => {
    expect(() => checkText(undefined, subject("\ud800"))).toThrow("lone surrogate");
  });
});

test("raw bytes pass only if all are the same", () => {
  expect(checkBytes(bytes("ab"), bytes("ab"))).toBeUndefined();
  for (const other of ["a", "ac", "abc"])
    expect(checkBytes(bytes(other), bytes("ab")).content()).toEqual(bytes("ab"));
});
