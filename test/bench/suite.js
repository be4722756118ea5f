// A temporary project with one generated suite, and the time and memory that Vitest takes on it.
import { execFileSync, spawn } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { browserOption } from "../browser/option.js";
import { card, record, textOrInstance } from "./records.js";

const CHECKOUT = fileURLToPath(new URL("../..", import.meta.url));

const OURS =
  'import { test } from "vitest";\nimport { expect, expectFile } from "vitest-autogold";';
const WITH_PLUGIN =
  'import { autogold } from "vitest-autogold/plugin";\nexport default { plugins: [autogold()] };';
const VITEST = 'import { expect, test } from "vitest";';

/** Two of a record's parts need a cast, and one a member of the enum. */
const TYPES = `
enum Tag { Remote = "remote" }
type Brand<T, Name> = T & { brand: Name };
interface Row {
  id: Brand<number, "id">;
  name: string;
  tags: [string, Tag];
  at: Date;
  addr: { city: string; zip: Brand<string, "zip"> };
}`;
const TSCONFIG = {
  compilerOptions: { strict: true, noImplicitAny: false, skipLibCheck: true, module: "nodenext" },
};

/** For each style: its imports, and the statement that checks record `n`. */
const STYLES = {
  inline: [OURS, (n) => `expect().equal(record(${n}));`],
  typed: [OURS + TYPES, (n) => `expect<Row>().equal(record(${n}));`],
  golden: [OURS, (n) => `expectFile(record(${n}));`],
  // Once it is recorded, `change` makes each of these fail.
  changing: [OURS, (n) => `expectFile({ ...record(${n}), kind: "btn" });`],
  toMatchInlineSnapshot: [VITEST, (n) => `expect(record(${n})).toMatchInlineSnapshot();`],
  toMatchFileSnapshot: [
    VITEST,
    (n) => `await expect(record(${n})).toMatchFileSnapshot("testdata/${n}.txt");`,
  ],
  toBe: [VITEST, (n) => `expect(record(${n}).id).toBe(${n});`],
  staleToBe: [VITEST, (n) => `expect(record(${n}).id).toBe(${n % 3 === 0 ? n + 7 : n});`],
  ourToBe: [OURS, (n) => `expect(record(${n}).id).toBe(${n});`],
  dom: [OURS, (n) => `expectFile(card(record(${n})));`],
  domSnapshot: [VITEST, (n) => `expect(card(record(${n}))).toMatchSnapshot();`],
};

/** The test files are clean under the first config, so each update has to keep them so. */
const PRETTIER_CONFIGS = { clean: { printWidth: 100 }, unclean: { printWidth: 100, semi: false } };

/** The resident memory of a process and its descendants, in MiB. */
function treeMemory(root) {
  const rows = execFileSync("ps", ["-A", "-o", "pid=,ppid=,rss="], { encoding: "utf8" })
    .trim()
    .split("\n")
    .map((line) => line.trim().split(/\s+/).map(Number));
  const sum = (pid) =>
    rows.reduce(
      (total, [id, parent, rss]) => total + (id === pid ? rss : parent === pid ? sum(id) : 0),
      0,
    );
  return sum(root) / 1024;
}

/** Makes a function of the bundle return at once, to show what it is worth. */
function turnOff(name, dist) {
  const opening = new RegExp(`function ${name}\\(.*\\) \\{`);
  const file = fs
    .readdirSync(dist)
    .map((one) => join(dist, one))
    .find((path) => path.endsWith(".js") && opening.test(fs.readFileSync(path, "utf8")));
  fs.writeFileSync(file, fs.readFileSync(file, "utf8").replace(opening, "$& return;"));
}

export class Suite {
  root = fs.mkdtempSync(join(tmpdir(), "autogold-bench-"));
  /** The code that each run must end with. */
  exitCode = 0;

