// The values that the frozen tests check. Their stored forms are what must keep passing.
import { createElement, memo } from "react";
import { Temporal } from "temporal-polyfill";
import { vi } from "vitest";
import { FIXTURES } from "./fixtures.js";
import { changedInputs } from "./input.js";

class Gone extends Error {
  name = "Gone";
  status = 410;
}

function calledMock() {
  const mock = vi.fn(() => "result");
  mock(1, 2);
  return mock;
}

const MORE = {
  "a collator": () => new Intl.Collator("fr"),
  "a locale": () => new Intl.Locale("fr"),
  "a weak reference": () => new WeakRef(Math),
  "code with tabs": () => "if (a) {\n\tb(`${c}`); \n}\n",
  "a named error": () => new Gone("No such page", { cause: 1 }),
  "a called mock": calledMock,
  "React elements": () => createElement(memo(function Row() {}), { key: "k" }, createElement("b")),
  "a polyfilled date": () => Temporal.PlainDate.from("2020-01-02"),
  "a mixed Map": () => new Map<unknown, unknown>([["a", 1], ["b", "x"]]),
};

export function value(why: string) {
  if (MORE[why]) return MORE[why]();
  const at = FIXTURES.findIndex((row) => row.why === why);
  const got = FIXTURES[at].make();
  // A value with hidden parts cannot be changed from outside, but its neighbours are near misses of it.
  if (/^expect\.(?:instance|opaque|fn|formData)/.test(FIXTURES[at].printed))
    changedInputs.set(got, [FIXTURES[at - 1], FIXTURES.at(at + 1) ?? FIXTURES[0]].map((row) => row.make()));
  return got;
}

export const ALL = [...FIXTURES.map(({ why }) => why), ...Object.keys(MORE)];
