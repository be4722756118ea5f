// What the `vitest` command does and Vitest's API does not, for the `autogold` command to do the same.
import { posix } from "node:path";
import type * as VitestNode from "vitest/node";

type Parser = Pick<typeof VitestNode, "parseCLI">;

const SUBCOMMAND = /^(?:run|watch|dev|related)$/;

const camelCase = (name: string): string =>
  name.replace(/-([a-z])/g, (_, letter: string) => letter.toUpperCase());

/**
 * The name of the first parsed option that Vitest does not have. Vitest's command rejects such a flag,
 * but `parseCLI` does not, and the only list of the flags is the help text that it prints.
 */
export function unknownOption({ parseCLI }: Parser, options: object): string | undefined {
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
  // If the help text could not be read, accept every flag rather than none.
  if (!known.has("watch")) return undefined;
  return Object.keys(options).find(
    (name) => name !== "--" && name !== "related" && !known.has(name),
  );
}

/** Vitest's command finds its subcommand after flags too, but `parseCLI` only notices one that comes first. */
function moveSubcommandFirst({ parseCLI }: Parser, args: readonly string[]): string[] {
  const parsed = (words: readonly string[]): string =>
    JSON.stringify(parseCLI(["vitest", ...words]));
  // Removing the subcommand does not change what is parsed. Removing a filter or a value with the same text does.
  const isSubcommand = (arg: string, i: number): boolean =>
    SUBCOMMAND.test(arg) && parsed(args) === parsed(args.toSpliced(i, 1));
  const at = args[0]?.startsWith("-") ? args.findIndex(isSubcommand) : -1;
  return at < 0 ? [...args] : [args[at], ...args.toSpliced(at, 1)];
}

export const parseCommandLine = (
  parser: Parser,
  args: readonly string[],
): ReturnType<Parser["parseCLI"]> =>
  parser.parseCLI(["vitest", ...moveSubcommandFirst(parser, args)]);

/**
 * Turns a parsed command line into the filters and options of `startVitest`.
 *
 * @param ownReporter A module to add to the list of `--reporter`, which replaces the config's reporters.
 * @param afterDashes The arguments that plugins will find as those after `--`.
 */
export function startArguments(
  { filter, options }: ReturnType<Parser["parseCLI"]>,
  ownReporter: string,
  afterDashes: readonly string[],
): [filters: string[], options: VitestNode.CliOptions] {
  const { exclude, reporter, ...parsed } = options as typeof options & {
    reporter?: string | string[];
  };
  return [
    filter.map((path) => posix.normalize(path.replaceAll("\\", "/"))),
    {
      ...parsed,
      ...(exclude && { cliExclude: [exclude].flat() }),
      ...(filter.some((text) => text.includes(":")) && { includeTaskLocation: true }),
      ...(parsed.typecheck?.only && { typecheck: { enabled: true, ...parsed.typecheck } }),
      ...(reporter && { reporter: [reporter, ownReporter].flat() }),
      ...((parsed.clearCache || parsed.listTags) && { run: true }),
      "--": afterDashes,
    } as VitestNode.CliOptions,
  ];
}
