// The one end of an update, a review and `autogold fix`: chooses among a plan's proposals, writes those
// that were chosen, and gathers what there is to tell.
import { isStale, type AssertionRecord, type Problem } from "../../protocol/record.js";
import type { Summary } from "../terminal/summary.js";
import type { Terminal } from "../terminal/terminal.js";
import { warnOfIgnored } from "../update/git-ignored.js";
import type { SourceHost } from "../update/plan-sources.js";
import { applyPlan, proposalsOf, type Plan, type Proposal } from "../update/plan.js";

/** What a run has recorded, as far as writing it is concerned. */
export interface RecordedRun {
  readonly assertions: readonly AssertionRecord[];
  readonly warnings: readonly Problem[];
  readonly host: SourceHost;
  onWrite(file: string): void;
}

/** What the user has agreed to have written. */
export type Consent = "all" | "ask" | "none";

interface Choice {
  readonly accepted: ReadonlySet<Proposal>;
  readonly wasInterrupted?: boolean;
}

async function choose(
  proposals: readonly Proposal[],
  consent: Consent,
  terminal: Terminal,
): Promise<Choice> {
  if (consent === "ask") return (await import("../terminal/review.js")).review(proposals, terminal);
  return { accepted: new Set(consent === "all" ? proposals : []) };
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

/** Writes as much of the plan as the user agrees to. The caller adds its own news, and prints the summary. */
export async function conclude(
  run: RecordedRun,
  plan: Plan,
  consent: Consent,
  terminal: Terminal,
): Promise<Summary> {
  const proposals = proposalsOf(plan);
  const { accepted, wasInterrupted } = await choose(proposals, consent, terminal);
  const outcome = await applyPlan(plan, accepted, (file) => run.onWrite(file));
  const goldens = outcome.done
    .filter(({ action }) => action === "create" || action === "replace")
    .map(({ file }) => file);
  return {
    ...outcome,
    warnings: [
      ...run.warnings,
      ...valueWarnings(run.assertions, outcome.done),
      ...outcome.warnings,
      ...warnOfIgnored(goldens, run.host.root),
    ],
    declined: consent === "none" ? [] : proposals.filter((proposal) => !accepted.has(proposal)),
    wasInterrupted,
  };
}
