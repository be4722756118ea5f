// Failing ordinary assertions for `autogold fix`. `«old|new»` marks each edit, and no other byte may change.
import { text } from "./project.js";

export const sideOf = (marked: string, side: "old" | "new") =>
  marked.replace(/«([^]*?)\|([^]*?)»/g, side === "old" ? "$1" : "$2");

/** The body of an async test. */
const body = (strings: TemplateStringsArray) =>
  `test("t", async () => {\n${text(strings).replace(/^(?=.)/gm, "  ")}});\n`;

/** After the fix, each of these passes. */
export const FIXED: Record<string, string> = {
  "the wrong parts of a value, among comments, constants and matchers": body`
    const ADMIN = "admin";
    expect(1 + 1).toBe(«3|2»);
    expect({ id: 7, role: ADMIN, tags: ["a", "b"], ttl: 3600 }).toEqual({
      id: expect.any(Number), // made by the database
      role: ADMIN,
      tags: ["a"«|, "b"»],
      ttl: 60 * 60,«
      gone: true,|»
    });
    expect([{ a: undefined }]).toStrictEqual([«{}|{ a: undefined }»]);
  `,
  blanks: body`
    expect("a,b".split(",")).toEqual(«|["a", "b"]»);
    expect(1 < 2).toBe(«|true»);
  `,
  "only the members that are listed": body`
    expect({ a: 1, b: { c: 2, d: 3 } }).toMatchObject({ b: { c: «5|2» } });
    expect([{ id: 1, n: 1 }]).toEqual([expect.objectContaining({ n: «2|1» })]);
    expect([{ id: 1, n: 1 }, { id: 2, n: 2 }]).toEqual(expect.arrayContaining([{ id: 2, n: «9|2» }]));
  `,
  "toEqual ignores classes, undefined members and the order of a Set": body`
    class User { id = 1; nick = undefined; name = "Jane"; }
    expect([new User(), new User()]).toEqual([{ id: 1, name: "Jane" }«|, { id: 1, name: "Jane" }»]);
    expect(new Set([1, 2, 3])).toEqual(new Set([3, «9|2», 1]));
    expect(new Map([["a", 1], ["b", 2]])).toEqual(new Map([["b", 2], ["a", «0|1»]]));
  `,
  "lengths and properties": body`
    expect("abc").toHaveLength(«2|3»);
    expect({ a: [{ b: "x" }] }).toHaveProperty("a[0].b", «"y"|"x"»);
  `,
  "calls and results of a mock": body`
    const spy = vi.fn((name, n) => ({ name, n }));
    spy("a", 1);
    spy("b", 2);
    expect(spy).toBeCalledTimes(«1|2»);
    expect(spy).toHaveBeenCalledWith("b", «7|2»);
    expect(spy).toHaveBeenLastCalledWith("b"«|, 2»);
    expect(spy).toHaveBeenNthCalledWith(1, "a", 1«, "extra"|»);
    expect(spy).toHaveReturnedWith({ name: "a", n: «5|1» });
  `,
  "the message of an error, from a function that is called once": body`
    let calls = 0;
    const fail = () => { throw new Error("No user " + ++calls); };
    expect(fail).toThrow(«"Not found"|"No user 1"»);
    expect(fail).toThrowError(new Error(«"Not found"|"No user 2"»));
    await expect(async () => fail()).rejects.toThrow(«"Not found"|"No user 3"»);
  `,
  "promises and soft assertions": body`
    await expect(Promise.resolve([1]))
      .resolves
      .toStrictEqual([«0|1»]);
    expect.soft("a").toBe(«"b"|"a"»);
    await expect.soft(Promise.resolve(1)).resolves.toBe(«0|1»);
  `,
  "a text keeps its kind of literal": text`
    test("t", () => expect("a\nb").toBe(«"a"|"a\nb"»));
    const name = "Jane";
    test("t", () => expect("Dear Jane,\nbye").toBe(\`Dear \${name},
    «hello|bye»\`));
  `,
  "a text keeps its pieces and the code between them": body`
    expect("a=1; b=7; c=3; d=8").toBe(
      "a=1; b=«2|7»; " + // the first two
        "c=3; " +
        "d=«4|8»",
    );
    expect("line 1, line 3").toBe("line 1, " + «"line 2, " + |»"line 3");
    const [id, n] = ["x7", 2];
    expect(":--x7-count: 2!").toBe(\`«|:»--\${id}-count: \${n}«|!»\`);
    expect("/v2/x7").toBe("/«v1|v2»/" + id);
  `,
  "a date stays in local time": body`
    expect({ due: new Date(2024, 0, 15) }).toEqual({ due: new Date(2024, 0, «14|15») });
  `,
  "what a test waits for or catches stays": body`
    let state = "loading";
    setTimeout(() => (state = "done"), 30);
    await vi.waitFor(() => expect(state).toBe("done"), { interval: 5, timeout: 30_000 });
    expect(() => expect(1).toBe(2)).toThrow();
    await expect(Promise.resolve(1)).resolves.toBe(«2|1»);
  `,
  "the last value of a wait that gives up": body`
    await vi.waitFor(() => expect("done").toBe(«"ready"|"done"»), { interval: 5, timeout: 20 });
    await expect.poll(() => 1, { interval: 5, timeout: 20 }).toBe(«2|1»);
  `,
  "constants, by their symbols": body`
    const expected = { n: «1|2», m: «0|1» };
    { const expected = 5; expect(expected).toBe(5); }
    const id = «1|2»;
    expect(2).toBe(expected.n);
    expect({ id: 2, m: 1 }).toEqual({ id, m: expected.m });
  `,
  "rows of tables": text`
    test.each([[1, 1], [2, «5|4»], [3, «8|9»]])("%i", (n, square) => expect(n * n).toBe(square));
    const rows = [{ n: 1, want: [«2|1»] }, { n: 2, want: [2] }];
    test.for(rows)("$n", ({ n, want }) => expect([n]).toEqual(want));
    describe.each([{ n: 1, want: 1 }, { n: 2, want: «3|2» }])("$n", (row) => {
      test.each([1, 2])("%i", () => expect(row.n).toBe(row.want));
    });
    test.each\`
      n    ¦ want
      \${1} ¦ \${«2|1»}
    \`("$n", ({ n, want }) => expect(n).toBe(want));
  `.replaceAll("¦", "|"),
  "rows of a loop that defines tests, also where two expect the same": text`
    const rows = [{ word: "kiwi", size: 4 }, { word: "fig", size: «4|3» }, { word: "a", size: «4|1» }];
    for (const row of rows) test(\`\${row.word} has \${row.size}\`, () => expect(row.word.length).toBe(row.size));
    rows.forEach(({ word }) => test(word, () => expect(word).toBe(word.toLowerCase())));
    const upper = { a: "A", b: «"A"|"B"» };
    for (const key in upper) test(key, () => expect(key.toUpperCase()).toBe(upper[key]));
    for (const [key, want] of Object.entries({ x: «1|120», y: 121 }))
      describe(key, () => test("t", () => expect(key.charCodeAt(0)).toBe(want)));
  `,
  "rows of loops inside loops": text`
    const groups = [{ rows: [[1, 2], [2, «2|4»]] }, { rows: [[3, «2|6»], [1, 2]] }];
    for (const { rows } of groups) for (const [n, twice] of rows) test("t", () => expect(n * 2).toBe(twice));
    test("t", () => {
      for (const rows of [[[1, 1]], [[2, «1|2»], [3, «1|3»]]]) for (const [n, same] of rows) expect(n).toBe(same);
    });
  `,
  "rows of a loop inside a test": body`
    for (const [n, square] of [[1, 1], [2, «1|4»], [3, «1|9»]]) expect(n * n).toBe(square);
    const wants = ["a!", «"a!"|"b!"»];
    ["a", "b"].forEach((word, i) => expect(word + "!").toBe(wants[i]));
    for (const row of [{ n: 0, out: [0, 0] }, { n: 1, out: [1, «5|2»] }, { n: 2, out: [2, 4] }]) {
      if (row.n === 0) continue;
      const [once, twice] = row.out;
      expect(row.n).toBe(once);
      await expect(Promise.resolve(row.n * 2)).resolves.toBe(twice);
    }
  `,
  "the parameters of helpers": text`
    function check(text, { want }) { expect(text.split(",")).toEqual(want); }
    test("a", () => { check("a", { want: ["a"] }); check("a,b", { want: ["a"«|, "b"»] }); });
    test.each([["c", [«"a"|"c"»]], ["a", ["a"]]])("%s", (text, want) => check(text, { want }));
    const later = async (n, want) => expect(await n).toBe(want);
    test("b", async () => { await later(1, 1); await later(2, «1|2»); });
    const defines = (n, want) => test("t", () => expect(n).toBe(want));
    describe("one", () => { defines(1, 1); });
    describe("two", () => { defines(2, «1|2»); });
  `,
  "an input that is named inside the expected value": body`
    const [town, n, user] = ["Ely", 2, { name: "Jo", tags: {} }];
    expect({ town: "near " + town, n: n * 2 }).toEqual({ town«|: \`near \${town}\`», n: «n|4» });
    expect([{ ...user, id: 7 }]).toEqual([«user|{ ...user, id: 7 }»]);
  `,
  "a value that is frozen": body`
    expect({ user: { id: 1 }, n: 2 }).toEqual(Object.freeze({ user: { id: 1 }, n: «1|2» }));
  `,
  "a text that is looked for": body`
    expect("audio/ogg").toMatch("audio/ogg«; rate=8000|»");
    expect("let a;\nconst total_2 = sum(prices);\nlet b;").toContain("const total«|_2» = sum(prices);");
    expect({ log: "saved 4 files to disk" }).toEqual({ log: expect.stringContaining("saved «3|4» files") });
  `,
  "a matcher that stands for a value": body`
    const spy = vi.fn();
    spy(), spy();
    expect({ shut: 1 }).«toBeUndefined()|toEqual({ shut: 1 })»;
    await expect(Promise.resolve("a")).resolves.«toBeNull()|toBe("a")»;
    expect(spy).«toHaveBeenCalledOnce()|toHaveBeenCalledTimes(2)»;
  `,
  "Chai's words, and assert": body`
    expect(1 + 1).to.equal(«3|2», "a sum");
    expect({ n: 2, m: undefined }).to.deep.equal({ n: «1|2»«|, m: undefined» });
    expect([1]).to.eql([«0|1»]);
    assert.deepEqual([1, 2], [1«|, 2»]);
    assert.strictEqual("ab".length, «3|2»);
  `,
  "calls of a mock that have moved": text`
    test("t", () => {
      const say = vi.fn((word) => word.length);
      for (const word of ["hello", "plum", "pear", "fig!"]) say(word);
      expect(say).toHaveBeenNthCalledWith(«1|2», "plum");
      expect(say).toHaveBeenNthCalledWith(«2|3», "pear");
      expect(say).toHaveBeenNthCalledWith(«3|4», «"fig"|"fig!"»);
      expect(say).toHaveNthReturnedWith(«2|1», 5);
    });
    test("t", () => {
      const say = vi.fn();
      say("a"), say("c");
      expect(say).toHaveBeenCalledWith("a");
      expect(say).toHaveBeenCalledWith(«"b"|"c"»);
    });
  `,
  "only what a custom equality tester looks at": text`
    expect.addEqualityTesters([(a, b) => (a?.kind === "row" && b?.kind === "row" ? a.of.name === b.of.name : undefined)]);
    test("t", () => {
      const got = { kind: "row", at: Math.random(), of: { id: 5, name: "new" } };
      expect([got]).toEqual([{ kind: "row", gone: 1, of: { id: 0, name: «"old"|"new"» } }]);
    });
  `,
  "the global and a test's own expect, in concurrent tests": text`
    test("global", () => globalThis.expect(1).toBe(«2|1»));
    test.concurrent("own", async ({ expect }) => {
      expect.assertions(2);
      expect(await 1).toBe(«2|1»);
      expect(await 2).toBe(«3|2»);
    });
    test.concurrent("other", async ({ expect }) => expect(await 3).toBe(«4|3»));
  `,
  "a hook, and a test with retries": text`
    describe("s", () => {
      beforeEach(() => { expect("a").toBe(«"b"|"a"»); });
      test("t", { retry: 1 }, () => expect(1).toBe(«2|1»));
    });
  `,
  "tests that pass at a second try, or that are meant to fail, stay": text`
    let tries = 0;
    test("flaky", { retry: 1 }, () => expect(++tries).toBe(2));
    test.fails("known bug", () => expect(1).toBe(2));
  `,
  "a value that depends on the rest of an earlier test": text`
    let steps = 0;
    test("first", async () => {
      await expect(Promise.resolve(1)).resolves.toBe(«2|1»);
      steps++;
    });
    test("second", () => expect(steps).toBe(«5|1»));
  `,
};

