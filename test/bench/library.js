// Measures one function on records, in a process of its own, and prints the result as JSON.
// Usage: library.js <name> <size>
import { isDeepStrictEqual } from "node:util";
import { format } from "@vitest/pretty-format";
import { diff, equal } from "../../dist/compare.js";
import { print } from "../../dist/print.js";
import { median, record, records } from "./records.js";

/** Each makes its input, and returns the work, which returns something truthy if it went right. */
const WORK = {
  equal: (want, got) => () => equal(want, got),
  isDeepStrictEqual: (want, got) => () => isDeepStrictEqual(want, got),
  // Reading a character makes V8 join a string that was built in pieces.
  print: (want) => () => print(want).charCodeAt(1000),
  prettyFormat: (want) => () => format(want, { maxOutputLength: Infinity }).charCodeAt(1000),
  diff(want, got) {
    got.splice(got.length / 2, 0, record(-1));
    return () => diff(want, got);
  },
};

const [name, size] = process.argv.slice(2);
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
