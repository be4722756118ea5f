// Prints a table of our time as a ratio to a peer's. Usage: bench.js [--rounds=N] [text in a row's name]
import { execFileSync } from "node:child_process";
import { availableParallelism, cpus } from "node:os";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { branchDiff } from "./branch.js";
import { interleave } from "./records.js";
import { Suite } from "./suite.js";

const { values, positionals } = parseArgs({
  options: { rounds: { type: "string", default: "5" } },
  allowPositionals: true,
});
const ROUNDS = Number(values.rounds);

/** How a suite is made ready for each run, and Vitest's arguments. */
const ACTIONS = {
  check: [() => {}, []],
  fail: [() => {}, []],
  update: [(suite) => suite.blank(), ["--update"]],
  fix: [(suite) => suite.blank(), []],
  clean: [(suite) => suite.litter(), ["--", "--clean"]],
};

/** Whole runs of Vitest on two suites. */
async function runs(action, shapes, rounds = ROUNDS) {
  const [ready, args] = ACTIONS[action];
  const suites = Object.entries(shapes).map(([name, shape]) => [name, new Suite(shape)]);
  const run = (suite, measure) => {
    ready(suite);
    return suite.run(args, measure);
  };
  try {
    const memory = {};
    for (const [name, suite] of suites) {
      if (action === "fail") await suite.change();
      else if (action === "check" || action === "clean") await suite.run(["--update"]);
      // This run also warms the disk's cache.
      memory[name] = await run(suite, "memory");
    }
    const contenders = Object.fromEntries(suites.map(([name, suite]) => [name, () => run(suite)]));
    return { ...(await interleave(contenders, rounds)), memory };
  } finally {
    for (const [, suite] of suites) suite.remove();
  }
}

const against = (action, style, peer, size) => () =>
  runs(action, {
    ours: { style, ...size },
    peer: { style: peer, ...size },
  });

const inline = (action, size) => against(action, "inline", "toMatchInlineSnapshot", size);
const updates = (name, size, target, targetWithPrettier) => [
  [`update, ${name}`, target, inline("update", size)],
  ...["clean", "unclean"].map((prettier) => [
    `update, ${name}, ${prettier} under Prettier`,
    targetWithPrettier,
    inline("update", { ...size, prettier }),
  ]),
];

/** The peer is the same update with no types, and 1.2 times `tsc` on what the typed one wrote. */
const typed = (size) => async () => {
  const [ours, untyped] = ["typed", "inline"].map((style) => new Suite({ style, ...size }));
  const update = (suite) => {
    suite.blank();
    return suite.run(["--update"]);
  };
  try {
    for (const suite of [ours, untyped]) await update(suite);
    const peer = async () => (await update(untyped)) + 1.2 * ours.typeCheck();
    return { ...(await interleave({ ours: () => update(ours), peer }, ROUNDS)), memory: {} };
  } finally {
    for (const suite of [ours, untyped]) suite.remove();
  }
};

/** An update, against the same with one function of ours turned off. */
const worth = (name, shape) => [
  `worth of ${name}`,
  0.98,
  () => {
    const ours = { style: "inline", ...shape };
    return runs("update", { ours, peer: { ...ours, without: name } });
  },
];

const goldens = (action) => against(action, "golden", "toMatchFileSnapshot", { tests: 2000 });

/** Each sample has a process of its own, so that neither side pays for the other's garbage. */
const library = (ours, peer) => async () => {
  const script = fileURLToPath(new URL("library.js", import.meta.url));
  const memory = {};
  const sample =
    (side, [name, size]) =>
    () => {
      const result = JSON.parse(
        execFileSync(process.execPath, ["--expose-gc", script, name, `${size}`]),
      );
      memory[side] = result.memory;
      return result.time;
    };
  return {
    ...(await interleave({ ours: sample("ours", ours), peer: sample("peer", peer) }, ROUNDS)),
    memory,
  };
};

const scaled = (name) => library([name, 200_000], [name, 20_000]);
const scaledRuns = (action, style) => () =>
  runs(
    action,
    { ours: { style, tests: 10_000 }, peer: { style, tests: 1000 } },
    Math.min(ROUNDS, 3),
  );
const pair = (ours, peer, both) => () =>
  runs("check", { ours: { ...both, ...ours }, peer: { ...both, ...peer } });

const ORDINARY = { files: 30, tests: 5, isOrdinary: true };
const WHOLE_RUN_MEMORY = 1.25;

