import { spawn } from "node:child_process";
import { once } from "node:events";
import { text as readText } from "node:stream/consumers";
import { expect } from "vitest";
import { expectMessage } from "./cases-in-one-project.js";
import { source, test, text } from "./project.js";
import { commit } from "./repository.js";

/** The id of the group whose line matches. */
const idOf = (output: string, change: RegExp) =>
  output
    .split("\n")
    .find((line) => line.includes(" × ") && change.test(line))!
    .match(/\[([\da-f]{6})\]$/)![1];

const IDS = [0, 1, 2, 3, 4, 5];
const card = (id) => `{ id: ${id}, kind: "btn", price: ${100 + id} }`;

/** A word changes in every card, and one price by mistake. One golden is new, and one unused. */
const CARDS = {
  ...Object.fromEntries(IDS.map((id) => [`testdata/a.test.js/${id}.golden`, `${card(id)}\n`])),
  "testdata/a.test.js/unused.golden": "true\n",
  "a.test.js": source`
    const card = (id) => ({ id, kind: "button", price: id === 3 ? 0 : 100 + id });
    for (const id of [${IDS}]) test(String(id), () => expectFile(card(id)));
    test("inline", () => expect(${card(9)}).equal(card(9)));
    test("new", () => expectFile("new"));
  `,
};

test("--accept writes the snapshots all of whose changes it names", async ({ project }) => {
  const app = commit(project(CARDS));
  const failing = await app.fail();
  const [word, price] = [idOf(failing, /btn/), idOf(failing, /103/)];
  expect(failing.trimEnd().split("\n").at(-1)).toMatch(/--accept.*--review/);

  const before = app.stamp();
  const refused = await app.fail(`vitest run -- --accept=${word},new,0000aa --clean`);
  expect(refused).toContain("no change has the id 0000aa, so nothing was written");
  expect(app.stamp()).toEqual(before);

  const { code, stdout: partial } = await app.run(`autogold --clean --accept ${word}`);
  expect(code).toBe(1);
  expect(partial).toMatch(/Tests +2 failed \| 6 passed/);
  expectMessage(partial.slice(partial.search(/^autogold:/m)));
  const stale = IDS.filter((id) => app.read(`testdata/a.test.js/${id}.golden`).includes("btn"));
  expect(stale).toEqual([3]);
  expect(app.read("a.test.js")).not.toContain("btn");
  expect(app.list()).toContain("a.test.js/unused.golden");

  app.env = { AUTOGOLD_ACCEPT: `${price},${word},new` };
  await app.pass("vitest run -- --clean");
  expect(app.list().slice(IDS.length)).toEqual(["a.test.js/new.golden"]);
  const diff = await app.pass("autogold-diff");
  expect([idOf(diff, /btn/), idOf(diff, /103/)]).toEqual([word, price]);
});

test("--accept leaves Vitest's own snapshots, and does not watch", async ({ project }) => {
  const app = project({
    "a.test.js": source`
      test("ours", () => expect().equal(1));
      test("theirs", () => expect(2).toMatchInlineSnapshot("1"));
    `,
  });
  await app.fail("autogold --update --accept=new");
  expect(app.read("a.test.js")).toMatch(/expect\(1\)\.equal[^]*Snapshot\("1"\)/);
  expect(await app.fail("vitest --watch -- --accept=new")).toContain("does not work in watch mode");
});

test("fix writes a doubtful edit only by its own id", async ({ project }) => {
  const app = project({
    "a.test.js": text`
      import { expect, test } from "vitest";
      test("word", () => expect("button").toBe("btn"));
      test("number", () => expect(2).toBe(1));
      test("boolean", () => expect([1].includes(2)).toBe(true));
    `,
  });
  const listed = await app.fail("autogold fix");
  const [word, boolean] = [idOf(listed, /btn/), idOf(listed, /true/)];
  const { stdout } = await app.run(`autogold fix --dry-run --accept=${word}`);
  expect(stdout.match(/^\+test.*/gm)).toEqual([
    '+test("word", () => expect("button").toBe("button"));',
  ]);
  expect(await app.fail(`autogold fix --accept=${word}`)).toContain(`[${boolean}]`);
  expect(app.read("a.test.js").match(/(?<=toBe\().*?(?=\))/g)).toEqual(['"button"', "1", "true"]);
  await app.pass(`autogold fix --yes --accept=${boolean}`);
  expect(app.read("a.test.js").match(/(?<=toBe\().*?(?=\))/g)).toEqual(['"button"', "2", "false"]);
});

test("fix finishes when its reader has gone", async ({ project }) => {
  const app = project({
    "a.test.js": source`test.each([1, 2, 3])("%i", (n) => expectFile(n));`,
  });
  const child = spawn(process.execPath, app.argv("autogold fix --dry-run"), {
    cwd: app.root,
    env: app.environment(),
  });
  child.stdout.destroy();
  const [errors, [code]] = await Promise.all([readText(child.stderr), once(child, "close")]);
  expect({ code, errors }).toEqual({ code: 0, errors: expect.stringContaining("3 values") });
});
