// Prints the result of the study in study.ts.
import { groupBy } from "../../src/core/base/collect.js";
import { trials } from "./study.js";

const { STUDY_FROM = "1001", STUDY_SEEDS = "25" } = process.env;
const all = Array.from({ length: +STUDY_SEEDS }, (_, i) => trials(+STUDY_FROM + i)).flat();

if (process.argv.includes("--misses"))
  for (const { name, bug, lines } of all.filter(({ isNamed }) => !isNamed))
    console.log(`\n=== ${name}`, JSON.stringify(bug), lines.join("\n"));

function row(some: typeof all) {
  const groups = some.map(({ clean }) => clean.changeCount).sort((a, b) => a - b);
  return {
    trials: some.length,
    "named, in 100":
      Math.round((1000 * some.filter(({ isNamed }) => isNamed).length) / some.length) / 10,
    "most lines": Math.max(...some.map(({ lines }) => lines.length)),
    "groups with no bug: median": groups[groups.length >> 1],
    "groups with no bug: most": groups.at(-1),
  };
}

const parts = [
  ...groupBy(all, (trial) => (process.argv.includes("--each") ? trial.name : trial.sort)),
  ...groupBy(all, ({ isOneGolden }) => (isOneGolden ? "in one golden" : "in many goldens")),
  ["all", all] as const,
];
console.table(Object.fromEntries(parts.map(([name, some]) => [name, row(some)])));
