import type { Problem } from "../../protocol/record.js";
import type { Outcome, Proposal } from "../update/plan.js";
import { groupBy } from "../../core/base/collect.js";
import { plural } from "../../core/base/text.js";
import type { Terminal } from "./terminal.js";

/** All that the end of a run has to tell. */
export interface Summary extends Outcome {
  /** Unclaimed goldens that a test which did not pass may own. */
  readonly kept: readonly string[];
  /** Unused goldens that fail the run. */
  readonly unused: readonly string[];
  /** Changes that were rejected or left in a review. */
  readonly declined: number;
  /** The run fails because it changed something. */
  readonly failsOnUpdate: boolean;
}

const MAX_LISTED = 10;
const MAX_PROBLEMS = 20;

function capped(lines: readonly string[], limit: number, noun: string): string[] {
  const more = lines.length - limit;
  return more > 1 ? [...lines.slice(0, limit), `  … and ${plural(more, noun)}`] : [...lines];
}

function doneLines(done: readonly Proposal[], { colors, place }: Terminal): string[] {
  const byAction = groupBy(done, ({ action }) => action);
  const [rewritten, created, replaced, renamed, removed] = (
    ["rewrite", "create", "replace", "rename", "remove"] as const
  ).map((action) => byAction.get(action) ?? []);
  const sources = groupBy(rewritten, ({ file }) => file);
  const counts = [
    rewritten.length > 0 &&
      `${plural(rewritten.length, "inline value")} updated in ${plural(sources.size, "file")}`,
    created.length > 0 && `${plural(created.length, "golden")} created`,
    replaced.length > 0 && `${plural(replaced.length, "golden")} updated`,
    renamed.length > 0 && `${plural(renamed.length, "name")} changed in case`,
    removed.length > 0 && `${plural(removed.length, "unused golden")} removed`,
  ].filter(Boolean);
  const written = [
    ...Array.from(
      sources,
      ([file, sites]) =>
        `  updated ${place({ file })} ${colors.dim(`(${plural(sites.length, "value")})`)}`,
    ),
    ...created.map((proposal) => `  created ${place(proposal)}`),
    ...replaced.map((proposal) => `  updated ${place(proposal)}`),
  ];
  return [
    `${colors.bold("autogold:")} ${colors.green(counts.join(", "))}`,
    ...capped(written, MAX_LISTED, "more file"),
    ...removed.map((proposal) => `  removed ${place(proposal)}`),
  ];
}

export function hasFailed({ problems, unused, declined, failsOnUpdate }: Summary): boolean {
  return problems.length + unused.length + declined > 0 || failsOnUpdate;
}

/** Prints nothing after a run that changed nothing and met no problem. */
export function printSummary(summary: Summary, terminal: Terminal): void {
  const { done, kept, unused, declined, problems, warnings } = summary;
  const { bold, red, yellow } = terminal.colors;
  const name = bold("autogold:");
  const listed = (files: readonly string[], label: string): string[] =>
    files.map((file) => `  ${label} ${terminal.place({ file })}`);
  const told = (label: string) => (problem: Problem) =>
    `${name} ${label} ${terminal.place(problem)}\n  ${problem.message.replaceAll("\n", "\n  ")}`;

  const news = done.length > 0 ? doneLines(done, terminal) : [];
  if (kept.length > 0) {
    news.push(
      `${name} kept ${plural(kept.length, "unclaimed golden")} of tests that did not run to a pass (skipped, failed, filtered, or in another shard or project)`,
      ...capped(listed(kept, "kept"), MAX_LISTED / 2, "more file"),
    );
  }
  if (news.length > 0) terminal.log(`${news.join("\n")}\n`);

  const errors = [
    ...capped(
      [...new Set(warnings.map(told(yellow("warning about"))))],
      MAX_PROBLEMS,
      "more warning",
    ),
    ...capped(problems.map(told(red("could not update"))), MAX_PROBLEMS, "more problem"),
  ];
  if (unused.length > 0) {
    errors.push(
      `${name} ${red(plural(unused.length, "unused golden"))}. To remove what no test uses, run: vitest run -- --clean`,
      ...listed(unused, "unused"),
    );
  }
  if (declined > 0)
    errors.push(
      `${name} ${red(`${plural(declined, "change")} rejected or left`)}, so the run fails.`,
    );
  if (summary.failsOnUpdate)
    errors.push(
      `${name} ${red("files changed")}, so --fail-on-update fails the run. Review and commit them.`,
    );
  if (errors.length > 0) terminal.error(`${errors.join("\n")}\n`);
}
