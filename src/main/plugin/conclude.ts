// The one end of an update, a review and `autogold fix`: chooses among a plan's proposals, writes those
// that were chosen, and gathers what there is to tell.
import { isStale, type AssertionRecord, type Problem } from "../../protocol/record.js";
import type { Wording } from "../terminal/change-list.js";
import type { Summary } from "../terminal/summary.js";
import type { Terminal } from "../terminal/terminal.js";
import { warnOfIgnored } from "../update/git-ignored.js";
import type { SourceHost } from "../update/plan-sources.js";
import { applyPlan, proposalsOf, type Plan, type Proposal } from "../update/plan.js";
import type { Choice, GivenAnswers } from "./accept.js";

/** What a run has recorded, as far as writing it is concerned. */
export interface RecordedRun {
  readonly assertions: readonly AssertionRecord[];
  readonly warnings: readonly Problem[];
  readonly host: SourceHost;
  onWrite(file: string): void;
}

/** What the user agrees to have written: all, the answers of a review, or answers that were given before. */
export type Consent = "all" | "ask" | GivenAnswers;

export async function choose(
  proposals: readonly Proposal[],
  consent: Consent,
  terminal: Terminal,
  wording?: Wording,
): Promise<Choice> {
  if (consent === "all") return { accepted: new Set(proposals) };
  if (consent === "ask") return (await import("../terminal/review.js")).review(proposals, terminal);
  return (await import("./accept.js")).acceptGiven(proposals, consent, terminal, wording);
}

/** What the tests had to say of the values that were stored. */
function valueWarnings(
  assertions: readonly AssertionRecord[],
  done: readonly Proposal[],
): Problem[] {
  const tasks = new Set(done.flatMap(({ taskIds = [] }) => taskIds));
  return assertions.flatMap((assertion) => {
    const { file, taskId, warnings = [] } = assertion;
    const line = assertion.type === "site" ? assertion.line : undefined;
    return isStale(assertion) && tasks.has(taskId)
      ? warnings.map((message) => ({ file, line, message }))
      : [];
  });
}

/** Formats the JSON goldens among those that were written. Raw text stays as it is, whatever its name. */
async function formatWritten(files: readonly string[], run: RecordedRun): Promise<Problem[]> {
  const waiting = new Set(files.filter((file) => /\.json$/i.test(file)));
  const goldens = run.assertions.flatMap((assertion) => {
    if (assertion.type !== "golden" || assertion.isRaw) return [];
    const { file, content } = assertion;
    if (content === undefined || !waiting.delete(file)) return [];
    return { file, content, format: run.host.projectOf(assertion).format };
  });
  if (goldens.length === 0) return [];
  // This brings most of core/ with it, which a plain run does not need.
  const { formatJsonGoldens } = await import("../update/format/json-goldens.js");
  const warnings = await formatJsonGoldens(goldens);
  for (const { file } of goldens) run.onWrite(file);
  return warnings;
}

/** Writes the part of the plan that was chosen. The caller adds its own news, and prints the summary. */
export async function conclude(run: RecordedRun, plan: Plan, choice: Choice): Promise<Summary> {
  const { accepted, ...news } = choice;
  const outcome = await applyPlan(plan, accepted, (file) => run.onWrite(file));
  const goldens = outcome.done
    .filter(({ action }) => action === "create" || action === "replace")
    .map(({ file }) => file);
  const unformatted = await formatWritten(goldens, run);
  return {
    ...outcome,
    warnings: [
      ...run.warnings,
      ...valueWarnings(run.assertions, outcome.done),
      ...outcome.warnings,
      ...unformatted,
      ...warnOfIgnored(goldens, run.host.root),
    ],
    declined: proposalsOf(plan).filter((proposal) => !accepted.has(proposal)),
    ...news,
  };
}
