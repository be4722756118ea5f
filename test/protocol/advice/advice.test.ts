import { tmpdir } from "node:os";
import { join } from "node:path";
import { PassThrough } from "node:stream";
import { expect, test } from "vitest";
import { capture } from "../../../src/core/value/capture.js";
import { newCaptureMode } from "../../../src/core/value/capture-mode.js";
import { some } from "../../../src/core/value/placeholders/some.js";
import { adviceAbout } from "../../../src/protocol/advice/advice.js";
import { holdsToday } from "../../../src/protocol/advice/signs.js";

const startedAt = Date.now();
const red = (text) => `\x1b[31m${text}\x1b[39m`;
const ofChange = (want, got, occasion) =>
  adviceAbout({ type: "change", path: "", want, got }, occasion, { startedAt });

function ofNew(value, occasion = "update") {
  const captureMode = newCaptureMode("store");
  const got = capture(value, undefined, captureMode);
  return adviceAbout({ type: "change", path: "", got }, occasion, { startedAt, captureMode });
}

test.for([
  ["a generator", (function* () {})(), "unread Generator"],
  ["a Map's iterator", new Map().keys(), "unread Map Iterator"],
  ["a web stream", new ReadableStream(), "unread ReadableStream"],
  ["Node's stream", new PassThrough(), "unread PassThrough"],
  ["a plain async iterable", { async *[Symbol.asyncIterator]() {} }, "unread async iterable"],
  ["a Blob", new Blob(["a"]), "unread Blob"],
  ["a coloured time", red(startedAt), "present time"],
  ["a coloured folder", red(join(tmpdir(), "a", "b")), "temporary folder"],
  ["React 19.2's id", '<a id="radix-_r_1f_">', "React"],
  ["React 19.1's id", '<a id="«r0»">', "React"],
  ["React 18's id", '<a id=":ra:">', "React"],
])("an update warns once of %s in a list", ([, part, words]) => {
  expect(ofNew({ all: [part, part] })).toEqual([
    expect.stringMatching(new RegExp(String.raw`^The value at all\[0\] holds .*${words}`)),
  ]);
});

test("an update says nothing of what only looks like those", () => {
  expect(ofNew([":root: :red: user_r_id_", new Map(), Promise.resolve(), red("a")])).toEqual([]);
});

test("a mismatch in colours alone names the rule", () => {
  for (const occasion of ["failure", "update"]) {
    const time = some("number");
    expect(ofChange(`${red("ok")} ${time}`, `ok ${some("number")}`, occasion)).toEqual([
      expect.stringContaining("ignoreColors()"),
    ]);
    expect(ofChange(red("ok"), "no", occasion)).toEqual([]);
  }
});

test("a changed time is no id, and an id is not named beside the present time", () => {
  expect(ofChange("2023-11-14T22:13:20.000Z", "2023-11-14T23:13:20.000Z", "update")).toEqual([]);
  expect(ofChange("9f3a1c04be77", `d2d019aa77be ${startedAt}`, "update")).toEqual([
    expect.stringContaining("present time"),
  ]);
});

test("--stabilize never advises itself, under whatever name", () => {
  const value = [new Date(), join(tmpdir(), "a", "b")];
  const advice = [...ofNew(value, "sample"), ...ofNew(value, "merged")];
  expect(advice).toEqual([expect.stringContaining("temporary"), expect.stringContaining("today")]);
  expect(advice.join()).not.toMatch(/stabilize/i);
});

test("today's date is found as people write it, and no other day's", () => {
  const now = Date.UTC(2031, 2, 7, 9, 30);
  const styles = [
    ...["full", "long", "medium", "short"].map((dateStyle) => ({ dateStyle })),
    { dateStyle: "long", timeStyle: "medium" },
  ];
  const spellings = (date) => [
    ...["en-US", "en-GB", "de", "fr", "es", "pt", "pl", "ru", "ja"].flatMap((locale) =>
      styles.map((style) => date.toLocaleString(locale, { ...style, timeZone: "UTC" })),
    ),
    date.toISOString(),
    date.toUTCString(),
    `backup-${date.toISOString().slice(0, 10).replaceAll("-", "")}.zip`,
  ];
  expect(spellings(new Date(now)).filter((text) => !holdsToday(text, now))).toEqual([]);
  for (const other of [Date.UTC(2031, 2, 17), Date.UTC(2031, 4, 7), Date.UTC(2030, 2, 7)])
    expect(spellings(new Date(other)).filter((text) => holdsToday(text, now))).toEqual([]);
});
