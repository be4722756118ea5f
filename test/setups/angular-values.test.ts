import { expect } from "vitest";
import { config, source, test, text } from "../e2e/project.js";
import { withHeavyPackages } from "./setup.js";

const SUITE = source`
  import "@angular/compiler";
  import * as ng from "@angular/core";
  import { TestBed } from "@angular/core/testing";
  import { BrowserTestingModule, platformBrowserTesting } from "@angular/platform-browser/testing";
  import { ignoreAttributes } from "vitest-autogold";
  TestBed.initTestEnvironment(BrowserTestingModule, platformBrowserTesting());
  const N = Number(process.env.N ?? 1);
  const CELLS = {
    signal: () => ng.signal(N),
    readonly: () => ng.signal(N).asReadonly(),
    computed: () => ng.computed(() => N),
    linked: () => ng.linkedSignal(() => N),
    input: () => ng.input(N),
    model: () => ng.model(N),
  };
  test.each(Object.keys(CELLS))("%s", (name) => {
    class Cart { items = TestBed.runInInjectionContext(CELLS[name]); }
    expectFile(new Cart());
  });
  test("markup", () => {
    const Tag = ng.Component({ template: "<b>New</b>", styles: "b { order: " + N + " }" })(class {});
    expectFile(TestBed.createComponent(Tag).nativeElement.firstChild, /* rule */);
  });
`;

test("signals are stored as their values, and a generated attribute gets its rule", async ({
  project,
}) => {
  const app = withHeavyPackages(project()).write({
    "vitest.config.js": config('{ environment: "jsdom", globals: true }'),
    "a.test.js": SUITE,
  });
  const [rule] = /(?<=Angular generates.* Add ).*\)/.exec(await app.pass("vitest run --update"));
  for (const name of ["signal", "readonly", "computed", "linked", "input", "model"]) {
    expect(app.read(`testdata/a.test.js/${name}.golden`), name).toBe(text`
      expect.instance("Cart", { items: expect.view("Signal", 1) })
    `);
  }

  app.edit("a.test.js", "/* rule */", rule).env.N = "2";
  expect(await app.fail()).toContain("6 failed | 1 passed");
});
