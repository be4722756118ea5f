import { rmSync } from "node:fs";
import { afterAll, beforeAll } from "vitest";
import { Project } from "./project.js";

/** Runs one command before the tests of this suite, each of which then looks at one of its effects. */
export function sharedRun(files: Record<string, string>, command: string) {
  const run = {} as { app: Project; code: number | null; output: string };
  beforeAll(async () => {
    run.app = new Project(files);
    Object.assign(run, await run.app.run(command));
  }, 120_000);
  afterAll(() => rmSync(run.app.root, { recursive: true, force: true }));
  return run;
}
