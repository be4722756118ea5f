import { readFileSync, rmSync } from "node:fs";
import { dirname } from "node:path";
import { expect } from "vitest";
import { Journal } from "../../src/migrate/journal.js";
import { test } from "../e2e/project.js";

test("restoring a source keeps a copy of an edit that was made meanwhile", ({ project }) => {
  const app = project({ "a.ts": "old", "b.ts": "old" });
  const journal = new Journal();
  for (const name of ["a.ts", "b.ts"]) {
    journal.note(app.path(name));
    journal.noteSource(app.path(name), "migrated");
  }
  app.write({ "a.ts": "migrated", "b.ts": "migrated, then edited" });
  const notes = journal.undo();
  expect([app.read("a.ts"), app.read("b.ts")]).toEqual(["old", "old"]);
  expect(notes.map(({ file }) => file)).toEqual([app.path("b.ts")]);
  const copy = notes[0].message.split(" is in ")[1];
  expect(readFileSync(copy, "utf8")).toBe("migrated, then edited");
  rmSync(dirname(copy), { recursive: true });
});
