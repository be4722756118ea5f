import { parseArgs } from "node:util";
import { messageOf } from "../core/base/text.js";
import type { MigrateRequest } from "../migrate/steps.js";
import { UsageError } from "../protocol/flags.js";

export function readRequest(args: readonly string[]): MigrateRequest {
  try {
    const { values, positionals } = parseArgs({
      // After a `--` that a package manager passed on, --dry-run must still count.
      args: args.filter((arg) => arg !== "--"),
      allowPositionals: true,
      options: {
        "dry-run": { type: "boolean" },
        beside: { type: "boolean" },
        config: { type: "string", short: "c" },
        root: { type: "string", short: "r" },
        project: { type: "string", multiple: true },
      },
    });
    const {
      "dry-run": isDryRun = false,
      beside: isBeside = false,
      project: projects = [],
      ...location
    } = values;
    return { filters: positionals, projects, isDryRun, isBeside, location };
  } catch (error) {
    const [problem] = messageOf(error).split(/\.\s/);
    throw new UsageError(
      `${problem}. Usage: autogold migrate [files] [--dry-run] [--beside] [--project <name>] [--config <file>] [--root <folder>]`,
    );
  }
}
