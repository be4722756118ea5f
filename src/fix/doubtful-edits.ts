// A test is fixed whole, or asked about. An edit that leaves its test failing has not been borne out by
// the rest of that test, and may be the very outcome that the test is there to catch.
import type { LocatedRecord } from "./sources.js";

type Edit = { readonly record: LocatedRecord };

/** What the last rounds have shown of the edits. */
export interface EditEvidence {
  /** The proved edits, each with the tasks that passed by it. */
  readonly proved: ReadonlyMap<Edit, readonly string[]>;
  /** The tasks that fail even with all the edits. */
  readonly failing: ReadonlySet<string>;
  readonly readBySkipped: ReadonlySet<LocatedRecord>;
}

/** What each doubtful edit does, as the end of a sentence. One test that it makes whole vouches for an edit. */
export function doubtsAbout({ proved, failing, readBySkipped }: EditEvidence): Map<Edit, string> {
  const doubts = new Map<Edit, string>();
  const unsure = new Set(failing);
  function doubtAbout({ record }: Edit, tasks: readonly string[]): string | undefined {
    if (record.doubt) return record.doubt;
    if (readBySkipped.has(record)) return "changes a value that a skipped test reads too";
    if (tasks.every((id) => failing.has(id))) return "is in a test that would still fail";
    return tasks.every((id) => unsure.has(id)) ? "is in a test with a doubtful edit" : undefined;
  }
  // Each new doubt makes more tests unsure, and so may cast doubt on an edit that was passed over.
  for (let known = -1; known < doubts.size;) {
    known = doubts.size;
    for (const [edit, tasks] of proved) {
      const doubt = doubtAbout(edit, tasks);
      if (!doubt) continue;
      doubts.set(edit, doubt);
      for (const id of tasks) unsure.add(id);
    }
  }
  return doubts;
}

/** Why a doubtful edit is left when nobody is asked. */
export function reasonOfDoubt({ doubt }: LocatedRecord): string {
  return `The edit ${doubt}, so it may hide a bug. To write it, add --accept with its id, or run autogold fix at a terminal, without --yes.`;
}
