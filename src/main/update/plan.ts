// A plan lists what could be written or removed, and what stands in the way. Making one touches no file.
import type { Problem, WrittenPlaceholder } from "../../protocol/record.js";
import { messageOf } from "../../core/base/text.js";

/** One change that can be accepted or rejected by itself. */
export interface Proposal {
  readonly action: "rewrite" | "create" | "replace" | "rename" | "move" | "remove";
  readonly file: string;
  readonly line?: number;
  /** For a golden that is replaced under a new name, the file that it had. */
  readonly from?: string;
  /** The change as a diff, if the run is under review. */
  readonly report?: string;
  /** The `changedParts` of its difference, unless nothing was stored before. */
  readonly changes?: string;
  readonly placeholders?: readonly WrittenPlaceholder[];
  /** For a review: what it is, if its action does not say, and whether it may hide a bug. */
  readonly title?: string;
  readonly isDoubtful?: boolean;
  /** What to say if it is written. */
  readonly warnings?: readonly string[];
  /** The tests that asked for it. */
  readonly taskIds?: readonly string[];
}

/** A golden that has a new name and the same value. */
export const isOnlyRenamed = ({ from, changes }: Pick<Proposal, "from" | "changes">): boolean =>
  from !== undefined && changes === undefined;

/** The proposals for one file, and the way to carry out any selection of them. */
export interface FilePlan {
  readonly file: string;
  readonly proposals: readonly Proposal[];
  /** Resolves to a warning, if there is one. If it rejects, the file is as it was. */
  apply(accepted: ReadonlySet<Proposal>): Promise<string | undefined> | undefined;
  /** The file's text now, and with the accepted proposals. `undefined` if it is no text. */
  readonly preview?: (
    accepted: ReadonlySet<Proposal>,
  ) => Promise<[before: string, after: string] | undefined>;
}

export interface Plan {
  readonly files: FilePlan[];
  /** One that stands for a doubtful edit has its `changes`, to give it an id. */
  readonly problems: (Problem & Pick<Proposal, "changes">)[];
}

export const proposalsOf = ({ files }: Plan): Proposal[] =>
  files.flatMap(({ proposals }) => proposals);

export interface Outcome {
  /** The proposals that are now on disk. */
  readonly done: Proposal[];
  readonly problems: Problem[];
  readonly warnings: Problem[];
}

/** Carries out the accepted proposals. One file's failure does not stop the others. */
export async function applyPlan(
  plan: Plan,
  accepted: ReadonlySet<Proposal>,
  onChange: (file: string) => void,
): Promise<Outcome> {
  const outcome: Outcome = { done: [], problems: [...plan.problems], warnings: [] };
  for (const filePlan of plan.files) {
    const { file } = filePlan;
    const chosen = filePlan.proposals.filter((proposal) => accepted.has(proposal));
    if (chosen.length === 0) continue;
    try {
      const warning = await filePlan.apply(accepted);
      onChange(file);
      if (warning) outcome.warnings.push({ file, message: warning });
      for (const proposal of chosen) {
        const { line, warnings = [] } = proposal;
        outcome.done.push(proposal);
        outcome.warnings.push(...warnings.map((message) => ({ file, line, message })));
      }
    } catch (error) {
      const taskIds = chosen.flatMap((proposal) => proposal.taskIds ?? []);
      outcome.problems.push(problemOf(file, error, taskIds));
    }
  }
  return outcome;
}

/** The system's errors say what failed, and need a remedy added. */
export function problemOf(file: string, error: unknown, taskIds?: readonly string[]): Problem {
  const isFromSystem = typeof (error as NodeJS.ErrnoException | undefined)?.syscall === "string";
  const remedy = isFromSystem
    ? "\nThe file is as it was. Check its permissions and the disk, then run again."
    : "";
  return { file, message: messageOf(error) + remedy, taskIds };
}
