// `autogold fix`: its own flags, and those of Vitest's that choose which tests run.
import { createRequire } from "node:module";
import { fix } from "../fix/fix.js";
import type { FixMode } from "../fix/offer.js";
import { findVitest } from "../main/plugin/project-vitest.js";
import { readFlags, takeFlags, UsageError } from "../protocol/flags.js";
import { parseCommandLine, startArguments, unknownOption } from "../vitest-adapter/command-line.js";

const USAGE = "Usage: autogold fix [filters] [--yes | --dry-run] [--accept=ID,…] [Vitest's flags]";

/** Vitest's flags that ask for another kind of run. */
const NOT_FOR_FIX = ["update", "watch", "ui", "reporter", "coverage", "mergeReports", "standalone"];

function modeOf(args: readonly string[], ids: readonly string[]): FixMode {
  const isYes = args.includes("--yes") || args.includes("-y");
  const isDryRun = args.includes("--dry-run");
  if (isYes && isDryRun) throw new UsageError(`Give --yes or --dry-run, not both. ${USAGE}`);
  if (isYes || isDryRun) return isYes ? "yes" : "dry-run";
  if (ids.length > 0) return "accept";
  return process.stdin.isTTY && process.stdout.isTTY ? "ask" : "list";
}

/** The probe runs inside the tests and imports Vitest, which a copy in the cache of `npx` cannot do. */
function ensureInstalled(): void {
  try {
    createRequire(import.meta.url).resolve("vitest/package.json");
  } catch {
    throw new UsageError(
      "fix must be installed in the project, beside Vitest. Run: npm install --save-dev vitest-autogold",
    );
  }
}

export async function runFix(args: readonly string[]): Promise<void> {
  const [{ accept, ...others }, rest] = takeFlags(args);
  const { AUTOGOLD_ACCEPT } = process.env;
  const ids = accept ?? readFlags([], { AUTOGOLD_ACCEPT }).accept ?? [];
  const mode = modeOf(args, ids);
  const node = await findVitest().load();
  ensureInstalled();
  // After a `--` that a package manager passed on, the flags must still count.
  const theirs = rest.filter((arg) => !["--", "--yes", "-y", "--dry-run"].includes(arg));
  const parsed = parseCommandLine(node, ["run", ...theirs]);
  const refused =
    Object.keys(others).at(0)?.replace(/[A-Z]/g, "-$&").toLowerCase() ??
    unknownOption(node, parsed.options) ??
    NOT_FOR_FIX.find((name) => Reflect.get(parsed.options, name));
  if (refused !== undefined) throw new UsageError(`fix has no flag --${refused}. ${USAGE}`);
  const [filters, options] = startArguments(parsed, "", []);
  const code = await fix({ node, filters, options, mode, ids });
  // A test may have left a server open. What is queued for a pipe must be written first.
  await new Promise((flushed) => process.stdout.write("", flushed));
  process.exit(code);
}
