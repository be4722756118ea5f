// Random suites in real runs: an update and a clean leave alone whatever a passing test has stored.
import fc from "fast-check";
import { expect } from "vitest";
import { config, IMPORTS, test } from "./project.js";
import { batch, SEED } from "../seeded.js";

/** Ways to check a value. `early` is wrong at first and then right, as a slow system is. */
const WAYS = {
  plain: (check) => `${check("1")};`,
  helper: (check) => `via(() => ${check("1")});`,
  asyncHelper: (check) => `await viaLater(async () => { await null; ${check("1")}; });`,
  waitFor: (check) =>
    `{ const get = early(); await vi.waitFor(() => ${check("get()")}, { interval: 1, timeout: 150 }); }`,
  loop: (check) => `{ const get = early(); await retrying(() => ${check("get()")}); }`,
  retry: (check) => `${check("task.result.retryCount > 0 ? 1 : 0")};`,
};

const step = fc.record({
  way: fc.constantFrom(...Object.keys(WAYS)),
  isGolden: fc.boolean(),
  isStale: fc.nat(3).map((n) => n === 2),
});
const testCase = fc.record({
  steps: fc.array(step, { minLength: 1, maxLength: 3 }),
  mode: fc.constantFrom("", "", "", ".concurrent", ".skip", '.skipIf(process.env.WHO === "a")'),
  suite: fc.constantFrom("", "", ".skip", '.skipIf(process.env.WHO === "b")'),
});

const HEAD = `${IMPORTS}import { vi } from "vitest";
const early = (calls = 0) => () => (++calls > 2 ? 1 : 0);
const via = (action) => action();
const viaLater = async (action) => { await action(); };
async function retrying(action, left = 4) {
  try { action(); } catch (error) { if (!left) throw error; await retrying(action, left - 1); }
}
`;

function build(cases, name) {
  const goldens = {};
  const lines = cases.map(({ steps, mode, suite }, i) => {
    let count = 0;
    const body = steps.map(({ way, isGolden, isStale }) => {
      const stored = isStale ? 7 : 1;
      if (!isGolden) return WAYS[way]((got) => `expect(${stored}).equal(${got})`);
      goldens[`testdata/${name}/s${i}/t${++count > 1 ? `@${count}` : ""}.golden`] =
        `${stored} // kept\n`;
      return WAYS[way]((got) => `expectFile(${got})`);
    });
    const retry = steps.some(({ way }) => way === "retry") ? 1 : 0;
    return `describe${suite}("s${i}", () => test${mode}("t", { retry: ${retry} }, async ({ task }) => { ${body.join(" ")} }));`;
  });
  return { ...goldens, [name]: HEAD + lines.join("\n") };
}

test(`an update and a clean touch nothing of a test that passes (seed ${SEED})`, async ({
  project,
}) => {
  const suites = fc.sample(fc.array(testCase, { minLength: 15, maxLength: 15 }), batch(4));
  const files = Object.assign({}, ...suites.map((cases, i) => build(cases, `f${i}.test.js`)));
  const projects = ["a", "b"].map(
    (name) => `{ extends: true, test: { name: "${name}", env: { WHO: "${name}" } } }`,
  );
  const app = project({
    ...files,
    "vitest.config.js": config(`{ projects: [${projects}], isolate: false }`),
  });

  /** What each test has stored: its line of source, and its goldens. */
  const storedBy = () =>
    suites.flatMap((cases, f) =>
      cases.map(({ steps, mode, suite }, i) => ({
        isStale: steps.some(({ isStale }) => isStale),
        runs:
          mode !== ".skip" &&
          suite !== ".skip" &&
          !(mode.includes("skipIf") && suite.includes("skipIf")),
        stored: [
          app
            .read(`f${f}.test.js`)
            .split("\n")
            .find((line) => line.includes(`"s${i}"`)),
          ...app
            .list(`testdata/f${f}.test.js/s${i}`)
            .map((name) => name + app.read(`testdata/f${f}.test.js/s${i}/${name}`)),
        ],
      })),
    );
  const untouchable = () => storedBy().filter(({ isStale, runs }) => !isStale || !runs);
  const before = untouchable();
  expect(Math.min(before.length, storedBy().length - before.length)).toBeGreaterThan(4);

  await app.run("vitest run --project=a --update -- --clean");
  expect(untouchable()).toEqual(before);
  await app.pass("vitest run --update -- --clean");
  expect(untouchable()).toEqual(before);
  await app.pass("vitest run -- --fail-on-unused");
});
