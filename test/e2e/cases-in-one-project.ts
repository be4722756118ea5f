// Lets many named tests share the few runs of one project, since each run of Vitest costs a second.
import { rmSync } from "node:fs";
import { afterAll, beforeAll, test } from "vitest";
import { expectFile, raw } from "../../src/entries/index.js";
import { Project } from "./project.js";

type Files = Record<string, string | Uint8Array>;

/**
 * Returns a function that defines one test of this suite, by its title, the files that it adds to the
 * project, and its check. `run` is called once, with all the files in place, and each check gets its result.
 */
export function casesInOneProject<T>(common: Files, run: (app: Project) => Promise<T>) {
  const files = { ...common };
  let app: Project;
  let result: T;
  beforeAll(async () => {
    app = new Project(files);
    result = await run(app);
  }, 120_000);
  afterAll(() => rmSync(app.root, { recursive: true, force: true }));
  return (title: string, own: Files, check: (result: T & { app: Project }) => unknown) => {
    const taken = Object.keys(own).filter((name) => name in files);
    if (taken.length > 0) throw new Error(`Another case has ${taken.join(", ")}.`);
    Object.assign(files, own);
    test(title, async () => void (await check({ ...result, app })));
  };
}

/** Holds a whole message against its golden, where a reader can see it. */
export function expectMessage(message: string) {
  if (message.trim() === "") throw new Error("There is no such message.");
  expectFile(raw(`${message.trimEnd()}\n`), { ext: "txt" });
}

/** The warnings and problems in a run's summary whose place starts with `place`. */
export const summaryAbout = (output: string, place: string) =>
  (output.match(/^autogold: .*(?:\n {2}.*)*/gm) ?? [])
    .filter((entry) => entry.split("\n")[0].includes(` ${place}`))
    .join("\n");

/** By title, the status of each test in a JSON report, and its first error without the stack. */
export function testsInReport(json: string) {
  const tests = JSON.parse(json).testResults.flatMap((file) => file.assertionResults);
  return Object.fromEntries(
    tests.map(({ title, status, failureMessages }) => [
      title,
      { status, message: (failureMessages[0] ?? "").split(/\n +at /)[0] },
    ]),
  );
}
