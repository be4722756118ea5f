// Our `expect` as a drop-in for Vitest's, and what it adds.
import { expect } from "vitest";
import { IMPORTS, source, test, text, VITEST_VERSION } from "./project.js";

const BODY = text`
  import { test, vi } from "vitest";
  expect.extend({ toBeEven: (n) => ({ pass: n % 2 === 0, message: () => n + " is odd" }) });
  const both = (name, check) => [2, 3].forEach((n) => test(name + " " + n, () => check(n)));
  both("toBe", (n) => expect(n).toBe(2));
  both("not", (n) => expect(n).not.toBe(3));
  both("a message", (n) => expect({ n }, "the count").toEqual({ n: 2 }));
  both("resolves", (n) => expect(Promise.resolve(n)).resolves.not.toBe(3));
  both("rejects", (n) => expect(Promise.reject(new Error("e" + n))).rejects.toThrow("e2"));
  both("Chai's equal", (n) => expect([n]).to.deep.equal([2]));
  both("Chai's negation", (n) => expect(n).not.to.equal(3));
  both("a Chai chain", (n) => expect({ n }).to.have.property("n").that.equals(2));
  both("a Chai property", (n) => expect(n === 2).to.be.true);
  both("soft", (n) => { expect.soft(n).toBe(2); expect.soft(n, "again").not.toBe(3); });
  both("poll", (n) => expect.poll(() => n, { timeout: 30, interval: 10 }).toBe(2));
  both("an added matcher", (n) => expect(n).toBeEven());
  both("an added asymmetric one", (n) => expect([n, 1]).toEqual([expect.toBeEven(), expect.not.toBeEven()]));
  both("mocks", (n) => { const f = vi.fn(); f(n); expect(f).toHaveBeenCalledWith(2); });
  both("the count", (n) => { expect.assertions(n); expect(1); expect(1).not.toBe(2); });
  both("no assertion", (n) => { expect.hasAssertions(); if (n === 2) expect(1).toBe(1); });
  both("assert", (n) => expect.assert(n === 2, "not two"));
  both("unreachable", (n) => n === 2 || expect.unreachable("here"));
  both("a slip", (n) => expect(n)[n === 2 ? "toBe" : "toBee"](2));
  both("a kept assertion", (n) => { const it = expect(n); it.toBeDefined(); it.toBe(2); });
  both("copied members", (n) => { const copy = { ...expect }; expect([n, 1]).toEqual([2, copy.any(Number)]); });
  both("a spy on captureStackTrace", (n) => {
    const spy = vi.spyOn(Error, "captureStackTrace");
    const { length } = (expect(1), spy.mock.calls);
    spy.mockRestore();
    expect(length + n).toBe(2);
  });
  test("snapshots", () => { expect({ a: 1 }).toMatchInlineSnapshot(); expect([1]).toMatchSnapshot(); });
`;

test("changing the import changes no result, message, line or snapshot", async ({ project }) => {
  const outcome = async (from) => {
    const app = project({ "a.test.js": `import { expect } from "${from}";\n${BODY}` });
    await app.fail("vitest run --update --reporter=json --outputFile=r.json");
    const [{ assertionResults }] = JSON.parse(app.read("r.json")).testResults;
    const ownLines = (stack) =>
      stack
        .replaceAll(app.root, "")
        .split("\n")
        .filter((line) => !/^\s+at /.test(line) || line.includes("a.test.js"));
    return {
      results: assertionResults.map(({ title, status, failureMessages }) => [
        title,
        status,
        failureMessages.map(ownLines),
      ]),
      source: app.read("a.test.js").replace(from + '"', ""),
      snapshots: app.read("__snapshots__/a.test.js.snap"),
    };
  };
  const [theirs, ours] = await Promise.all(["vitest", "vitest-autogold"].map(outcome));
  expect(theirs.results.filter(([, status]) => status === "failed")).toHaveLength(
    VITEST_VERSION < 4 ? 23 : 22,
  );
  expect(ours).toEqual(theirs);
});

