// Responses, streams, colours and dependencies' errors, through real runs.
import { expect } from "vitest";
import { config, source, test, text } from "./project.js";

test("contents gives the same in each environment and pool", async ({ project }) => {
  const ways = ['environment: "jsdom"', 'environment: "happy-dom"', 'pool: "vmThreads"'];
  const projects = ways.map(
    (way, i) => `{ test: { name: "p${i}", include: ["*-suite.js"], ${way} } }`,
  );
  const app = project({ "vitest.config.js": config(`{ projects: [${projects}] }`) });
  app.install("jsdom", "happy-dom").copy("./contents-suite.js", import.meta.url);
  expect(await app.pass()).toContain("9 passed");
});

test("what an update stores lasts, and what would check nothing is refused", async ({
  project,
}) => {
  const library = (name) => text`
    export const fail = () => new (class ${name} extends Error { code = "23505"; })("duplicate key");
    export const deny = () => new (class ${name === "O" ? "_" : ""}Denied extends Error { name = "Denied"; })();
  `;
  const app = project({
    "node_modules/db/package.json": '{ "type": "module", "main": "index.js" }',
    "node_modules/db/index.js": library("O"),
    "a.test.js": source`
      import { deny, fail } from "db";
      import { configure, scrub } from "vitest-autogold";
      configure(scrub(/\d+/, "N"));
      function* pages() { yield 1; }
      class E extends Error {}
      test("errors", () => expect().equal([fail(), deny(), new E()]));
      test("another class", () => expect(expect.error("*", "")).not.equal(new TypeError()));
      test("scrubs", () => expect().equal("job-k7 8", scrub(/job-\w\d/, "<job>")));
      test("inside", () => expect().equal({ pages: pages() }));
      test("an item", () => expect().equal([1, new Blob(["a"])]));
      test("stored", () => expect(expect.opaque("Generator")).equal(pages()));
      test("whole", () => expect().equal(pages()));
      test("golden", () => expectFile(new Response("a").body));
    `,
  });
  const output = await app.fail("vitest run --update");
  expect(output.match(/(?<=FAIL .* > ).*/g)).toEqual(["whole", "golden"]);
  expect(output).toMatch(/is an unread iterator or stream.*contents\(/);
  expect(output).toMatch(/at pages holds an unread Generator.*contents\(.*ignore\("pages"\)/);
  expect(output).toMatch(/at \[1\] holds an unread Blob.*contents\(…\)\.\n/);
  expect(app.read("a.test.js")).toMatch(
    /error\("\*", "dupl[^]*error\("Denied", ""\)[^]*error\("E", /,
  );
  expect(app.read("a.test.js")).toContain('expect("<job> N")');

  app
    .write({ "node_modules/db/index.js": library("V") })
    .edit("a.test.js", /test\("whole"[^]*/, "");
  await app.pass();
});
