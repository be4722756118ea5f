// The main job, step by step, in a folder that holds the example and has the package installed.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const CHECKOUT = fileURLToPath(new URL("../..", import.meta.url));
export const EXAMPLE = fileURLToPath(new URL("example", import.meta.url));

const heading = (text) => console.log(`\n━━ ${text}\n`);

export function tour(root) {
  const read = (name) => readFileSync(join(root, name), "utf8");
  const show = (name) => console.log(`── ${name}\n${read(name)}`);
  function vitest(exitCode, ...args) {
    console.log(`$ vitest ${args.join(" ")}`);
    const command = ["node_modules/vitest/vitest.mjs", ...args];
    assert.equal(
      spawnSync(process.execPath, command, { cwd: root, stdio: "inherit" }).status,
      exitCode,
    );
  }
  const golden = "testdata/cart.test.ts/writes_an_invoice.golden";

  heading("1. A stale value, a blank and a missing golden all fail. Nothing is written.");
  show("cart.test.ts");
  vitest(1, "run");
  assert.ok(!existsSync(join(root, "testdata")));

  heading("2. An update writes what was wrong, and keeps the rest.");
  vitest(0, "run", "--update");
  show("cart.test.ts");
  show(golden);
  assert.match(read("cart.test.ts"), /two boxes\s+\["jam", 1\][^]*"#cents": 700/);

  heading("3. Now the tests pass.");
  vitest(0, "run");

  heading("4. After a test is renamed, a clean removes its old golden.");
  writeFileSync(
    join(root, "cart.test.ts"),
    read("cart.test.ts").replace("writes an invoice", "bills an order"),
  );
  vitest(0, "run", "--update", "--", "--clean");
  assert.ok(!existsSync(join(root, golden)));
  assert.match(read("testdata/cart.test.ts/bills_an_order.golden"), /"#cents": 1120/);
}
