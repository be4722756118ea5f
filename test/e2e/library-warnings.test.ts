// What an update says of the values of other libraries, and that the rule which it names is the cure.
import { expect } from "vitest";
import { expectFile, raw } from "../../src/entries/index.js";
import { config, source, test } from "./project.js";

const SUITE = source`
  import { html, render } from "lit";
  import { ignoreAttributes, ignoreComments, scrub, transformer } from "vitest-autogold";
  import { h, render as mount } from "vue";
  import { z } from "zod";
  const N = Number(process.env.N ?? 1);
  const into = (draw) => {
    const host = document.createElement("div");
    draw(host);
    return host;
  };
  const scoped = { __scopeId: "data-v-7ba5bd9" + N, render: () => h("b", "New") };
  class Marker {}
  test("vue", () => expectFile(into((host) => mount(h(scoped), host)), /* vue */));
  test("vue's html", () => expectFile(into((host) => mount(h(scoped), host)).innerHTML, /* text */));
  test("lit", () => expectFile(into((host) => render(html\`<b>\${1}</b>\`, host)), /* lit */));
  test("zod", () => expectFile({ name: z.string().min(N) }, /* zod */));
  test("a class of the user's needs no fields", () => expectFile(new Marker()));
`;

test("each warning names a rule that makes the snapshot right", async ({ project }) => {
  const app = project({
    "vitest.config.js": config('{ environment: "jsdom" }'),
    "a.test.js": SUITE,
  });
  app.install("jsdom", "lit", "vue", "zod");
  const warnings = (await app.pass("vitest run --update")).match(/The value .*/g);
  expectFile(raw(`${warnings.join("\n")}\n`));

  const marks = {
    vue: "ignoreAttributes",
    text: "scrub",
    lit: "ignoreComments",
    zod: "transformer",
  };
  for (const [mark, name] of Object.entries(marks)) {
    const [rule] = new RegExp(String.raw`(?<=Add )${name}\(.*\)`).exec(warnings.join("\n"));
    app.edit("a.test.js", `/* ${mark} */`, rule);
  }
  expect(await app.remove("testdata").pass("vitest run --update")).not.toContain("warning");

  app.env.N = "2";
  expect((await app.fail()).match(/(?<=FAIL .* > ).*/g)).toEqual(["zod"]);
});