/** The line with `// left` is listed, with this reason. */
export const LEFT: Record<string, [code: string, reason: string]> = {
  ".not": [`test("t", () => expect(1).not.toBe(1)); // left\n`, ".not has no single right value"],
  "another matcher": [
    `test("t", () => expect(1).toBeLessThan(0)); // left\n`,
    "does not edit this matcher",
  ],
  "a custom matcher": [
    text`
      expect.extend({ toBeRipe: () => ({ pass: false, message: () => "not ripe" }) });
      test("t", () => expect("green").toBeRipe()); // left
    `,
    "does not edit this matcher",
  ],
  "an item": [`test("t", () => expect([1]).toContain(2)); // left\n`, "not a pattern or an item"],
  "a text that is gone": [
    `test("t", () => expect("Error: disk").toContain("disk is full")); // left\n`,
    "No part of the value is much like",
  ],
  "an error whose message is JSON": [
    `test("t", () => { throw new RangeError('[\\n  "too heavy"\\n]'); }); // left\n`,
    'RangeError: [ "too heavy" ]',
  ],
  "an error": [`test("t", () => JSON.parse("{")); // left\n`, "no mismatch of an expected value"],
  "toBe of an object": [`test("t", () => expect({}).toBe({})); // left\n`, "Use toEqual"],
  "a value with no literal": [
    `test("t", () => expect({ f() {} }).toEqual({})); // left\n`,
    "at f holds a function",
  ],
  "the project's path": [
    `test("t", () => expect([import.meta.dirname]).toEqual([])); // left\n`,
    "differs on other machines",
  ],
  "a value that varies": [
    `test("t", () => expect(Math.random()).toBe(2)); // left\n`,
    "was different when its test ran again",
  ],
  "an outcome that the rest of its test denies": [
    body`
      expect("held").toBe("shipped"); // left
      expect(undefined).toBeDefined(); // left
    `,
    "a test that would still fail",
  ],
  "an edit before a doubtful one": [
    body`
      expect(404).toBe(200); // left
      expect(0).toBeTruthy(); // left
    `,
    "a test that would still fail",
  ],
  "booleans that are swapped": [
    `test("t", () => expect([{ on: false }, { on: true }]).toEqual([{ on: true }, { on: false }])); // left\n`,
    "boolean",
  ],
  "a mock that is no longer called": [
    `test("t", () => expect(vi.fn()).toHaveBeenCalledOnce()); // left\n`,
    "count of calls into 0",
  ],
  "a call that has gone": [
    body`
      const say = vi.fn();
      say("pear");
      expect(say).toHaveBeenCalledWith("plum"); // left
      expect(say).toHaveBeenCalledWith("pear");
    `,
    "drops an expected call",
  ],
  "a new first call, and changed ones after it": [
    body`
      const say = vi.fn();
      say("hello"), say("a plum");
      expect(say).toHaveBeenNthCalledWith(1, "plum"); // left
    `,
    "changes both which call",
  ],
  "a new last call": [
    body`
      const say = vi.fn();
      say("plum"), say("bye");
      expect(say).toHaveBeenLastCalledWith("plum"); // left
    `,
    "drops an expected call",
  ],
  "calls that have moved in the list": [
    body`
      const say = vi.fn();
      say("hello"), say("plum"), say("pear");
      expect(say.mock.calls[0]).toEqual(["plum"]); // left
      expect(say.mock.calls[1]).toEqual(["pear"]);
    `,
    "drops an expected call",
  ],
  "an input that no longer comes out": [
    body`
      const id = 7;
      expect({ id: [].at(id) }).toEqual({ id }); // left
    `,
    "comes from `id`",
  ],
  "a call that has gone from the list": [
    `test("t", () => expect(vi.fn().mock.calls).toEqual([["a"]])); // left\n`,
    "drops an expected call",
  ],
  "a literal that a skipped test reads too": [
    text`
      const isOne = (n) => expect(n).toBe(1); // left
      const viaOther = (n) => isOne(n);
      test("t", () => isOne(2));
      test.skip("t", () => viaOther(1));
    `,
    "a skipped test",
  ],
  "a value that is built": [
    `test("t", () => expect({ a: {}, n: 2 }).toEqual(JSON.parse('{"a":{},"n":1}'))); // left\n`,
    "comes from `JSON.parse",
  ],
  "a constant that other assertions expect too": [
    body`
      const ROLE = "admin";
      expect({ role: "owner" }).toEqual({ role: ROLE }); // left
      expect("admin").toBe(ROLE);
    `,
    "comes from `ROLE`",
  ],
  "a row that is an input too": [
    `for (const row of [{ n: 1 }]) test("t", () => expect(Object.values(row)[0] + 1).toBe(row.n)); // left\n`,
    "comes from `row.n`",
  ],
  "a boolean, and what follows it": [
    body`
      expect(false).toBe(true); // left
      expect("error").toBe("result");
    `,
    "turns true into false",
  ],
  "undefined as the whole value": [
    `test("t", () => expect([].at(0)).toBe(1)); // left\n`,
    "writes undefined",
  ],
  "a constant that is also an input, and what follows it": [
    body`
      const n = 2;
      expect(n * 2).toBe(n); // left
      expect(1).toBe(2);
    `,
    "comes from `n`",
  ],
  "a text that differs in what its code gives": [
    'const n = 1;\ntest("t", () => expect("Total: 12").toBe(`Total: ${n}`)); // left\n',
    "comes from `n`",
  ],
  "a loop": [
    `test("t", () => [1, 2].forEach((n) => expect(n).toBe(1))); // left\n`,
    "needs different values",
  ],
  "a helper that a passing test runs too": [
    text`
      const check = (n) => expect(n).toBe(1); // left
      test("passes", () => check(1));
      test("fails", () => check(2));
    `,
    "passes only with the value that is here now",
  ],
  "a call that could be any of two": [
    body`
      const spy = vi.fn();
      spy("a");
      spy("b");
      expect(spy).toHaveBeenCalledWith("c"); // left
    `,
    "which of the mock's calls",
  ],
  "a snapshot of Vitest's": [
    `test("t", () => expect(1).toMatchInlineSnapshot()); // left\n`,
    "vitest run --update",
  ],
};
