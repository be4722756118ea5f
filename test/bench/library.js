// Measures one function on records, in a process of its own, and prints the result as JSON.
// Usage: library.js time <ours> <size> <peer> <size> | library.js memory <name> <size>
import { isDeepStrictEqual } from "node:util";
import { format } from "@vitest/pretty-format";
import { diff, equal } from "../../dist/compare.js";
import { print } from "../../dist/print.js";
import { interleave, record, records } from "./records.js";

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

const prepare = (name, size) => WORK[name](records(Number(size)), records(Number(size)));

function timed(work) {
  return () => {
    globalThis.gc();
    const start = performance.now();
    if (!work()) throw new Error("The work gave a wrong result.");
    return performance.now() - start;
  };
}

const [mode, ...args] = process.argv.slice(2);
if (mode === "time") {
  const contenders = {
    ours: timed(prepare(args[0], args[1])),
    peer: timed(prepare(args[2], args[3])),
  };
  await interleave(contenders, 2);
  console.log(JSON.stringify(await interleave(contenders, Number(args[4]))));
} else {
  timed(prepare(args[0], args[1]))();
  console.log(process.resourceUsage().maxRSS / 1024);
}
