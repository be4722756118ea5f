import picocolors from "picocolors";
import { groupBy } from "../core/base/collect.js";
import { plural } from "../core/base/text.js";
import type { Problem } from "../protocol/record.js";
import { excerpt } from "../protocol/conflict-message.js";
import { problemText } from "../main/terminal/summary.js";
import { placeFrom, wantsColor } from "../main/terminal/terminal.js";
import { ObservedSuite, readIfThere } from "./observed-suite.js";
import type { PlannedConversion } from "./plan/goldens.js";
import type { MigrationPlan } from "./plan/plan-migration.js";
import { fileOfSite } from "./plan/plan-input.js";
import { keysOf } from "./source/snap-file.js";

export interface MigrationReport {
  readonly isDryRun: boolean;
  readonly suite: ObservedSuite;
  readonly migration: MigrationPlan;
  readonly warnings: readonly Problem[];
  readonly plugin: "there" | "added" | "missing";
}

const ADD_PLUGIN = `Your Vitest config lacks the plugin. The tests pass without it, but --update needs it:
  import { autogold } from "vitest-autogold/plugin";
  export default defineConfig({ plugins: [autogold()] });`;

const place = placeFrom(process.cwd());
const { bold, green, red, yellow } = picocolors.createColors(wantsColor());

function section(heading: string, lines: readonly string[] = []): void {
  console.log(["", `${bold("autogold:")} ${heading}`, ...lines].join("\n"));
}

const indentedProblem = (problem: Problem): string =>
  `  ${problemText({ ...problem, message: excerpt(problem.message) }, place).replace("\n", "\n  ")}`;

export function printWarnings(warnings: readonly Problem[]): void {
  if (warnings.length > 0)
    section(yellow(plural(warnings.length, "warning")), warnings.map(indentedProblem));
}

function movedLines(
  file: string,
  conversions: readonly PlannedConversion[],
  isDryRun: boolean,
): string[] {
  if (isDryRun) {
    return conversions.map(
      ({ site: { line }, conversion: { want } }) =>
        `  ${place({ file, line })} → ${want ? "expect(want).equal(got)" : "expectFile(got)"}`,
    );
  }
  const inline = conversions.filter(({ conversion }) => conversion.want).length;
  const counts = [
    inline > 0 && `${inline} inline`,
    inline < conversions.length && `${conversions.length - inline} to goldens`,
  ];
  return [`  ${place({ file })} (${counts.filter(Boolean).join(", ")})`];
}

/** What a reader of the diff might wonder at. */
function remarks({
  migration: { conversions, left },
  suite,
  isDryRun,
}: MigrationReport): Problem[] {
  if (isDryRun) return [];
  const calls = conversions.flatMap((planned) => planned.calls);
  const reprinted = new Set(
    calls.flatMap(({ ownFile, isString }) => (ownFile && !isString ? ownFile : [])),
  );
  const unfinished = new Set([
    ...suite.failed.keys(),
    ...left.flatMap(({ file }) => [file, ...suite.importersOf(file)]),
  ]);
  const snapFiles = new Set(
    calls.filter(({ run }) => !unfinished.has(run.file)).map(({ snapFile }) => snapFile),
  );
  return [
    ...Array.from(reprinted, (file) => ({
      file,
      message: "It held Vitest's printing of a value, and now holds that value as source.",
    })),
    ...[...snapFiles]
      .filter((file) => keysOf(readIfThere(file)).length > 0)
      .map((file) => ({
        file,
        message:
          "No test of this run used the entries that are left here. If no other does, remove the file.",
      })),
  ];
}

export function printReport(report: MigrationReport): void {
  const {
    isDryRun,
    suite,
    migration: { conversions, left, goldens },
  } = report;
  const byFile = [...groupBy(conversions, ({ site }) => fileOfSite(site))];
  const stored = goldens.size > 0 ? `, with ${plural(goldens.size, "golden")}` : "";
  const amount = `${plural(conversions.length, "snapshot")} in ${plural(byFile.length, "file")}${stored}`;
  if (conversions.length === 0)
    section(isDryRun ? "nothing would be migrated" : "nothing was migrated");
  else
    section(
      green(`${isDryRun ? "would migrate" : "migrated"} ${amount}`),
      byFile.flatMap(([file, own]) => movedLines(file, own, isDryRun)),
    );

  if (left.length > 0) {
    section(
      yellow(`${isDryRun ? "would leave" : "left"} ${plural(left.length, "snapshot")} to Vitest`),
      [...groupBy(left, ({ message }) => message)].flatMap(([message, group]) => [
        ...group.map((one) => `  ${place(one)}`),
        `    ${message.replaceAll("\n", "\n    ")}`,
      ]),
    );
  }
  printWarnings([...report.warnings, ...remarks(report)]);
  const failed = [...new Set(suite.failed.values())];
  if (failed.length > 0)
    section(
      red(`could not migrate ${plural(failed.length, "file")}`),
      [...groupBy(failed, ({ message }) => message).values()].flatMap((group) =>
        group.map((one, i) => (i < group.length - 1 ? `  ${place(one)}` : indentedProblem(one))),
      ),
    );
  if (report.plugin === "added")
    section(`added the plugin to ${place({ file: suite.survey.configFile ?? "" })}`);
  if (report.plugin === "missing") section(ADD_PLUGIN);
  const count = left.length + suite.countFailedSites();
  const verb = isDryRun ? "would be" : count > 1 ? "are" : "is";
  const ending = isDryRun ? ". This was a dry run, so no file was changed" : "";
  section(
    `${count === 0 ? "no Vitest snapshot" : plural(count, "Vitest snapshot")} ${verb} left${ending}`,
  );
}
