// The main jobs, step by step, in a folder that holds the example and has the package installed.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { structuredPatch } from "diff";
import colors from "picocolors";

export const CHECKOUT = fileURLToPath(new URL("../..", import.meta.url));
export const EXAMPLE = fileURLToPath(new URL("example", import.meta.url));

const PROGRAMS = {
  vitest: "node_modules/vitest/vitest.mjs",
  autogold: "node_modules/vitest-autogold/dist/cli.js",
};

const heading = (text) => console.log(colors.bold(colors.cyan(`\n━━ ${text}\n`)));

function printChange(name, before, after) {
  const paint = { "-": colors.red, "+": colors.green, " ": String };
  console.log(colors.bold(`── ${name}`));
  for (const { lines } of structuredPatch(name, name, before, after, "", "", { context: 2 })
    .hunks) {
    console.log(`${lines.map((line) => paint[line[0]](line)).join("\n")}\n`);
  }
}

export function tour(root) {
  const exists = (name) => existsSync(join(root, name));
  const read = (name) => (exists(name) ? readFileSync(join(root, name), "utf8") : "");

  /** Runs a command, and shows what it did to some files. */
  function run(command, { exitCode = 0, show = [] } = {}) {
    console.log(colors.bold(`$ ${command}`));
    const [program, ...args] = command.split(" ");
    const before = show.map(read);
    const options = { cwd: root, stdio: "inherit" };
    const { status } = spawnSync(process.execPath, [PROGRAMS[program], ...args], options);
    assert.equal(status, exitCode);
    show.forEach((name, i) => printChange(name, before[i], read(name)));
  }

  function edit(name, from, to) {
    const before = read(name);
    writeFileSync(join(root, name), before.replace(from, to));
    printChange(name, before, read(name));
  }

  const golden = "testdata/cart.test.ts/bills_3_tea.golden";

  heading("1. A stale value fails, and shows where it differs. A plain run writes nothing.");
  run("vitest run cart -t parses", { exitCode: 1 });

  heading("2. An update corrects it, fills a blank, and writes the goldens. The comment stays.");
  run("vitest run cart --update", { show: ["cart.test.ts", golden] });
  assert.match(read("cart.test.ts"), /two boxes\s+\["jam", 1\][^]*"#cents": 700/);

  heading("3. Changes come in groups, so the price that nobody meant to change stands out.");
  edit("cart.ts", "    count,\n", '    count,\n    unit: "box",\n');
  edit("cart.ts", '"jam", 420', '"jam", 42');
  run("vitest run cart --update");

  heading("4. --stabilize finds the parts that vary, and writes placeholders just there.");
  run("vitest run receipt -- --stabilize", { show: ["receipt.test.ts"] });
  assert.match(read("receipt.test.ts"), /id: expect.some\("uuid", 1\)/);

  heading("5. autogold fix edits ordinary assertions, in a file that imports nothing of ours.");
  run("autogold fix plain --yes", { show: ["plain.test.ts"] });
  assert.match(read("plain.test.ts"), /toHaveLength\(2\)[^]*\["tea", "jam"\]/);

  heading("6. Everything passes now. When a test goes, --clean removes its golden.");
  edit("cart.test.ts", ', "3 tea"', "");
  run("vitest run -- --clean");
  assert.ok(!exists(golden));
}
