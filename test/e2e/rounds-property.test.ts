// Random nests of helpers, await, try, .catch, retries and waiting, in tests that insert into a store.
// One update must write exactly the stale values that fail their test, and leave every other byte.
import fc from "fast-check";
import { expect } from "vitest";
import { batch, SEED } from "../seeded.js";
import { config, IMPORTS, test, text } from "./project.js";

const HELPERS = text`
  import fs from "node:fs";
  export const insert = (name) => (fs.appendFileSync("store/" + name, "x"), fs.statSync("store/" + name).size);
  export const call = (action) => action();
  export const awaiting = async (action) => { await action(); };
  export const quietly = (action) => action().catch(() => {});
  export async function retrying(action, left = 1) {
    try { await action(); } catch (error) { if (!left) throw error; await retrying(action, left - 1); }
  }
`;

const GLOBAL_SETUP = text`
  import fs from "node:fs";
  export const setup = () => fs.mkdirSync("store");
  export const teardown = () => fs.rmSync("store", { recursive: true });
`;

const HEAD = `${IMPORTS}import { vi } from "vitest";
import { awaiting, call, insert, quietly, retrying } from "./helpers.js";
const tick = () => new Promise((resolve) => setImmediate(resolve));
const slow = (looks = 0) => () => (++looks > 1 ? 1 : 0);
`;

/** Statements that run `body`, and pass its error on. `f` is a name that no other statement has. */
const PASSING_ON = [
  (body) => `await tick(); ${body}`,
  (body) => `try { ${body} } finally { tick(); }`,
  (body) => `try { ${body} } catch (error) { throw error; }`,
  (body) => `await call(async () => { ${body} });`,
  (body) => `await awaiting(async () => { ${body} });`,
  (body) => `await retrying(async () => { ${body} });`,
  (body) => `await tick().then(async () => { ${body} });`,
  (body) => `await Promise.all([tick(), (async () => { ${body} })()]);`,
  (body, f) => `async function ${f}() { ${body} } await ${f}();`,
  (body, f) => `const ${f} = async () => { await tick(); ${body} }; await ${f}();`,
];

/** Statements that run `body`, and drop its error. */
const CATCHING = [
  (body) => `try { ${body} } catch {}`,
  (body, f) => `${f}: try { ${body} } finally { break ${f}; }`,
  (body) => `await quietly(async () => { ${body} });`,
  (body) => `await Promise.allSettled([(async () => { ${body} })()]);`,
  (body, f) => `async function ${f}() { ${body} } await ${f}().catch(() => {});`,
  (body, f) => `async function ${f}() { ${body} } await ${f}().then(undefined, () => {});`,
  (body, f) =>
    `async function ${f}() { ${body} } async function ${f}x() { return ${f}().catch(() => {}); } await ${f}x();`,
];

/** Ways to make one assertion. `check(got)` gives its code. On a first try with a fresh store, each fails only if the stored value is not 1. */
const ASSERTIONS = [
  (check) => `${check("1")};`,
  (check) => `${check("count")};`,
  (check) => `await tick().then(() => ${check("count")});`,
  (check) => `call(() => ${check("1")});`,
  (check) => `[1].forEach((one) => ${check("one")});`,
  (check) => `{ const get = slow(); await retrying(() => ${check("get()")}); }`,
  (check) => `await vi.waitFor(() => ${check("1")}, { interval: 1, timeout: 5 });`,
];

const { steps } = fc.letrec((tie) => ({
  steps: fc.array(tie("step"), { minLength: 1, maxLength: 2 }),
  step: fc.oneof(
    { maxDepth: 3, depthSize: "xlarge" },
    fc.record({
      way: fc.constantFrom(...ASSERTIONS),
      isGolden: fc.boolean(),
      isStale: fc.boolean(),
    }),
    fc.record({ around: fc.constantFrom(...PASSING_ON, ...CATCHING), steps: tie("steps") }),
    fc.record({ around: fc.constantFrom(...PASSING_ON), steps: tie("steps") }),
  ),
}));
const testCase = fc.record({
  steps,
  retry: fc.constantFrom(0, 0, 1, 2),
  isConcurrent: fc.boolean(),
});

/** The project's files before the update, or as they must be after it. */
function filesOf(cases, isUpdated, counts = { written: 0, caught: 0 }) {
  const files = {};
  let id = 0;
  const codeOf = (steps, isCaught) =>
    steps
      .map(({ around, steps, way, isGolden, isStale }) => {
        const name = `s${id++}`;
        if (around) return around(codeOf(steps, isCaught || CATCHING.includes(around)), name);
        if (isStale) counts[isCaught ? "caught" : "written"]++;
        const stored = isStale && (isCaught || !isUpdated) ? 7 : 1;
        if (!isGolden) return way((got) => `expect(${stored}).equal(${got})`);
        files[`goldens/${name}.golden`] = `${stored}\n`;
        return way((got) => `expectFile(${got}, { file: "./goldens/${name}.golden" })`);
      })
      .join(" ");
  const tests = cases.map(
    ({ steps, retry, isConcurrent }, i) =>
      `test("t${i}", { retry: ${retry}, concurrent: ${isConcurrent} }, async () => { const count = insert("t${i}"); ${codeOf(steps, false)} });\n`,
  );
  return { ...files, "a.test.js": HEAD + tests.join("") };
}

test(`one update writes what fails a test, and nothing that it catches (seed ${SEED})`, async ({
  project,
}) => {
  const cases = fc.sample(testCase, batch(80));
  const counts = { written: 0, caught: 0 };
  const app = project({
    "vitest.config.js": config('{ globalSetup: "./global.js" }'),
    "global.js": GLOBAL_SETUP,
    "helpers.js": HELPERS,
    ...filesOf(cases, false, counts),
  });
  expect(Math.min(counts.written, counts.caught)).toBeGreaterThan(4);

  await app.pass("vitest run --update");
  for (const [name, want] of Object.entries(filesOf(cases, true)))
    expect(app.read(name), name).toBe(want);
  await app.pass("vitest run");
});
