// What our two commands do alike: print their version, end on an error, and outlive a closed pipe.
import { createRequire } from "node:module";
import { UsageError } from "../protocol/flags.js";

/** A reader such as `head` may go before all is printed. The command then finishes its work in silence. */
function ignoreClosedPipe(error: NodeJS.ErrnoException): void {
  if (error.code !== "EPIPE") throw error;
}

/** Answers `--help` and `--version`, or runs the command. */
export async function runCommand(
  name: string,
  help: string,
  args: string[],
  command: (args: string[]) => Promise<void>,
): Promise<void> {
  for (const stream of [process.stdout, process.stderr]) stream.on("error", ignoreClosedPipe);
  const own = args.includes("--") ? args.slice(0, args.indexOf("--")) : args;
  if (own.includes("--help") || own.includes("-h")) return console.log(help);
  if (own.includes("--version") || own.includes("-v")) {
    return console.log(
      (createRequire(import.meta.url)("../package.json") as { version: string }).version,
    );
  }
  try {
    await command(args);
  } catch (error) {
    console.error(error instanceof UsageError ? `${name}: ${error.message}` : error);
    process.exit(1);
  }
}
