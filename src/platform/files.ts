// Reads the disk, in a test's worker or in the main process, whatever a test has mocked.
import { builtin, hasDisk, need } from "./host.js";
import { withRealFs } from "./node.js";
import { forwardSlashes, resolvePath } from "./paths.js";

/** A file's bytes, or `undefined` if there is no such file. */
export function readBytes(path: string): Uint8Array | undefined {
  return withRealFs((fs) => fs.statSync(path, { throwIfNoEntry: false }) && fs.readFileSync(path));
}

/** The folders whose paths differ from one machine to the next, in each spelling, the longest first. */
export function machineFolders(): [name: "home" | "temporary", folder: string][] {
  const os = hasDisk ? builtin?.("node:os") : undefined;
  if (!os) return [];
  const spellings = (folder: string): string[] => [
    ...new Set([folder, forwardSlashes(folder), realPath(folder)]),
  ];
  return (folders ??= [
    ...spellings(os.tmpdir()).map((folder) => ["temporary", folder] as ["temporary", string]),
    ...spellings(os.homedir()).map((folder) => ["home", folder] as ["home", string]),
  ]
    .filter(([, folder]) => folder.length > 1)
    .sort(([, a], [, b]) => b.length - a.length));
}

let folders: ReturnType<typeof machineFolders> | undefined;

export const exists = (path: string): boolean => withRealFs((fs) => fs.existsSync(path));

/** Whether the path is a link whose target is missing. A loop of links does not count. */
function isDanglingLink(path: string): boolean {
  const options = { throwIfNoEntry: false };
  try {
    return withRealFs(
      (fs) => fs.lstatSync(path, options)?.isSymbolicLink() === true && !fs.statSync(path, options),
    );
  } catch {
    return false;
  }
}

/** Whether the path, or a folder on the way to it, is a link whose target is missing. */
export function passesDanglingLink(path: string): boolean {
  const parent = resolvePath(path, "..");
  return !exists(path) && (isDanglingLink(path) || (parent !== path && passesDanglingLink(parent)));
}

const MAX_LINKS = 40;

/**
 * Where a write to this path would land: links are followed, also those whose target is missing.
 * Every check of a path and every write uses this one function, so that they cannot disagree.
 */
export function realPath(path: string): string {
  const { basename, dirname } = need(builtin?.("node:path"));
  let linksFollowed = 0;
  function follow(next: string): string {
    if (exists(next)) return withRealFs((fs) => fs.realpathSync.native(next));
    if (dirname(next) === next) return next;
    const folder = follow(dirname(next));
    if (!isDanglingLink(next)) return resolvePath(folder, basename(next));
    // The system does not see the loop in `a -> missing/../a`, as it stops at the missing folder.
    if (++linksFollowed > MAX_LINKS) throw new Error(`${path} is a loop of links. Remove it.`);
    const target = withRealFs((fs) => fs.readlinkSync(next));
    return follow(resolvePath(folder, target));
  }
  return follow(path);
}

/** The nearest folder, from this one up, that is the top of a Git repository. */
export function repositoryOf(folder: string): string | undefined {
  if (exists(resolvePath(folder, ".git"))) return folder;
  const parent = resolvePath(folder, "..");
  return parent === folder ? undefined : repositoryOf(parent);
}

export interface FolderEntry {
  readonly name: string;
  readonly type: "file" | "folder" | "other";
  readonly size: number;
}

/** What a folder holds. A link is neither a file nor a folder. */
export function readFolder(folder: string): FolderEntry[] {
  return withRealFs((fs) =>
    fs.readdirSync(folder).map((name) => {
      const stats = fs.lstatSync(resolvePath(folder, name));
      return {
        name,
        type: stats.isFile() ? "file" : stats.isDirectory() ? "folder" : "other",
        size: stats.size,
      };
    }),
  );
}
