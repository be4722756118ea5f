// The `autogold` command: its help, and the choice of a subcommand.
import { flagHelp } from "../protocol/flags.js";
import { runCommand } from "./command.js";
import { readRequest } from "./migrate.js";
import { run } from "./run.js";

const FLAG_LINES = [
  ...flagHelp(),
  ["-h, --help", "Show this text"],
  ["-v, --version", "Show the version"],
].map(([usage, help]) => `  ${usage.padEnd(20)}${help}`);

const HELP = `Usage: autogold [run | watch | related] [filters] [flags]
       autogold fix [filters] [--yes | --dry-run] [--accept=ID,…]
       autogold migrate [files] [--dry-run] [--beside]

Runs the project's Vitest with the vitest-autogold plugin. These flags and
Vitest's own (see vitest --help) may come in any order.

${FLAG_LINES.join("\n")}

Each flag is also a variable: AUTOGOLD_UPDATE=1, AUTOGOLD_FAIL_ON_UNUSED=1.

autogold fix runs any Vitest suite, and offers an edit for each failing toBe,
toEqual and the like. It also takes Vitest's flags, such as -t and --project.

  -y, --yes           Write the edits without asking
  --accept=ID,…       Write those with these ids, doubtful ones too
  --dry-run           Print them as a diff, and change nothing

autogold migrate converts Vitest's snapshots in the test files that pass, and
lists those that it leaves. It also takes Vitest's --project, --config
and --root.

  --dry-run           Show the plan, and change nothing
  --beside            Keep each test file's goldens in a folder next to it

To see how snapshots have changed in Git, run autogold-diff.`;

async function dispatch(args: string[]): Promise<void> {
  // Migration is imported only when it is asked for, because ts-morph is slow to load.
  if (args[0] === "migrate")
    return (await import("../migrate/migrate.js")).migrate(readRequest(args.slice(1)));
  if (args[0] === "fix") return (await import("./fix.js")).runFix(args.slice(1));
  await run(args);
}

export const main = (args: string[]): Promise<void> => runCommand("autogold", HELP, args, dispatch);
