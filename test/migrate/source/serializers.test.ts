import { describe, expect, test } from "vitest";
import { withSetupFile } from "../../../src/migrate/source/config-serializers.js";
import { convert } from "../../../src/migrate/source/convert.js";
import { ModuleSyntax } from "../../../src/migrate/source/module-syntax.js";
import { serializerCallAt } from "../../../src/migrate/source/serializer-calls.js";

const OURS = 'import { configure, serializer } from "vitest-autogold";\n';

describe("a call of addSnapshotSerializer", () => {
  function converted(code, keepsOld, file = "setup.js") {
    const syntax = new ModuleSyntax(file, `import { expect } from "vitest";\n${code}`);
    const call = serializerCallAt({ file, line: 2, column: code.indexOf("addSnap") + 1 }, syntax);
    return call && convert([], syntax, [{ call, keepsOld }]).text;
  }

  test("is replaced once no snapshot needs it, and its import goes", () => {
    expect(converted("expect.addSnapshotSerializer(html);", false)).toBe(
      `${OURS}configure(serializer(html));`,
    );
  });

  test.each([
    [
      "a name is used twice",
      "expect.addSnapshotSerializer(html);",
      "expect.addSnapshotSerializer(html);\nconfigure(serializer(html));",
    ],
    [
      "anything else is evaluated once",
      "expect.addSnapshotSerializer(/* why */ make());",
      "/* why */\nconst snapshotSerializer = make();\nexpect.addSnapshotSerializer(snapshotSerializer);\nconfigure(serializer(snapshotSerializer));",
    ],
    [
      "an arrow function gets a block",
      "all.forEach((one) => expect.addSnapshotSerializer(one));",
      "all.forEach((one) => { expect.addSnapshotSerializer(one); configure(serializer(one)) });",
    ],
  ])("is kept beside the rule: %s", (_why, before, after) => {
    expect(converted(before, true)).toBe(`import { expect } from "vitest";\n${OURS}${after}`);
  });

  test("a plugin that moves to a constant keeps its type", () => {
    expect(converted("expect.addSnapshotSerializer({ test, print });", true, "setup.ts")).toContain(
      "const snapshotSerializer: Parameters<typeof expect.addSnapshotSerializer>[0] = { test, print };",
    );
  });

  test("one that is only passed on cannot be edited", () => {
    expect(converted("all.forEach(expect.addSnapshotSerializer);", true)).toBeUndefined();
  });
});

describe("the option snapshotSerializers", () => {
  const files = ["/app/node_modules/jest-serializer-html/index.js", "/app/test/money.ts"];
  const OPTION = 'snapshotSerializers: ["jest-serializer-html", resolve(here, "test/money.ts")]';
  const OWN = '"./autogold.setup.js"';
  const edit = (test, keepsOld) =>
    withSetupFile(
      { configFile: "/app/vitest.config.ts", root: "/app", files },
      `export default { test: { ${test} } };`,
      keepsOld,
    );

  test("its setup file is JavaScript if a serializer has no types", () => {
    expect(edit(OPTION, false)).toMatchObject({
      setupFile: "/app/autogold.setup.js",
      setupText: `import htmlSerializer from "jest-serializer-html";
${OURS}import moneySerializer from "./test/money.ts";

configure(serializer(htmlSerializer), serializer(moneySerializer));
`,
    });
  });

  test.each([
    [OPTION, false, `setupFiles: [${OWN}]`],
    [OPTION, true, `${OPTION}, setupFiles: [${OWN}]`],
    [`${OPTION}, setupFiles: "a.js"`, false, `setupFiles: [${OWN}, "a.js"]`],
    [`setupFiles: ["a.js"], ${OPTION}`, false, `setupFiles: [${OWN}, "a.js"]`],
    [`setupFiles, ${OPTION}`, true, `setupFiles: [${OWN}, setupFiles].flat(), ${OPTION}`],
  ])("%s, kept: %s", (before, keepsOld, after) => {
    expect(edit(before, keepsOld).configText).toBe(`export default { test: { ${after} } };`);
  });

  test.each([`...base, ${OPTION}`, "snapshotSerializers: all", 'snapshotSerializers: ["a", "b"]'])(
    "%s is not edited",
    (before) => expect(edit(before, false)).toBeUndefined(),
  );
});
