import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import type * as VitestNode from "vitest/node";
import { quoted } from "../value/text.js";
import { takeFlags, UsageError } from "../vitest/flags.js";
import { autogold } from "../vitest/plugin.js";
import { findVitest } from "./project-vitest.js";

const REPORTER = fileURLToPath(new URL("./reporter.js", import.meta.url));

const camelCase = (name: string): string =>
  name.replace(/-([a-z])/g, (_, letter: string) => letter.toUpperCase());

/** Vitest's own command rejects unknown flags, but its parser alone does not. Its help lists them. */
function rejectUnknown({ parseCLI }: typeof VitestNode, options: object): void {
  let help = "";
  const { log, info } = console;
  console.log = console.info = (text: string): void => void (help += text);
  try {
    parseCLI(["vitest", "--help", "--expand-help"]);
  } finally {
    Object.assign(console, { log, info });
  }
  const known = new Set(
    Array.from(help.matchAll(/(?<=[\s,])--?(?:no-)?([a-z][\w-]*)/gi), ([, name]) =>
      camelCase(name),
    ),
  );
  const unknown = Object.keys(options).find(
    (name) => name !== "--" && name !== "related" && !known.has(name),
  );
  if (unknown !== undefined && known.has("watch")) {
    throw new UsageError(
      `Neither autogold nor Vitest has a flag ${quoted(`--${unknown}`)}. See autogold --help and vitest --help.`,
    );
  }
}

/** Runs the project's Vitest with the plugin added. Our flags and Vitest's may come in any order. */
export async function run(args: readonly string[]): Promise<void> {
  const vitest = findVitest();
  if (/^(?:list|bench|init|complete)$/.test(args[0] ?? "")) {
    process.exitCode =
      spawnSync(process.execPath, [vitest.bin, ...args], { stdio: "inherit" }).status ?? 1;
    return;
  }
  const end = args.includes("--") ? args.indexOf("--") : args.length;
  // Vitest also takes the mode as a word of its own.
  const own = args
    .slice(0, end)
    .join("\0")
    .replace(/(?<=^|\0)(?:--update|-u)\0(all|new|none)(?=\0|$)/g, "--update=$1")
    .split("\0")
    .filter(Boolean);
  const [flags, rest] = takeFlags(own);
  const node = await vitest.load();
  const { filter, options } = node.parseCLI(["vitest", ...rest]);
  rejectUnknown(node, options);

  // What Vitest's command does between its parser and its API.
  const { exclude, reporter, ...parsed } = options as typeof options & {
    reporter?: string | string[];
  };
  const instance = await node.startVitest(
    "test",
    filter,
    {
      ...parsed,
      ...(exclude && { cliExclude: [exclude].flat() }),
      ...(filter.some((text) => text.includes(":")) && { includeTaskLocation: true }),
      ...(parsed.typecheck?.only && { typecheck: { enabled: true, ...parsed.typecheck } }),
      ...(reporter && { reporter: [reporter, REPORTER].flat() }),
      ...(flags.review && !parsed.watch && { run: true }),
      "--": [...own.filter((arg) => !rest.includes(arg)), ...args.slice(end + 1)],
    } as VitestNode.CliOptions,
    { plugins: [autogold()] },
  );
  if (!instance.shouldKeepServer()) await instance.exit();
}
