// The cleaner against random suites, outcomes and filters, in real runs. What must survive is not
// worked out from names: it is whatever a full, passing update wrote.
import fc from "fast-check";
import { expect } from "vitest";
import { config, source, test } from "./project.js";
import { batch, SEED } from "../seeded.js";

const FILES = batch(40).numRuns;

const title = fc.constantFrom("a", "A", "a b", "a/b", "b", "b@2", "", "CON", "é", "z".repeat(90));
const use = fc.constantFrom(
  {},
  {},
  { ext: "txt" },
  { name: "n" },
  { name: "a" },
  { dir: "testdata/x" },
);
const sometimes = (...faults: string[]) =>
  fc.constantFrom(...Array(faults.length * 2).fill("none"), ...faults);
const testNode = fc.record({
  title,
  uses: fc.array(use, { maxLength: 3 }),
  stopAt: fc.nat(2),
  fault: sometimes("skip", "todo", "only", "throw", "context-skip", "fails"),
});
const { children } = fc.letrec((tie) => ({
  children: fc.array(fc.oneof({ maxDepth: 3 }, testNode, tie("suite")), {
    minLength: 1,
    maxLength: 4,
  }),
  suite: fc.record({
    title,
    children: tie("children"),
    hookUses: fc.boolean(),
    fault: sometimes("skip", "collect", "beforeAll", "beforeEach", "afterAll"),
  }),
}));

/** Defines the tests of a tree. With FAULTS set, each node misbehaves as it was drawn to. */
const DEFINE = source`
  import * as vitest from "vitest";
  const fail = () => { throw new Error("on purpose"); };
  export function define(nodes) {
    for (const node of nodes) {
      const fault = process.env.FAULTS ? node.fault : "none";
      const base = node.children ? describe : test;
      const declare = /^(skip|todo|only|fails)$/.test(fault) ? base[fault] : base;
      declare(node.title, node.children ? () => {
        if (node.hookUses) vitest.beforeAll(() => expectFile(1, { name: "hook" }));
        if (/^(before|after)/.test(fault)) vitest[fault](fail);
        if (fault === "collect") fail();
        define(node.children);
      } : (context) => node.uses.forEach((settings, i) => {
        if (i === node.stopAt && /^(throw|fails)$/.test(fault)) fail();
        if (i === node.stopAt && fault === "context-skip") context.skip();
        expectFile(1, settings);
      }));
    }
  }
`;

const path = (i: number) => `${["", "one/", "one/two/"][i % 3]}f${i}.test.js`;
const suites = (seed: number, numRuns: number) =>
  Object.fromEntries(
    fc
      .sample(children, { seed, numRuns })
      .map((nodes, i) => [
        path(i),
        `import { define } from "/define.js";\ndefine(${JSON.stringify(nodes)});`,
      ]),
  );

test(`removes no golden in use, and in the end every orphan (seed ${SEED})`, async ({
  project,
}) => {
  const app = project({
    "vitest.config.js": config("{ isolate: false, maxWorkers: 1, pool: 'threads' }"),
    "define.js": DEFINE,
    ...suites(SEED + 1, FILES + 5),
  });
  // An earlier state of the project, with other tests and more files, leaves the orphans.
  await app.pass("vitest run --update");
  const earlier = app.list().filter((name) => !name.startsWith("x/"));
  for (let i = FILES; i < FILES + 5; i++) app.remove(path(i));
  await app.remove("testdata").write(suites(SEED, FILES)).pass("vitest run --update");
  const used = app.list();
  const restoreOrphans = () =>
    app.write(Object.fromEntries(earlier.map((name) => [`testdata/${name}`, "1\n"])));
  const total = restoreOrphans().list().length;
  expect(Math.min(used.length, total - used.length)).toBeGreaterThan(FILES);

  const [name, file, shard, bail] = fc.sample(fc.integer({ min: 1, max: 3 }), batch(4));
  for (const [faults, filters] of [
    ["1", ""],
    ["1", ` --bail=${bail * 4} --sequence.shuffle --sequence.seed=${SEED}`],
    ["1", ` --shard=${shard}/3 --retry=1`],
    ["", ` -t ${["a$", "^b", "A|CON"][name - 1]}`],
    ["", ` f${file} two/ --exclude=**/f2*`],
  ]) {
    app.env = { FAULTS: faults };
    const { output } = await restoreOrphans().run(`vitest run${filters} -- --clean`);
    const left = app.list();
    expect(
      used.filter((golden) => !left.includes(golden)),
      filters,
    ).toEqual([]);
    expect(left.length, output).toBeLessThan(total);
  }

  app.env = {};
  await restoreOrphans().pass("vitest run -- --clean");
  expect(app.list()).toEqual(used);
});
