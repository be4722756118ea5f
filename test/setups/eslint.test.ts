import { expect } from "vitest";
import { test, text } from "../e2e/project.js";
import { recipe, withHeavyPackages } from "./setup.js";

const [config] = recipe("ESLint");

test("the migration says that rules go off, and the recipe turns them on again", async ({
  project,
}) => {
  const app = withHeavyPackages(
    project({
      "eslint.config.js":
        'import vitest from "@vitest/eslint-plugin";\nexport default [vitest.configs.recommended];\n',
      "a.test.js": text`
        import { expect, test } from "vitest";
        test("has no matcher", () => { expect(2); });
        test("has no assertion", () => {});
        test("inline", () => { expect(new Set([1])).toMatchInlineSnapshot(); });
        test("golden", () => { expect(1).toMatchSnapshot(); });
        test("soft golden", () => { expect.soft(1).toMatchSnapshot(); });
      `,
    }),
  );
  /** The rule and the test's title for each problem. */
  async function lint() {
    const { stdout } = await app.node([
      app.path("node_modules/eslint/bin/eslint.js"),
      "--format=json",
      "a.test.js",
    ]);
    const lines = app.read("a.test.js").split("\n");
    return JSON.parse(stdout)[0].messages.map(
      ({ ruleId, line }) => `${ruleId}: ${lines[line - 1].split('"')[1]}`,
    );
  }
  await app.pass("vitest run --update");
  const before = await lint();
  expect(before).toEqual([
    "vitest/valid-expect: has no matcher",
    "vitest/expect-expect: has no assertion",
  ]);

  const output = await app.pass("autogold migrate");
  expect(await lint()).not.toContain(before[0]);
  const advised = output.match(/(?:settings|assertFunctionNames): .*/g);
  expect(advised).toHaveLength(2);
  for (const line of advised) expect(config).toContain(line);

  app.write({ "eslint.config.js": config });
  expect(await lint()).toEqual(before);
});