// The work, the target for time, the measurement, and any target for memory.
const ROWS = [
  ...[
    ["check, 30 files of 5", 1.02, inline("check", ORDINARY)],
    ...updates("30 files of 5", ORDINARY, 1.05, 1.05),
    ["check, one value", 1.03, inline("check", { tests: 1 })],
    ...updates("one value", { tests: 1 }, 1.1, 1.15),
    ["check, 20 files of 100", 0.92, inline("check", { files: 20, tests: 100 })],
    ...updates("20 files of 100", { files: 20, tests: 100 }, 1, 1.05),
    ["check, 1 file of 2,000", 0.65, inline("check", { tests: 2000 })],
    ...updates("1 file of 2,000", { tests: 2000 }, 0.6, 0.7),
    ["check, 2,000 goldens", 1, goldens("check")],
    ["update, 2,000 goldens", 1, goldens("update")],
    [
      "fail, 2,000 goldens, with the summary of changes",
      1.1,
      () => {
        const suite = { style: "changing", tests: 2000 };
        return runs("fail", { ours: suite, peer: { ...suite, plugin: false } });
      },
    ],
    [
      "check, 200 DOM goldens in Chromium",
      1,
      pair({ style: "dom" }, { style: "domSnapshot" }, { tests: 200, browser: true }),
    ],
    [
      "20 files that never use us",
      1.01,
      pair({ plugin: true }, {}, { style: "toBe", files: 20, tests: 10 }),
    ],
    [
      "2,000 toBe calls through our expect",
      1.05,
      pair({ style: "ourToBe" }, { style: "toBe" }, { tests: 2000 }),
    ],
  ].map((row) => [...row, WHOLE_RUN_MEMORY]),
  [
    "autogold fix, a third of 20 files of 100, against a plain run",
    6,
    () => {
      const size = { files: 20, tests: 100 };
      return runs("fix", {
        ours: { style: "staleToBe", ...size },
        peer: { style: "toBe", ...size },
      });
    },
  ],
  [
    "autogold-diff, 2,000 goldens, against git diff and Node's start",
    3,
    branchDiff({ ours: ["ours", 2000], peer: ["git", 2000] }, ROUNDS),
  ],
  [
    "ten times: autogold-diff",
    13,
    branchDiff({ ours: ["ours", 20_000], peer: ["ours", 2000] }, Math.min(ROUNDS, 3)),
  ],
  ["typed update, one value", 1, typed({ tests: 1 })],
  ["typed update, 20 files of 100", 1, typed({ files: 20, tests: 100 })],
  worth("prefetchEdits", { files: 20, tests: 100, prettier: "clean" }),
  worth("opensUnclean", { tests: 2000, prettier: "unclean" }),
  worth("warmUpFormatter", { tests: 1, prettier: "clean" }),
  ["equal, 20,000 records", 1, library(["equal", 20_000], ["isDeepStrictEqual", 20_000])],
  [
    "equal, 20,000 class instances",
    1.5,
    library(["equalInstances", 20_000], ["strictInstances", 20_000]),
  ],
  [
    'equal, 20,000 records under ignore("*.id")',
    2,
    library(["equalIgnoring", 20_000], ["isDeepStrictEqual", 20_000]),
  ],
  ["print, 20,000 records", 0.7, library(["print", 20_000], ["prettyFormat", 20_000])],
  ...["print", "equal", "diff", "views", "text"].map((name) => [
    `ten times: ${name}`,
    13,
    scaled(name),
    11,
  ]),
  ...["Pass", "Fail"].flatMap((verdict) => {
    const [ours, name] = [`placeholders${verdict}`, `placeholders, ${verdict.toLowerCase()}`];
    return [
      [`${name}, 5,000 lines`, 10, library([ours, 5000], [`scrubbed${verdict}`, 5000])],
      [`ten times: ${name}`, 13, library([ours, 50_000], [ours, 5000]), 11],
    ];
  }),
  ["ten times: grouping", 13, library(["grouping", 20_000], ["grouping", 2000]), 11],
  ["ten times: update", 13, scaledRuns("update", "inline"), 11],
  ["ten times: clean", 13, scaledRuns("clean", "golden"), 11],
];

const line = (...cells) => console.log(`| ${cells.join(" | ")} |`);
const whole = (figure) => (figure === undefined ? "" : Math.round(figure).toLocaleString("en"));
const verdict = (ratio, target) =>
  Number(ratio.toFixed(2)) <= target ? ratio.toFixed(2) : `**${ratio.toFixed(2)}, a miss**`;

console.log(
  `Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0].model}, ${ROUNDS} rounds\n`,
);
const HEADINGS = ["work", "ratio", "target", "ours, ms", "peer, ms", "ours, MiB", "peer, MiB"];
line(...HEADINGS);
line(...HEADINGS.map(() => "---"));
for (const [name, target, measure, memoryTarget] of ROWS) {
  if (positionals.length > 0 && !positionals.some((text) => name.includes(text))) continue;
  const { ratio, ours, peer, memory } = await measure();
  const growth = memoryTarget ? `; memory ${verdict(memory.ours / memory.peer, memoryTarget)}` : "";
  const targets = memoryTarget ? `${target}; memory ${memoryTarget}` : target.toFixed(2);
  line(
    name,
    verdict(ratio, target) + growth,
    targets,
    ...[ours, peer, memory.ours, memory.peer].map(whole),
  );
}
