// `autogold run`, `watch` and `related`: Vitest's command, with the plugin and our flags added.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { quoted } from "../core/base/text.js";
import { autogold } from "../main/plugin/plugin.js";
import { findVitest } from "../main/plugin/project-vitest.js";
import { misspelledFlags, picksChanges, takeFlags, UsageError } from "../protocol/flags.js";
import { parseCommandLine, startArguments, unknownOption } from "../vitest-adapter/command-line.js";

const REPORTER = fileURLToPath(new URL("./reporter.js", import.meta.url));

/** Subcommands of Vitest's that run no tests, and so need nothing of ours. */
const NO_TEST_RUN = /^(?:list|bench|init|complete|doctor)$/;

/** Runs the project's Vitest with the plugin added. Our flags and Vitest's may come in any order. */
export async function run(args: readonly string[]): Promise<void> {
  const vitest = findVitest();
  if (NO_TEST_RUN.test(args[0] ?? "")) {
    process.exitCode =
      spawnSync(process.execPath, [vitest.bin, ...args], { stdio: "inherit" }).status ?? 1;
    return;
  }
  const end = args.includes("--") ? args.indexOf("--") : args.length;
  const [flags, rest, taken] = takeFlags(args.slice(0, end));
  const [misspelled] = misspelledFlags(rest);
  if (misspelled) throw new UsageError(misspelled);
  const node = await vitest.load();
  const parsed = parseCommandLine(node, rest);
  const unknown = unknownOption(node, parsed.options);
  if (unknown !== undefined) {
    throw new UsageError(
      `Neither autogold nor Vitest has a flag ${quoted(`--${unknown}`)}. See autogold --help and vitest --help.`,
    );
  }
  const [filters, options] = startArguments(parsed, REPORTER, [...taken, ...args.slice(end + 1)]);
  // At a terminal Vitest would start watching, and a review does not work in watch mode.
  if (picksChanges(flags) && !options.watch) options.run = true;
  const instance = await node.startVitest("test", filters, options, { plugins: [autogold()] });
  if (!instance.shouldKeepServer()) await instance.exit();
}
