// Puts the proved edits of ordinary assertions, and the changes to our own snapshots, into one plan.
import { ascending, groupBy } from "../core/base/collect.js";
import { paint } from "../core/compare/report/line.js";
import { diffText } from "../core/compare/report/raw-diff.js";
import type { FinishedRun } from "../main/plugin/finish.js";
import { wantsColor } from "../main/terminal/terminal.js";
import { planGoldens } from "../main/update/plan-goldens.js";
import { planRewrites } from "../main/update/plan-rewrites.js";
import { editSources, type EditedSource, type SourceEdit } from "../main/update/plan-sources.js";
import type { Plan } from "../main/update/plan.js";
import type { SourceFile } from "../main/update/source-file.js";
import type { Problem } from "../protocol/record.js";
import { applySplices, overlap, type Splice } from "../syntax/splice.js";
import type { FixRounds } from "./fix-rounds.js";
import type { PlannedEdit } from "./planned-edits.js";

/** A diff of the lines from an assertion's own to those that its edit touches, which may be in a table above it. */
function reportOf(text: string, splices: readonly Splice[], offset: number): string {
  const from = text.lastIndexOf("\n", Math.min(offset, splices[0].start) - 1) + 1;
  const last = Math.max(offset, ...splices.map(({ end }) => end));
  const to = last + text.slice(last).search(/\r?\n|$/);
  const old = text.slice(from, to);
  const moved = splices.map((one) => ({ ...one, start: one.start - from, end: one.end - from }));
  const [before, after] = [old, applySplices(old, moved)].map((one) =>
    one.replaceAll("\r\n", "\n"),
  );
  return paint(diffText(before, after), wantsColor(), "edit");
}

function sourceEditOf({ record, splices }: PlannedEdit, { file, text }: SourceFile): SourceEdit {
  const { line, matcher, changes, doubt, taskId, offset = 0 } = record;
  return {
    splices,
    proposal: {
      action: "rewrite",
      file,
      line,
      title: doubt ? `${matcher}: this ${doubt}, which may hide a bug` : matcher,
      isDoubtful: doubt !== undefined,
      report: reportOf(text, splices, offset),
      changes,
      taskIds: [taskId],
    },
  };
}

const INSIDE_SNAPSHOT =
  "This expected value is part of a snapshot that has changed too. Change it by hand.";

/** A source file's edits, with those of its ordinary assertions added. */
function withEdits(
  edited: EditedSource,
  planned: PlannedEdit[],
  problems: Problem[],
): EditedSource {
  const { source } = edited;
  const taken = edited.edits.flatMap(({ splices }) => splices);
  const edits = [...edited.edits];
  for (const edit of planned) {
    if (!overlap(taken, edit.splices)) edits.push(sourceEditOf(edit, source));
    else problems.push({ file: source.file, line: edit.record.line, message: INSIDE_SNAPSHOT });
  }
  edits.sort((a, b) => a.splices[0].start - b.splices[0].start);
  return { ...edited, edits, withAll: undefined };
}

export async function planEdits(run: FinishedRun, rounds: FixRounds): Promise<Plan> {
  const { assertions, host } = run;
  const plan: Plan = { files: [], problems: [...run.problems] };
  const sites = assertions.filter((assertion) => assertion.type === "site");
  const goldens = assertions.filter((assertion) => assertion.type === "golden");
  const withSnapshots = await editSources(sites, host, plan.problems);
  const sources = new Map(withSnapshots.map((edited) => [edited.source.file, edited]));
  planGoldens(goldens, host.root, plan);
  const { proved, problems } = rounds.result(
    new Set(plan.problems.flatMap(({ taskIds = [] }) => taskIds)),
  );
  plan.problems.push(...problems);
  for (const [name, planned] of groupBy(proved, ({ record }) => record.file)) {
    const source = rounds.sources.read(name);
    const edited = sources.get(source.file) ?? {
      source,
      ran: { text: source.text, since: [] },
      project: rounds.projectOf(name),
      edits: [],
    };
    sources.set(source.file, withEdits(edited, planned, plan.problems));
  }
  plan.files.push(...(await planRewrites([...sources.values()], host)));
  plan.files.sort((a, b) => ascending(a.file, b.file));
  return plan;
}
