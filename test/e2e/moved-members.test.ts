// Takes away each private member that src/vitest-adapter/ uses, by renaming it in a copy of Vitest, as a
// minor release may. A plain run must give the same verdicts, and an update must do what it safely can.
import * as fs from "node:fs";
import { join } from "node:path";
import { describe, expect } from "vitest";
import { config, IMPORTS, test, VITEST_FROM, VITEST_VERSION, type Project } from "./project.js";

function withMoved(app: Project, member: string) {
  const [from, to] = [
    join(VITEST_FROM, "node_modules"),
    app.path("node_modules/vitest/node_modules"),
  ];
  const copy = (source, target) => {
    fs.cpSync(source, target, { recursive: true, filter: (path) => !path.endsWith(".d.ts") });
  };
  app.remove("node_modules/vitest");
  copy(join(from, "vitest"), app.path("node_modules/vitest"));
  fs.mkdirSync(join(to, "@vitest"), { recursive: true });
  const scoped = fs.readdirSync(join(from, "@vitest")).map((name) => `@vitest/${name}`);
  for (const name of [...fs.readdirSync(from), ...scoped]) {
    if (/^(?:@vitest|vitest)$/.test(name) || fs.existsSync(join(to, name))) continue;
    if (/^@vitest\/(?:runner|snapshot|expect)$/.test(name)) copy(join(from, name), join(to, name));
    else fs.symlinkSync(join(from, name), join(to, name));
  }
  const walk = (folder) =>
    fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
      const path = join(folder, entry.name);
      return entry.isDirectory() ? walk(path) : entry.isFile() && path.endsWith(".js") ? path : [];
    });
  // A name that also has other uses, such as `pool`, comes with a pattern for the places to rename.
  const pattern = PATTERNS[member] ?? new RegExp(`\\b${member}\\b`, "g");
  const changed = walk(app.path("node_modules/vitest")).filter((file) => {
    const code = fs.readFileSync(file, "utf8");
    fs.writeFileSync(file, code.replace(pattern, "$&Moved"));
    return code.search(pattern) >= 0;
  });
  expect(changed, `Vitest has no ${member} to take away`).not.toEqual([]);
  return app;
}

const PATTERNS = {
  pool: /(?<=\bthis\.)pool(?=\??\.|\)| = (?:createPool|void))|(?<=^\t)pool(?=;)/gm,
  report: /(?<=(?:this|vitest|ctx)\.|async )report(?=\()/g,
  environment: /(?<=get |napshotState\.)environment\b/g,
  pack: /(?<=async |state\.|\(filepath\)\.)pack(?=\(\))/g,
  _update: /(?<=cache\.|async )_update(?=\()/g,
};

const HEAD = `${IMPORTS}import { configure, ignore } from "vitest-autogold";\nimport { expect as theirs } from "vitest";\n`;
const STALE = `${HEAD}test("direct", () => expect(0).equal(1));
test("thrown", async () => { theirs(1).toMatchSnapshot(); await Promise.resolve().then(() => expect(0).equal(2)); });`;

const FILES = {
  "vitest.config.js": config(
    '{ isolate: false, fileParallelism: false, globalSetup: "./global.js" }',
  ),
  "global.js": "export default () => {};",
  "rule.test.js": `${HEAD}configure(ignore("price"));\ntest("t", () => {});\n// ${"The largest file runs first. ".repeat(20)}`,
  "price.test.js": `${HEAD}test("t", () => expect({ price: 1 }).equal({ price: 2 }));`,
  "stale.test.js": STALE,
};

/** Without these, no file can run again. */
const FOR_ROUNDS = [
  "pool",
  "report",
  "isCancelling",
  "_onCancelListeners",
  "idMap",
  "errorsSet",
  "getReportedEntity",
  "getCountOfFailedTests",
  "initializeGlobalSetup",
  "_globalSetups",
  "_teardownGlobalSetup",
];

/** Without these, Vitest's own snapshots cannot be held back, so a file that imports us does not run again. */
const FOR_HOLDING = ["snapshotState", "environment", "pack"];

/** An update does without these. */
const FOR_OTHER_THINGS = [
  "setupDuration",
  "filterTestsBySource",
  "_onUserTestsRerun",
  "_local",
  "catchLeaks",
  "__vitest_worker__",
  "updateSnapshot",
  "snapshotOptions",
  "VITEST_TEST_PATH",
  ...(VITEST_VERSION >= 5.1 ? ["_update", "recordedFiles", "_instanceParent"] : ["_fsCache"]),
];

describe("without the private member", { tags: ["members"] }, () => {
  test.for([...FOR_ROUNDS, ...FOR_HOLDING, ...FOR_OTHER_THINGS])(
    "%s, a plain run is as strict, and an update writes what it can",
    async (member, { project }) => {
      const app = withMoved(project(FILES), member);
      expect(await app.fail()).toMatch(/Tests +3 failed \| 1 passed/);
      const { code, output } = await app.run("vitest run stale --update");
      const hasRounds = FOR_OTHER_THINGS.includes(member);
      expect(app.read("stale.test.js").match(/(?<=expect\()\d/g), output).toEqual([
        "1",
        hasRounds ? "2" : "0",
      ]);
      expect(code, output).toBe(hasRounds ? 0 : 1);
      if (!hasRounds) expect(output).toMatch(new RegExp(`Vitest [\\d.]+ has no \\S*${member}, so`));
    },
  );

  test("idMap, fix and --stabilize are refused", async ({ project }) => {
    const app = withMoved(project(FILES), "idMap");
    expect(await app.fail("autogold fix --yes")).toMatch(
      /^autogold: Vitest .* has no state.idMap.*\n$/,
    );
    expect(await app.fail("vitest run -- --stabilize")).toMatch(/has no state.idMap.*--stabilize/);
    expect(app.read("stale.test.js")).toBe(STALE);
  });

  test("filterTestsBySource, a changed golden runs every test", async ({ project }) => {
    const app = withMoved(project(FILES), "filterTestsBySource");
    const output = await app.fail("vitest related --run testdata/stale.test.js/t.golden");
    expect(output).toMatch(/Tests +3 failed \| 1 passed[^]*all of them ran/);
  });
});

test("a plain run replaces none of Vitest's methods", async ({ project }) => {
  const app = project({
    "a.test.js": `${IMPORTS}test("t", () => expect(1).equal(1));`,
    "reporter.js": `export default class {
      onInit(vitest) { this.vitest = vitest; }
      onTestModuleEnd() {
        const { vitest } = this;
        const owners = [vitest, vitest.state, vitest.snapshot, vitest.specifications, vitest.cache];
        const hides = (owner) => (key) => typeof Object.getPrototypeOf(owner)[key] === "function" || Object.getOwnPropertyDescriptor(owner, key).get;
        console.log("replaced:", JSON.stringify(owners.flatMap((owner) => Object.keys(owner).filter(hides(owner)))));
      }
    }`,
  });
  expect(await app.pass("vitest run --reporter=./reporter.js")).toContain("replaced: []");
});
