// Asks Git which files differ between two sides, and for their bytes. Git is run without a shell, and only
// by commands that write nothing and call no diff driver. A revision reaches them as a commit's hash.
import { spawnSync } from "node:child_process";
import { lstatSync, readFileSync, readlinkSync } from "node:fs";
import { join } from "node:path";
import { messageOf, quoted, visible } from "../core/base/text.js";
import { UsageError } from "../protocol/flags.js";

/** What is compared. */
export interface Sides {
  /** The top of the repository, at which all paths start. */
  readonly root: string;
  readonly before: string;
  /** `undefined` for the working tree. */
  readonly after: string | undefined;
}

/** One version of a file: an object of Git's, or a path in the working tree. */
export type FileVersion = { readonly object: string } | { readonly path: string };

/** A file that may have changed. A side that lacks it has no version. */
export interface ChangedFile {
  readonly path: string;
  readonly before?: FileVersion;
  readonly after?: FileVersion;
}

function tryGit(args: readonly string[], input?: string): { output?: Buffer; error: string } {
  const { error, status, stdout, stderr } = spawnSync("git", args, { input, maxBuffer: Infinity });
  if (error && "code" in error && error.code === "ENOENT")
    throw new UsageError("Git is not installed, or is not on the PATH.");
  if (status === 0) return { output: stdout, error: "" };
  return { error: visible(String(stderr ?? "").trim() || messageOf(error ?? "")) };
}

function git(args: readonly string[], input?: string): Buffer {
  const { output, error } = tryGit(args, input);
  if (!output) throw new UsageError(`Git could not compare: ${error.replace(/^fatal: /, "")}`);
  return output;
}

const lineOf = (output: Buffer | undefined): string | undefined =>
  output?.toString().replace(/\n$/, "");

const fieldsOf = (output: Buffer | undefined): string[] =>
  output?.toString().split("\0").slice(0, -1) ?? [];

function lacksHistory(problem: string, remedy: string): UsageError {
  const isShallow = lineOf(git(["rev-parse", "--is-shallow-repository"])) === "true";
  const deepen =
    "This is a shallow clone, which may lack it. Run git fetch --unshallow, or give actions/checkout a greater fetch-depth (0 for all branches).";
  return new UsageError(`${problem} ${isShallow ? deepen : remedy}`);
}

function findCommit(revision: string): string | undefined {
  if (revision.startsWith("-")) return undefined;
  const hash = lineOf(tryGit(["rev-parse", "--verify", "--quiet", `${revision}^{commit}`]).output);
  return /^[\da-f]+$/.test(hash ?? "") ? hash : undefined;
}

function commitOf(revision: string): string {
  const hash = findCommit(revision || "HEAD");
  if (hash) return hash;
  throw lacksHistory(
    `Git knows no revision ${quoted(revision || "HEAD")}.`,
    "Check its name, or fetch it. A path goes after --.",
  );
}

/** @param range As `git diff` takes it: a revision, `a..b` or `a...b`. */
export function resolveSides(range: string | undefined): Sides {
  const root = lineOf(git(["rev-parse", "--show-toplevel"])) ?? "";
  if (range === undefined) {
    // Before the first commit, all is new.
    const emptyTree = (): string => lineOf(git(["hash-object", "-t", "tree", "--stdin"], "")) ?? "";
    return { root, before: findCommit("HEAD") ?? emptyTree(), after: undefined };
  }
  const match = /^(.*?)(\.{2,3})(.*)$/s.exec(range);
  if (!match) return { root, before: commitOf(range), after: undefined };
  const [, from, dots, to] = match;
  const [before, after] = [commitOf(from), commitOf(to)];
  if (dots === "..") return { root, before, after };
  const base = lineOf(tryGit(["merge-base", before, after]).output);
  if (base) return { root, before: base, after };
  throw lacksHistory(
    `The two sides of ${quoted(range)} have no common ancestor.`,
    "To compare them directly, use two dots.",
  );
}

const [ABSENT, SUBMODULE] = ["000000", "160000"];

/** In the working tree, this includes new files, and may include some that were only touched. */
export function changedFiles({ before, after }: Sides, paths: readonly string[]): ChangedFile[] {
  const pathspec = ["--", ...(paths.length > 0 ? paths : [":/"])];
  const compare = after ? ["diff-tree", "-r", before, after] : ["diff-index", before];
  const fields = fieldsOf(git([...compare, "--raw", "-z", "--no-renames", ...pathspec]));
  const files = new Map<string, ChangedFile>();
  for (let i = 0; i < fields.length; i += 2) {
    const [oldMode, newMode, oldObject, newObject] = fields[i].slice(1).split(" ");
    const path = fields[i + 1];
    const isFile = (mode: string): boolean => mode !== ABSENT && mode !== SUBMODULE;
    files.set(path, {
      path,
      before: isFile(oldMode) ? { object: oldObject } : undefined,
      after: !isFile(newMode) ? undefined : after ? { object: newObject } : { path },
    });
  }
  const listNew = ["ls-files", "--others", "--exclude-standard", "--full-name", "-z", ...pathspec];
  for (const path of after ? [] : fieldsOf(git(listNew))) {
    // A name that ends in a slash is another repository.
    if (!/(?:^|\/)node_modules\/|\/$/.test(path))
      files.set(path, { path, before: files.get(path)?.before, after: { path } });
  }
  return [...files.values()];
}

/** The JavaScript and TypeScript files of the later side that hold any of these words. */
export function sourcesWith({ root, after }: Sides, words: readonly string[]): ChangedFile[] {
  const search = ["-C", root, "grep", "--no-color", "-l", "-z", "-F"];
  const pathspec = ["--", "*.*[jt]s", "*.[jt]sx", ":!*node_modules/*"];
  const patterns = words.flatMap((word) => ["-e", word]);
  return fieldsOf(tryGit([...search, ...patterns, after ?? "--untracked", ...pathspec]).output)
    .filter((name) => !name.includes("\n"))
    .map((name) =>
      after
        ? { path: name.slice(after.length + 1), after: { object: name } }
        : { path: name, after: { path: name } },
    );
}

/** A link is read as Git stores it. Following it could put any file of this machine into a report. */
function readFromDisk(file: string): Buffer | Error {
  try {
    return lstatSync(file).isSymbolicLink() ? readlinkSync(file, "buffer") : readFileSync(file);
  } catch (error) {
    return error as Error;
  }
}

/** The bytes of each version of these files, or what kept it from being read. */
export function readVersions(
  { root }: Sides,
  files: readonly ChangedFile[],
): Map<FileVersion, Buffer | Error> {
  const versions = files.flatMap(({ before, after }) => [before ?? [], after ?? []].flat());
  const objects = versions.flatMap((version) => ("object" in version ? `${version.object}\n` : []));
  const output =
    objects.length > 0 ? git(["cat-file", "--batch", "--buffer"], objects.join("")) : Buffer.of();
  let position = 0;
  function nextObject(): Buffer | Error {
    const start = output.indexOf("\n", position) + 1;
    const size = / (\d+)\n$/.exec(output.toString("latin1", position, start))?.[1];
    position = size === undefined ? start : start + Number(size) + 1;
    return size === undefined
      ? new Error("this clone lacks its content")
      : output.subarray(start, position - 1);
  }
  return new Map(
    versions.map((version) => [
      version,
      "object" in version ? nextObject() : readFromDisk(join(root, version.path)),
    ]),
  );
}
