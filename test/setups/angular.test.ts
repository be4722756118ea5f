import { expect } from "vitest";
import { test, text, type Project } from "../e2e/project.js";
import { recipe, withHeavyPackages } from "./setup.js";

const [target, config, commands] = recipe("Angular");

function angularApp(app: Project, options: object) {
  const build = {
    builder: "@angular/build:application",
    options: { browser: "src/main.ts", tsConfig: "tsconfig.json", index: false },
    configurations: { development: { optimization: false, sourceMap: true } },
  };
  const architect = {
    build,
    test: {
      builder: "@angular/build:unit-test",
      options: { tsConfig: "tsconfig.json", ...options },
    },
  };
  return withHeavyPackages(app).write({
    "angular.json": JSON.stringify({
      version: 1,
      cli: { analytics: false, cache: { enabled: false } },
      projects: { app: { projectType: "application", root: "", sourceRoot: "src", architect } },
    }),
    "tsconfig.json": JSON.stringify({
      compilerOptions: {
        strict: true,
        skipLibCheck: true,
        target: "ES2022",
        module: "preserve",
        rootDir: ".",
      },
      include: ["src"],
    }),
    "src/main.ts": "export {};\n",
    "src/hello.ts": text`
      import { Component } from "@angular/core";
      @Component({ selector: "app-hello", template: "<h1>Hello, {{ name }}</h1>" })
      export class Hello { name = "Jane"; }
    `,
    "src/hello.spec.ts": text`
      import { TestBed } from "@angular/core/testing";
      import { test } from "vitest";
      import { expect, expectFile } from "vitest-autogold";
      import { Hello } from "./hello";
      test("greets", async () => {
        const fixture = TestBed.createComponent(Hello);
        await fixture.whenStable();
        expect({ name: "John" /* kept */ }).equal({ name: fixture.componentInstance.name });
        expect().equal(fixture.nativeElement.querySelector("h1"));
        expectFile(fixture.nativeElement.textContent);
      });
    `,
    "src/other.spec.ts": text`
      import { test, vi } from "vitest";
      import { expect, expectFile } from "vitest-autogold";
      import { check } from "./check";
      test("other", () => expect().equal([1]));
      test("helper", () => check(2));
      test("waits", async () => {
        await vi.waitFor(() => expect().equal(3), 100);
        await vi.waitFor(() => expectFile(4), 100);
      });
    `,
    "src/check.ts": text`
      import { expect } from "vitest-autogold";
      export const check = (got: number) => expect(0).equal(got);
    `,
  });
}

/** Runs a line such as `AUTOGOLD_UPDATE=1 ng test --no-watch`. */
async function shell(app: Project, line: string) {
  const [variables, args] = line.split("ng ").map((part) => part.split(" ").filter(Boolean));
  const { env } = app;
  app.env = { ...env, ...Object.fromEntries(variables.map((pair) => pair.split("="))) };
  const result = await app.node([app.path("node_modules/@angular/cli/bin/ng.js"), ...args]);
  app.env = env;
  return result;
}

test("ng test fails, updates, passes and cleans", async ({ project }) => {
  const { options } = JSON.parse(target).test;
  const app = angularApp(project(), options).write({
    [options.runnerConfig]: config,
    "testdata/src/hello.spec.ts/old.golden": "1\n",
    "testdata/src/deleted.spec.ts/t.golden": "1\n",
  });
  const [update, clean] = commands.trim().split("\n");

  const failed = await shell(app, "ng test --no-watch");
  expect(failed.code, failed.output).toBe(1);
  expect(failed.output, "the hint names the recipe's command").toContain(`run: ${update}`);

  const updated = await shell(app, update);
  expect(updated.code, updated.output).toBe(0);
  expect(app.read("src/hello.spec.ts")).toContain('expect({ name: "Jane" /* kept */ })');
  expect(app.read("src/hello.spec.ts")).toContain('expect(expect.markup("<h1>Hello, Jane</h1>"))');
  expect(app.read("src/other.spec.ts")).toContain("expect([1]).equal([1])");
  expect(app.read("src/check.ts")).toContain("expect(2).equal(got)");
  expect(app.read("src/other.spec.ts")).toContain("expect(3).equal(3)");
  expect(updated.output).toContain("round 3");

  const unused = await shell(app, "AUTOGOLD_FAIL_ON_UNUSED=1 ng test --no-watch");
  expect(unused.code, unused.output).toBe(1);
  expect(unused.output, "the hint names the recipe's command").toContain(`run: ${clean}`);

  const cleaned = await shell(app, clean);
  expect(cleaned.code, cleaned.output).toBe(0);
  expect(app.list()).toEqual(["src/hello.spec.ts/greets.golden", "src/other.spec.ts/waits.golden"]);
});

test("without the plugin, a failure says how to add it to ng test", async ({ project }) => {
  const { code, output } = await shell(angularApp(project(), {}), "ng test --no-watch");
  expect(code, output).toBe(1);
  expect(output).toContain("runnerConfig");
  expect(output).not.toContain("vitest run");
});
