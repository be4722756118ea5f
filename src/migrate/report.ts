// Prints what a migration did, or would do, and what it leaves to the user.
import picocolors from "picocolors";
import { groupBy } from "../core/base/collect.js";
import { plural } from "../core/base/text.js";
import type { Problem } from "../protocol/record.js";
import { excerpt } from "../protocol/conflict-message.js";
import { problemText } from "../main/terminal/summary.js";
import { wantsColor } from "../main/terminal/terminal.js";
import type { ConfigEdit } from "./config-edits.js";
import { configToAdvise, LINT_ASSERTIONS, LINT_SETTING } from "./lint-advice.js";
import { describePlace as place, readIfThere, type ObservedSuite } from "./observed-suite.js";
import type { PlannedConversion } from "./plan/goldens.js";
import type { MigrationPlan } from "./plan/plan-migration.js";
import { fileOfSite } from "./plan/plan-input.js";
import { keysOf } from "./source/snap-file.js";

export interface MigrationReport {
  readonly isDryRun: boolean;
  readonly suite: ObservedSuite;
  readonly migration: MigrationPlan;
  readonly warnings: readonly Problem[];
  /** The files that give the user's serializers to our assertions. */
  readonly serializerFiles: readonly string[];
  readonly configEdit?: ConfigEdit;
  /** The config needs the plugin, and could not be given it. */
  readonly lacksPlugin: boolean;
}

const ADD_PLUGIN = `Your Vitest config lacks the plugin. The tests pass without it, but --update needs it:
  import { autogold } from "vitest-autogold/plugin";
  export default defineConfig({ plugins: [autogold()] });`;

const MAX_LINES_SHOWN = 5;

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

function convertedLine(file: string, conversions: readonly PlannedConversion[]): string {
  const inline = conversions.filter(({ conversion }) => conversion.want).length;
  const counts = [
    inline > 0 && `${inline} inline`,
    inline < conversions.length && `${conversions.length - inline} to goldens`,
  ];
  return `  ${place({ file })} (${counts.filter(Boolean).join(", ")})`;
}

/** The places in one file, on one line: `a.test.ts:3, 9, 12 and 24 more`. */
function foldedPlaces([first, ...others]: readonly Problem[]): string {
  const shown = others.slice(0, MAX_LINES_SHOWN - 1).flatMap(({ line }) => line ?? []);
  const more = others.length - shown.length;
  return `  ${[place(first), ...shown].join(", ")}${more > 0 ? ` and ${more} more` : ""}`;
}

/** Each reason once, below a line for each file that has it. */
export const leftLines = (left: readonly Problem[]): string[] =>
  [...groupBy(left, ({ message }) => message)].flatMap(([message, group]) => [
    ...Array.from(groupBy(group, ({ file }) => file).values(), foldedPlaces),
    `    ${message.replaceAll("\n", "\n    ")}`,
  ]);

/** What was done to the project beyond its tests, and what the user still has to do. */
function printSetup({
  isDryRun,
  suite,
  migration,
  configEdit,
  lacksPlugin,
  serializerFiles,
}: MigrationReport): void {
  const added = isDryRun ? "would add" : "added";
  const files = serializerFiles.map((file) => place({ file }));
  if (files.length > 0)
    section(
      `${added} a rule serializer(…) for each snapshot serializer that is used`,
      files.map((file) => `  ${file}`),
    );
  if (configEdit) {
    const what = suite.survey.hasRootPlugin ? "beside: true" : "the plugin";
    section(
      `${added} ${what} to ${suite.survey.configFile ? "" : "a new "}${place({ file: configEdit.file })}`,
    );
  }
  if (lacksPlugin) section(ADD_PLUGIN);
  const lintConfig = migration.conversions.length > 0 && configToAdvise(suite.survey.root);
  if (lintConfig)
    section(
      yellow("@vitest/eslint-plugin skips the assertions of a file that imports our expect"),
      [
        `  To keep its rules on, add this to ${place({ file: lintConfig })}:`,
        `    ${LINT_SETTING}`,
        "  If you use its rule expect-expect, add to that rule's options:",
        `    ${LINT_ASSERTIONS}`,
      ],
    );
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
      byFile.map(([file, own]) => convertedLine(file, own)),
    );

  if (left.length > 0) {
    section(
      yellow(`${isDryRun ? "would leave" : "left"} ${plural(left.length, "snapshot")} to Vitest`),
      leftLines(left),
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
  printSetup(report);
  const count = left.length + suite.countFailedSites();
  const verb = isDryRun ? "would be" : count > 1 ? "are" : "is";
  const ending = isDryRun ? ". This was a dry run, so no file was changed" : "";
  section(
    `${count === 0 ? "no Vitest snapshot" : plural(count, "Vitest snapshot")} ${verb} left${suite.survey.isWhole ? "" : " in the files that were selected"}${ending}`,
  );
}
