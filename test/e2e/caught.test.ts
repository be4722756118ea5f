// An update against mismatches that the test itself may catch.
import { expect } from "vitest";
import { config, IMPORTS, test, text } from "./project.js";

const HEAD = `${IMPORTS}import { afterEach, expect as theirs, vi } from "vitest";
import { quietly, retrying, same, sameLater } from "./helpers.js";
const tick = () => new Promise((resolve) => setTimeout(resolve, 5));
const loading = () => { const it = { state: "loading" }; setTimeout(() => (it.state = "done"), 30); return it; };
`;

const HELPERS = text`
  export const quietly = (action) => action().catch(() => {});
  export async function retrying(action) {
    for (let tries = 0; tries < 40; tries++) {
      try {
        return await action();
      } catch {
        await new Promise((resolve) => setTimeout(resolve, 5));
      }
    }
    throw new Error("gave up");
  }
  export const same = (want, got) => want.equal(got);
  export async function sameLater(want, got) {
    await got;
    want.equal(await got);
  }
`;

const numbered = (bodies) => bodies.map((body, i) => `test("t${i}", ${body});\n`).join("");

test("a test that passes by catching a mismatch is left as it is", async ({ project }) => {
  const file = numbered([
    `async () => { const it = loading(); await vi.waitFor(() => expect("done").equal(it.state)); }`,
    `async () => { const it = loading(); await vi.waitFor(async () => { await tick(); expect("done").equal(it.state); }); }`,
    `async () => { const it = loading(); await retrying(() => same(expect("done"), it.state)); }`,
    `async () => { const it = loading(); await vi.waitFor(() => expectFile(it.state)); }`,
    `async () => { const it = loading(); await theirs.poll(() => (expect("done").equal(it.state), 1)).toBe(1); }`,
    `() => { try { expect(1).equal(2); } catch {} }`,
    `() => { try { expect(1).equal(2); } finally { return; } }`,
    `() => theirs(() => expect(1).equal(2)).toThrow("mismatch")`,
    `() => theirs(() => expect().equal(2)).toThrow()`,
    `async () => { await theirs(sameLater(expect(1), 2)).rejects.toThrow(); }`,
    `async () => { await sameLater(expect(1), 2).catch(() => {}); }`,
    `() => sameLater(expect(1), 2).then(undefined, () => {})`,
    `() => quietly(async () => { await tick(); expect(1).equal(2); })`,
    `() => quietly(async () => expect(1).equal(2))`,
    `async () => { await Promise.allSettled([sameLater(expect(1), 2)]); }`,
    `() => new Promise(() => expect(1).equal(2)).catch(() => {})`,
    `() => tick().then(() => expect(1).equal(2)).catch(() => {})`,
    `{ retry: 2 }, ({ task }) => expect(1).equal(task.result.retryCount)`,
  ]);
  const app = project({
    "helpers.js": HELPERS,
    "a.test.js": HEAD + file,
    "testdata/a.test.js/t3.golden": '"done"\n',
  });
  await app.pass();
  const before = app.stamp();
  expect(await app.pass("vitest run --update")).not.toContain("autogold:");
  expect(app.stamp()).toEqual(before);
});

test("a mismatch that nothing can catch lets its test run on", async ({ project }) => {
  const twice = (check) => `${check}; ${check};`;
  const file = numbered([
    `() => { ${twice("expect(0).equal(1)")} }`,
    `async () => { await tick(); ${twice("expect(0).equal(1)")} }`,
    `() => { try { ${twice("expect(0).equal(1)")} } finally { tick(); } }`,
    `() => { try { JSON.parse("") } catch { ${twice("expect(0).equal(1)")} } }`,
    `() => { ${twice("same(expect(0), 1)")} }`,
    `async () => { ${twice("await sameLater(expect(0), tick().then(() => 1))")} }`,
    `async () => { await Promise.all([expect(0), expect(0)].map((want) => sameLater(want, 1))); }`,
    `async () => { const first = tick(); tick(); await first; ${twice("await sameLater(expect(0), 1)")} }`,
    `() => { [expect(0), expect(0)].forEach((want) => want.equal(1)); }`,
    `() => tick().then(() => { ${twice("expect(0).equal(1)")} })`,
    `{ retry: 1 }, () => { ${twice("expect(0).equal(1)")} }`,
  ]);
  const returned = `test("t", () => sameLater(expect(0), 1));
    afterEach(async () => { await tick(); ${twice("expect(0).equal(1)")} });`;
  const files = { "a.test.ts": HEAD + file, "b.test.js": HEAD + returned };
  const app = project({ "helpers.js": HELPERS, ...files });
  await app.pass("vitest run --update");
  for (const [name, content] of Object.entries(files))
    expect(app.read(name)).toBe(content.replaceAll("expect(0)", "expect(1)"));
});

test("a stale wait stores the value at which it gave up, and says that the test stopped", async ({
  project,
}) => {
  const waits = numbered([
    `async () => { const it = loading(); await vi.waitFor(() => expect("old").equal(it.state), 300); expect(0).equal(1); }`,
    `async () => { const it = loading(); await retrying(() => expect("old").equal(it.state)); }`,
    `async () => { const it = loading(); await vi.waitFor(() => expectFile(it.state), 300); }`,
  ]);
  const unrelated = `test("t", () => { theirs(() => expect(1).equal(2)).toThrow(); throw new Error("other"); });`;
  const app = project({
    "vitest.config.js": config("{ sequence: { concurrent: true } }"),
    "helpers.js": HELPERS,
    "a.test.js": HEAD + waits,
    "b.test.js": HEAD + unrelated,
  });
  const output = await app.fail("vitest run --update");
  expect(output.match(/the rest of it could not run/g)).toHaveLength(3);
  expect(output).toMatch(/b.test.js:\d+\n.*failed for another reason/);
  expect(output).not.toContain("To accept got");
  expect(app.read("a.test.js")).toBe(HEAD + waits.replaceAll('"old"', '"done"'));
  expect(app.read("b.test.js")).toBe(HEAD + unrelated);
  expect(app.list()).toEqual(["a.test.js/t2.golden"]);
  expect(app.read("testdata/a.test.js/t2.golden")).toBe('"done"\n');

  await app.remove("b.test.js").pass("vitest run --update");
  expect(app.read("a.test.js")).toContain("expect(1).equal(1)");
});
