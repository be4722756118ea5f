// The `autogold-diff` command: its help and its arguments.
import { parseArgs } from "node:util";
import { messageOf, quoted } from "../core/base/text.js";
import { compareSides } from "../diff/compare.js";
import { resolveSides } from "../diff/git.js";
import { REPORTS } from "../diff/report.js";
import { UsageError } from "../protocol/flags.js";
import { runCommand } from "./command.js";

const USAGE = "Usage: autogold-diff [revision | a..b | a...b] [flags] [-- paths]";

const HELP = `${USAGE}

Shows in groups how snapshots have changed in Git: goldens, inline values, and
Vitest's own snapshots. It runs no test and no config, and writes nothing.

  autogold-diff                From HEAD to the working tree, with new files
  autogold-diff main           From main to the working tree
  autogold-diff HEAD~1..HEAD   What the last commit changed
  autogold-diff main...HEAD    What this branch changed since it left main

  --format=FORMAT     text, markdown or json
  --all               Cut nothing, and list every place
  -h, --help          Show this text
  -v, --version       Show the version`;

function parseOwn(args: string[]): { format: string; all: boolean; revisions: string[] } {
  try {
    const { values, positionals } = parseArgs({
      args,
      allowPositionals: true,
      options: {
        format: { type: "string", default: "text" },
        all: { type: "boolean", default: false },
      },
    });
    return { ...values, revisions: positionals };
  } catch (error) {
    throw new UsageError(`${messageOf(error).split(/\.\s/)[0]}. ${USAGE}`);
  }
}

async function runDiff(args: string[]): Promise<void> {
  const end = args.includes("--") ? args.indexOf("--") : args.length;
  const { format, all, revisions } = parseOwn(args.slice(0, end));
  const paths = args.slice(end + 1);
  const report = REPORTS.get(format);
  if (!report)
    throw new UsageError(`--format takes text, markdown or json, but got ${quoted(format)}.`);
  if (revisions.length > 1)
    throw new UsageError(`Give one revision or one range, and any paths after --. ${USAGE}`);
  // As a path, a misplaced flag would match nothing, and the answer would be "no changes".
  const flag = paths.find((path) => path.startsWith("--"));
  if (flag) throw new UsageError(`${quoted(flag)} comes after --, where only paths go. ${USAGE}`);
  console.log(report(await compareSides(resolveSides(revisions.at(0)), paths), all));
}

export const main = (args: string[]): Promise<void> =>
  runCommand("autogold-diff", HELP, args, runDiff);
