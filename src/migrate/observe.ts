// The first two steps of a migration: run the old snapshots, and run again those whose values may vary.
import { groupBy } from "../core/base/collect.js";
import { ObservedSuite } from "./observed-suite.js";
import { mayVary } from "./plan/merge-observations.js";
import { planMigration } from "./plan/plan-migration.js";
import { runStep, type MigrationContext } from "./steps.js";

const OLD_FAILS = "It does not pass as it is. Fix it or update its snapshots, then migrate again.";
const OLD_FLAKY = "It passed once, and then failed. Make it pass every time, then migrate again.";

export async function observe(context: MigrationContext): Promise<ObservedSuite> {
  const { filters, projects, isBeside } = context.request;
  let read: ObservedSuite | undefined;
  const first = await runStep(
    context,
    1,
    "Running the old snapshots",
    { mode: "observe", isBeside, select: { filters, projects } },
    (event) => {
      if (event.type === "selected" && event.survey)
        read = new ObservedSuite(event.survey, event.specs);
    },
  );
  const suite = read as ObservedSuite;
  suite.runs.push(...first.modules);
  for (const [file, failure] of first.failures) suite.noteFailure(file, failure, OLD_FAILS);
  const unsure = planMigration(suite.planInput()).conversions.flatMap(({ calls }) =>
    calls.filter(mayVary),
  );
  const runs = groupBy(first.modules, ({ file }) => file);
  // A file that two projects run has been seen twice already.
  const specs = [...new Set(unsure.map(({ run }) => run.file))].flatMap((file) => {
    const own = runs.get(file) ?? [];
    return own.filter(({ calls }) => calls.length > 0).length > 1
      ? []
      : own.map(({ project }) => ({ file, project }));
  });
  if (specs.length === 0) return suite;
  const second = await runStep(context, 2, "Looking for hidden parts that vary", {
    mode: "observe",
    isBeside,
    select: { specs },
  });
  suite.runs.push(...second.modules);
  for (const [file, failure] of second.failures) suite.noteFailure(file, failure, OLD_FLAKY);
  return suite;
}
