import { afterEach, describe, expect, test, vi } from "vitest";
import { diff, transformer } from "../../../src/entries/compare.js";
import { print, toSource } from "../../../src/entries/print.js";
import { readValue } from "../../../src/core/format/read.js";

const PRINTED = 'new Date("1970-01-01T00:00:01.000Z")';
const real = new Date(1000);

afterEach(() => vi.useRealTimers());

describe.each([
  ["vi.useFakeTimers", () => vi.useFakeTimers({ now: 1000 })],
  ["vi.setSystemTime alone", () => vi.setSystemTime(1000)],
])("under %s", (_, fake) => {
  test("a date is a date, then and afterwards", () => {
    fake();
    const faked = new Date();
    for (const restore of [() => {}, () => vi.useRealTimers()]) {
      restore();
      for (const date of [faked, real]) {
        expect(toSource(date)).toEqual({ code: PRINTED, imports: [], exact: true });
        expect(diff(readValue(PRINTED), date)).toBe("");
        expect(diff(new Date(1001), date)).not.toBe("");
        expect(print(date, transformer(Date, Number))).toBe("1000");
      }
    }
  });
});
