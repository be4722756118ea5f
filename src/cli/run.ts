import { spawnSync } from "node:child_process";
import { posix } from "node:path";
import { fileURLToPath } from "node:url";
import type * as VitestNode from "vitest/node";
import { quoted } from "../core/base/text.js";
import { takeFlags, UsageError } from "../protocol/flags.js";
import { autogold } from "../main/plugin/plugin.js";
import { findVitest } from "../main/plugin/project-vitest.js";

const REPORTER = fileURLToPath(new URL("./reporter.js", import.meta.url));

const COMMAND = /^(?:run|watch|dev|related)$/;
const NO_TEST_RUN = /^(?:list|bench|init|complete|doctor)$/;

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

/** Vitest's command finds its subcommand after flags too, but its parser heeds only a leading one. */
function commandFirst({ parseCLI }: typeof VitestNode, args: readonly string[]): string[] {
  const parsed = (words: readonly string[]): string =>
    JSON.stringify(parseCLI(["vitest", ...words]));
  // The parser drops the subcommand, which tells it from a filter or a value with the same text.
  const at = args[0]?.startsWith("-")
    ? args.findIndex((arg, i) => COMMAND.test(arg) && parsed(args) === parsed(args.toSpliced(i, 1)))
    : -1;
  return at < 0 ? [...args] : [args[at], ...args.toSpliced(at, 1)];
}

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
  const node = await vitest.load();
  const { filter, options } = node.parseCLI(["vitest", ...commandFirst(node, rest)]);
  rejectUnknown(node, options);

  // What Vitest's command does between its parser and its API.
  const { exclude, reporter, ...parsed } = options as typeof options & {
    reporter?: string | string[];
  };
  const instance = await node.startVitest(
    "test",
    filter.map((path) => posix.normalize(path.replaceAll("\\", "/"))),
    {
      ...parsed,
      ...(exclude && { cliExclude: [exclude].flat() }),
      ...(filter.some((text) => text.includes(":")) && { includeTaskLocation: true }),
      ...(parsed.typecheck?.only && { typecheck: { enabled: true, ...parsed.typecheck } }),
      ...(reporter && { reporter: [reporter, REPORTER].flat() }),
      ...(flags.review && !parsed.watch && { run: true }),
      ...((parsed.clearCache || parsed.listTags) && { run: true }),
      "--": [...taken, ...args.slice(end + 1)],
    } as VitestNode.CliOptions,
    { plugins: [autogold()] },
  );
  if (!instance.shouldKeepServer()) await instance.exit();
}