// The source is typed for 4.1. On older versions, the packed package is type-checked instead.
test.skipIf(VITEST_VERSION < 4.1)("changing the import changes no type", async ({ project }) => {
  const body = text`
    import type { Assertion, ExpectStatic } from "vitest";
    declare module "vitest" {
      interface AsymmetricMatchersContaining { toBeEven(): unknown }
    }
    declare const maybe: string | undefined;
    const whole: ExpectStatic = expect;
    const taken: (assertion: ReturnType<typeof import("vitest").expect<number>>) => Assertion | void = () => {};
    taken(expect(1));
    expect([2]).toEqual([expect.toBeEven(), expect.any(Number)]);
    await expect(Promise.resolve(1)).resolves.not.toBe(2);
    expect.soft(1, "message").to.equal(1, "message");
    await expect.poll(() => 1).toBe(1);
    expect.assert(maybe !== undefined);
    maybe.length;
    let assertion = expect(1);
    if (maybe) assertion = assertion.not;
    assertion.toBe(1);
    // @ts-expect-error
    expect(1).toBee(1);
    // @ts-expect-error
    expect(1).toHaveLength("1");
  `;
  const app = project({
    "theirs.ts": `import { expect } from "vitest";\n${body}`,
    "ours.ts": `import { expect, ignore, thrown, type Expectation } from "vitest-autogold";\n${body}
      const rows: Expectation[] = [expect(), expect(1), expect.soft(1), { equal() {} }];
      expect(1).not.equal(2, ignore("a"));
      const later: Promise<unknown> = thrown(async () => {});
      const block: string = expect.text\`a\` + expect.root;
      class User { #id = 1; }
      type Id = string & { brand: "id" };
      expect<{ user: User; id: Id; ids: Id[]; at: Date | null; note: Id; run(): void; error?: RangeError }>({
        user: expect.instance("User", { "#id": 1 }),
        id: expect.some("uuid"),
        ids: expect.anyOrder([expect.some("uuid"), expect.ignored()]),
        at: expect.view("a"),
        note: expect.text\`a\`,
        run: expect.fn("run"),
        error: expect.error("RangeError", "a"),
      });
      const ring: User = expect.cyclic((self) => ({ self }));
      // Where a stand-in's own type will do, it keeps that.
      const id: string | undefined = expect.some("uuid");
      const held = { id: expect.some("uuid") } satisfies { id: unknown };
      const token: ReturnType<typeof expect.some> = id + held.id.length + id.length + expect.some("word").length;
      token.length;
      // @ts-expect-error
      expect(1).equal(1, { nme: "x" });`,
  });
  expect(await app.typeErrors()).toBe("");
});

test("a passing equal builds no assertion of Chai's, and a row can be printed", async ({
  project,
}) => {
  await project({
    "a.test.js": source`
      import { chai, vi } from "vitest";
      test("t", () => {
        const { withTest } = chai.Assertion.prototype;
        const built = vi.fn(function (...args) { return withTest.apply(this, args); });
        chai.Assertion.prototype.withTest = built;
        expect.assertions(3);
        const [row] = [expect({ a: 1 }), expect("unused")];
        row.equal({ a: 1 });
        expect(1).not.equal(2);
        const before = built.mock.calls.length;
        expect(before).toSatisfy(() => before === 0 && built.mock.calls.length === 1);
      });
      test.each([{ want: expect(1) }])("%o $want", async ({ want }) => (await want).equal(1));
    `,
  }).pass();
});

test("soft assertions, messages, not.equal and thrown", async ({ project }) => {
  const app = project({
    "soft.test.js": source`
      test.concurrent("soft", async () => {
        await null;
        expect.soft(1, "the first").equal(111);
        expectFile.soft(222);
        expect.soft().equal(new Map([[1, test]]).size + 332);
        expect.soft().equal(function f() {});
      });
      test.concurrent("other", () => expect(1).equal(1));
    `,
    "never.test.js": source`
      import { thrown } from "vitest-autogold";
      test("same", () => expect(new Set([1]), "a copy").not.equal(new Set([1])));
      test("returns", () => expect().equal(thrown(() => ({ ok: true }))));
      test("resolves", async () => expect().equal(await thrown(async () => 5)));
      test("swapped", () => expect(Math.max(1, test.length)).equal({ n: 3 }));
      test("throws", async () => {
        expect(new RangeError("a")).equal(thrown(() => { throw new RangeError("a"); }));
        expect("b").equal(await thrown(Promise.reject("b")));
      });
    `,
  });
  const never = app.read("never.test.js");
  const output = await app.fail("vitest run soft");
  expect(output).toMatch(/the first: mismatch[^]*\+ 111[^]*soft.test.js:5:[^]*\+ 222[^]*\+ 333/);
  expect(output).toContain("1 failed | 1 passed");

  const update = await app.fail("vitest run --update");
  expect(update).toContain("4 failed | 3 passed");
  expect(update).toContain("a copy: want and got are equal, but should differ\n  new Set([1])");
  expect(update).toMatch(
    /Nothing was thrown: the function returned \{ ok: true \}\n.*never.test.js:5/,
  );
  expect(update).toMatch(/Nothing was thrown: the promise resolved with 5\n.*never.test.js:6/);
  expect(update).toMatch(/never.test.js:7\n[^]*look swapped/);
  expect(app.read("never.test.js")).toBe(never);
  expect(app.read("soft.test.js").slice(IMPORTS.length)).toMatch(
    /soft\(111, "the first"\)[^]*soft\(333\)[^]*soft\(expect.fn\("f"\)\)/,
  );
});
