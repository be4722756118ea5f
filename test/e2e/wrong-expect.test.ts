// A test that calls Chai's `.equal` where it means ours is told what to write, and keeps its result.
import { describe, expect } from "vitest";
import { casesInOneProject, expectMessage, testsInReport } from "./cases-in-one-project.js";
import { config } from "./project.js";

const OURS = 'import { expect } from "vitest-autogold";\n';
const THEIRS = 'import { assert, expect } from "vitest";\n';

// The title, the imports, the test's function, and for advice that is stored elsewhere, a part of it.
const ADVISED = [
  ["the global expect", "", "() => expect({ a: 1 }).equal({ a: 1 })"],
  [".resolves", OURS, "() => expect(Promise.resolve({ a: 1 })).resolves.equal({ a: 1 })"],
  [".rejects", OURS, "() => expect(Promise.reject({ a: 1 })).rejects.equal({ a: 1 })"],
  [
    "expect.poll",
    OURS,
    "async () => { await expect.poll(() => ({ a: 1 }), { timeout: 60 }).equal({ a: 1 }); }",
  ],
  ["a stand-in on the global expect", "", '() => expect(expect.path("a")).equal("a")'],
  ["a blank on the global expect", "", "() => expect().equal(1)", "Use the expect that you import"],
  [
    "a test's own expect",
    OURS,
    "({ expect }) => expect([]).equal([])",
    "Use the expect that you import",
  ],
  [
    "Vitest's soft expect",
    THEIRS,
    "() => { expect.soft([]).equal([]); }",
    "Use the expect that you import",
  ],
  [
    "a value of several lines",
    THEIRS,
    "() => {\n  expect({\n    a: 1,\n  }).equal({ a: 1 });\n}",
    "Use the expect that you import",
  ],
  [
    "the expected value before .resolves",
    OURS,
    "async () => { await expect({}).resolves.equal(Promise.resolve({})); }",
    "equal(await promise)",
  ],
];

const LEFT_ALONE = [
  ["Chai's .to.equal", THEIRS, "() => expect(1).to.equal(2)", "failed"],
  ["assert.equal", THEIRS, "() => assert.equal(1, 2)", "failed"],
  [
    "another matcher on a line with .equal",
    THEIRS,
    "() => { expect(1).to.equal(2); expect(1).equal(1); }",
    "failed",
  ],
  ["our own mismatch", OURS, '() => expect("expected 1 to equal 2").equal(2)', "failed"],
  ["a Chai .equal that holds", THEIRS, "() => expect(1).equal(1)", "passed"],
  [
    "a Chai .equal that is meant to throw",
    THEIRS,
    "() => expect(() => expect(1).equal(2)).toThrow(/^expected 1 to equal 2$/)",
    "passed",
  ],
];

describe("the wrong expect", () => {
  const ran = casesInOneProject(
    { "vitest.config.js": config("{ globals: true, isolate: false }") },
    async (app) => {
      await app.fail("vitest run --reporter=json --outputFile=r.json");
      return { tests: testsInReport(app.read("r.json")) };
    },
  );
  let count = 0;
  const fileOf = (title, imports, code) => ({
    [`${count++}.test.ts`]: `${imports}type Moved = {\n  lines: true;\n};\ntest(${JSON.stringify(title)}, ${code});\n`,
  });

  for (const [title, imports, code, part] of ADVISED) {
    ran(`gets advice: ${title}`, fileOf(title, imports, code), ({ tests }) => {
      const { message } = tests[title];
      // What comes before the advice is Vitest's, and differs between its versions.
      if (part) expect(message).toContain(part);
      else expectMessage(message.split("\n\n")[1].split(/\n(?=\w*Error)/)[0]);
    });
  }

  for (const [title, imports, code, status] of LEFT_ALONE) {
    ran(`gets none: ${title}`, fileOf(title, imports, code), ({ tests }) => {
      expect(tests[title].status).toBe(status);
      expect(tests[title].message).not.toContain("vitest-autogold");
    });
  }
});