  constructor({
    style,
    files = 1,
    tests,
    browser = false,
    isOrdinary = false,
    prettier,
    without,
    plugin = STYLES[style][0].startsWith(OURS),
  }) {
    Object.assign(this, { style, files, tests, browser, isOrdinary });
    const installed = join(this.root, "node_modules/vitest-autogold");
    for (const name of ["dist", "package.json"]) {
      fs.cpSync(join(CHECKOUT, name), join(installed, name), { recursive: true });
    }
    for (const name of [
      "vitest",
      "@vitest",
      "acorn",
      "ts-morph",
      "diff",
      "magic-string",
      "picocolors",
      "picomatch",
      "std-env",
      ...(prettier ? ["prettier"] : []),
    ]) {
      const from = (name === "vitest" && process.env.TEST_VITEST_FROM) || CHECKOUT;
      fs.symlinkSync(join(from, "node_modules", name), join(this.root, "node_modules", name));
    }
    if (without) turnOff(without, join(installed, "dist"));
    if (style === "typed") this.write("tsconfig.json", JSON.stringify(TSCONFIG));
    this.write("package.json", '{ "type": "module" }');
    if (prettier) this.write(".prettierrc", JSON.stringify(PRETTIER_CONFIGS[prettier]));
    const imports = [
      plugin ? 'import { autogold } from "vitest-autogold/plugin";' : "",
      browser ? 'import { playwright } from "@vitest/browser-playwright";' : "",
    ];
    const test = browser ? `{ browser: ${browserOption()} }` : "{}";
    this.write(
      "vitest.config.js",
      `${imports.join("\n")}\nexport default { plugins: [${plugin ? "autogold()" : ""}], test: ${test} };`,
    );
    this.blank();
  }

  write(name, content) {
    fs.writeFileSync(join(this.root, name), content);
  }

  /** Puts the suite back to where nothing is recorded. */
  blank() {
    const [imports, check] = STYLES[this.style];
    const start = this.style === "toMatchFileSnapshot" ? "async " : "";
    fs.rmSync(join(this.root, "testdata"), { recursive: true, force: true });
    for (let file = 0; file < this.files; file++) {
      const tests = Array.from({ length: this.tests }, (_, i) => file * this.tests + i).map(
        (n) => `test("record ${n}", ${start}() => {\n  ${check(n)}\n});\n`,
      );
      this.write(
        `${file}.test.ts`,
        `${imports}\nconst record = ${this.isOrdinary ? textOrInstance : record};\n${this.browser ? `const card = ${card};\n` : ""}\n${tests.join("")}`,
      );
    }
  }

  /** Adds as many unused goldens as there are tests. */
  litter() {
    for (let n = 0; n < this.tests; n++) this.write(`testdata/0.test.ts/gone_${n}.golden`, "0\n");
  }

  /** Records the suite with the plugin, then makes one change to all its values, and one more to some. */
  async change() {
    const config = fs.readFileSync(join(this.root, "vitest.config.js"));
    this.write("vitest.config.js", WITH_PLUGIN);
    await this.run(["--update"]);
    this.write("vitest.config.js", config);
    const tests = fs.readFileSync(join(this.root, "0.test.ts"), "utf8");
    this.write(
      "0.test.ts",
      tests.replaceAll('"btn"', '"button"').replaceAll("00), kind", "00), id: 0, kind"),
    );
    this.exitCode = 1;
  }

  /** Runs Vitest to its end, or on stale assertions `autogold fix`. Sampling memory slows it, so a run gives one of the two figures. */
  async run(args, measure = "time") {
    const start = performance.now();
    const command =
      this.style === "staleToBe"
        ? ["node_modules/vitest-autogold/dist/cli.js", "fix", "--yes"]
        : ["node_modules/vitest/vitest.mjs", "run", ...args];
    const child = spawn(process.execPath, command, {
      cwd: this.root,
      env: { PATH: process.env.PATH, HOME: process.env.HOME },
    });
    let output = "";
    for (const stream of [child.stdout, child.stderr])
      stream.on("data", (chunk) => (output += chunk));
    const ended = new Promise((resolve) => child.on("close", resolve));
    let peak = 0;
    while (measure === "memory" && child.exitCode === null && child.signalCode === null) {
      peak = Math.max(peak, treeMemory(child.pid));
      await setTimeout(25);
    }
    if ((await ended) !== this.exitCode) throw new Error(`${this.style} failed:\n${output}`);
    return measure === "memory" ? peak : performance.now() - start;
  }

  /** The time that `tsc` takes. It throws if the suite does not compile. */
  typeCheck() {
    const start = performance.now();
    const tsc = join(CHECKOUT, "node_modules/typescript/bin/tsc");
    execFileSync(process.execPath, [tsc, "--noEmit"], { cwd: this.root, encoding: "utf8" });
    return performance.now() - start;
  }

  remove() {
    fs.rmSync(this.root, { recursive: true });
  }
}
