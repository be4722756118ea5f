import picocolors from "picocolors";
import { groupBy } from "../base/collect.js";
import { plural } from "../base/text.js";
import type { Problem } from "../record/record.js";
import { excerpt } from "../update/messages.js";
import { placeFrom, wantsColor } from "../vitest/terminal/terminal.js";
import type { Moved } from "./source/plan-migration.js";

export interface Report {
  readonly isDryRun: boolean;
  readonly migrated: { readonly file: string; readonly moved: readonly Moved[] }[];
  /** Single snapshots that stay as they were. */
  readonly left: Problem[];
  /** Whole files that stay as they were. */
  readonly failed: Problem[];
  readonly warnings: Problem[];
  lacksPlugin: boolean;
}

const ADD_PLUGIN = `Your Vitest config lacks the plugin. The tests pass without it, but --update needs it:
  import { autogold } from "vitest-autogold/plugin";
  export default defineConfig({ plugins: [autogold()] });`;

const place = placeFrom(process.cwd());

function migratedLines({ migrated, isDryRun }: Report): string[] {
  return migrated.flatMap(({ file, moved }) => {
    if (isDryRun) {
      return moved.map(({ line, kind }) => {
        const target = kind === "inline" ? "expect(want).equal(got)" : "expectFile(got)";
        return `  ${place({ file, line })} → ${target}`;
      });
    }
    const inline = moved.filter(({ kind }) => kind === "inline").length;
    const counts = [
      inline > 0 && `${inline} inline`,
      inline < moved.length && `${moved.length - inline} to goldens`,
    ];
    return `  ${place({ file })} (${counts.filter(Boolean).join(", ")})`;
  });
}

export function printReport(report: Report): void {
  const { isDryRun, migrated, failed, warnings } = report;
  const { bold, green, red, yellow } = picocolors.createColors(wantsColor());
  const section = (heading: string, lines: readonly string[] = []): void =>
    console.log(["", `${bold("autogold:")} ${heading}`, ...lines].join("\n"));
  const told = (problem: Problem): string =>
    `  ${place(problem)}\n    ${excerpt(problem.message).replaceAll("\n", "\n  ")}`;

  const count = migrated.reduce((sum, { moved }) => sum + moved.length, 0);
  const amount = `${plural(count, "snapshot")} in ${plural(migrated.length, "file")}`;
  if (count === 0) section(isDryRun ? "nothing would be migrated" : "nothing was migrated");
  else
    section(green(`${isDryRun ? "would migrate" : "migrated"} ${amount}`), migratedLines(report));

  // A helper's snapshot is met once for each test file that calls it.
  const left = [...new Map(report.left.map((one) => [place(one) + one.message, one])).values()];
  if (left.length > 0) {
    section(
      yellow(`${isDryRun ? "would leave" : "left"} ${plural(left.length, "snapshot")} to Vitest`),
      [...groupBy(left, ({ message }) => message).values()].flatMap((group) => [
        ...group.slice(0, -1).map((one) => `  ${place(one)}`),
        `  ${place(group[group.length - 1])}\n    ${group[0].message.replaceAll("\n", "\n    ")}`,
      ]),
    );
  }
  if (warnings.length > 0) section(yellow(plural(warnings.length, "warning")), warnings.map(told));
  if (failed.length > 0)
    section(red(`could not migrate ${plural(failed.length, "file")}`), failed.map(told));
  if (report.lacksPlugin && count > 0) section(ADD_PLUGIN);
  if (isDryRun) section("this was a dry run, so no file was changed");
}
