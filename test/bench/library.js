// Measures one function on records, in a process of its own, and prints the result as JSON.
// Usage: library.js <name> <size>
import { isDeepStrictEqual } from "node:util";
import { format } from "@vitest/pretty-format";
import { byView, diff, equal, ignore, scrub } from "../../dist/compare.js";
import { print } from "../../dist/print.js";
import { median, record, records } from "./records.js";

const [name, size] = process.argv.slice(2);
// It brings Vitest with it, which no other row should pay for.
const { expect } = /^(?:text|grouping|placeholders)/.test(name)
  ? await import("../../dist/index.js")
  : {};
// It is no export of the package, and the bundler shortens the names that its chunks export.
const listChanges =
  name === "grouping" &&
  Object.values(await import("../../dist/main-change-list.js")).find(
    (one) => one.name === "listChanges",
  );

class Address {}
class User {
  toJSON() {
    return { ...this };
  }
}
const toInstances = (all) =>
  all.forEach(
    (one, i) =>
      (all[i] = Object.assign(new User(), one, { addr: Object.assign(new Address(), one.addr) })),
  );

const onInstances = (work) => (want, got) => {
  [want, got].forEach(toInstances);
  return () => work(want, got);
};

const logOf = (all, time, duration, word = "done") =>
  all.map((one, i) => `${time(i)} ${one.name} ${word} in ${duration(i)}ms`).join("\n");
const realLog = (all, word) =>
  logOf(
    all,
    (i) => new Date(i * 1e6).toISOString(),
    (i) => (i % 997) / 10,
    word,
  );

/** A log with two tokens that vary on each line, against a stored one that has placeholders or was scrubbed. */
const againstLog = (way, word) => (want, got) => {
  const stored =
    way === "placeholders"
      ? logOf(
          want,
          () => expect.some("time"),
          () => expect.some("number"),
        )
      : logOf(
          want,
          () => "<time>",
          () => "<number>",
        );
  const rules =
    way === "placeholders"
      ? []
      : [scrub(/^\d{4}-\S+Z/m, "<time>"), scrub(/[\d.]+(?=ms)/, "<number>")];
  const log = realLog(got, word);
  return () => (diff(stored, log, rules) === "") === (word === "done");
};

/** Each makes its input, and returns the work, which returns something truthy if it went right. */
const WORK = {
  equal: (want, got) => () => equal(want, got),
  isDeepStrictEqual: (want, got) => () => isDeepStrictEqual(want, got),
  // Reading a character makes V8 join a string that was built in pieces.
  print: (want) => () => print(want).charCodeAt(1000),
  prettyFormat: (want) => () => format(want, { maxOutputLength: Infinity }).charCodeAt(1000),
  equalInstances: onInstances(equal),
  strictInstances: onInstances(isDeepStrictEqual),
  equalIgnoring(want, got) {
    for (const one of got) one.id = -one.id;
    return () => equal(want, got, ignore("*.id"));
  },
  views: onInstances(
    (want, got) => equal(want, got, byView()) && print(got, byView()).charCodeAt(1000),
  ),
  text(want, got) {
    got.splice(got.length / 2, 0, record(-1));
    const [raw, lines] = [want, got].map((all) => all.map(({ name }) => name));
    const block = Object.assign([""], { raw: [`\n  ${raw.join("\n  ")}\n`] });
    return () => diff(expect.text(block), lines.join("\n"));
  },
  // Each snapshot has a change that all share, one in its words, and one of its own.
  grouping(want) {
    const snapshots = want.map((one) => {
      try {
        return expect(one).equal({ ...one, id: -1 - one.id, name: `${one.name}!`, kind: "button" });
      } catch (error) {
        return { file: one.name, changes: error.snapshot.changes };
      }
    });
    const colors = { bold: String, dim: String, red: String, green: String, yellow: String };
    return () => listChanges(snapshots, { colors, place: ({ file }) => file }).changeCount;
  },
  placeholdersPass: againstLog("placeholders", "done"),
  placeholdersFail: againstLog("placeholders", "failed"),
  scrubbedPass: againstLog("scrubs", "done"),
  scrubbedFail: againstLog("scrubs", "failed"),
  diff(want, got) {
    got.splice(got.length / 2, 0, record(-1));
    return () => diff(want, got);
  },
};

const work = WORK[name](records(Number(size)), records(Number(size)));

function time() {
  globalThis.gc();
  const start = performance.now();
  if (!work()) throw new Error("The work gave a wrong result.");
  return performance.now() - start;
}

// The first call warms the compiler, and gives the memory of one call.
time();
const memory = process.resourceUsage().maxRSS / 1024;
console.log(JSON.stringify({ time: median([time(), time(), time()]), memory }));
