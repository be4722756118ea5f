// Each numbered folder here is a project as a release wrote it, and needs nothing from outside but the
// packages in its package.json. What it stores is never updated. A new spelling gets a test in the
// newest folder, written by an update of that folder.
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect } from "vitest";
import { BUILT_IN_KINDS } from "../../src/core/value/kinds/index.js";
import { PRIMITIVE_BUILDERS } from "../../src/core/value/primitive.js";
import { FIELD_BUILDERS } from "../../src/core/value/spell.js";
import { standIns } from "../../src/core/value/stand-ins.js";
import { test, type Project } from "../e2e/project.js";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const FORMATS = readdirSync(here(".")).filter((name) => /^\d+$/.test(name));

function copyInto(app: Project, format: string) {
  cpSync(here(format), app.root, { recursive: true });
  return app.install(...Object.keys(JSON.parse(app.read("package.json")).devDependencies));
}

test.for(FORMATS)(
  "what format %s stored passes, and is not rewritten",
  async (format, { project }) => {
    const app = copyInto(project(), format);
    const before = app.stamp();
    await app.pass("vitest run -- --fail-on-unused");
    await app.pass("vitest run --update -- --clean");
    expect(app.stamp()).toEqual(before);
  },
);

test.for(FORMATS)(
  "what format %s stored fails on each changed input",
  async (format, { project }) => {
    const app = copyInto(project(), format).copy("./with-changed-inputs.js", import.meta.url);
    for (const name of app.list(".").filter((file) => /\.(?:test|above)\.[jt]s$/.test(file)))
      app.edit(name, '"vitest-autogold"', JSON.stringify(app.path("with-changed-inputs.js")));
    await app.pass("vitest run --testTimeout=100000");
  },
);

test("every call that a golden may hold occurs in a frozen golden", () => {
  const goldens = readdirSync(here("."), { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(".golden"))
    .map((path) => readFileSync(here(`./${encodeURI(path)}`), "utf8"))
    .join("\n");
  const callees = [
    // The reader of goldens knows these two by itself.
    ...["any", "path", ...Object.keys(standIns)].map((name) => `expect.${name}`),
    ...[...BUILT_IN_KINDS.values()].flatMap(({ builders = {} }) => Object.keys(builders)),
    ...Object.keys({ ...PRIMITIVE_BUILDERS, ...FIELD_BUILDERS }),
  ];
  const isStored = (callee) => goldens.includes(`${callee}(`) || goldens.includes(`${callee}\``);
  expect(callees.filter((callee) => !isStored(callee))).toEqual([]);
});
