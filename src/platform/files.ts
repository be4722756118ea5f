import { builtin, need, withRealFs } from "./node.js";
import { browserHost } from "./browser-host.js";

export function pathOfFileUrl(url: string): string {
  return need(builtin?.("node:url")).fileURLToPath(url);
}

export function resolvePath(from: string, path: string): string {
  return (browserHost?.resolvePath ?? need(builtin?.("node:path")).resolve)(from, path);
}

export function toBase64(bytes: Uint8Array): string {
  return (
    browserHost?.toBase64(bytes) ??
    need(builtin?.("node:buffer")).Buffer.from(bytes).toString("base64")
  );
}

/** A file's bytes, or `undefined` if there is no such file. */
export function readBytes(path: string): Uint8Array | undefined {
  return withRealFs((fs) => fs.statSync(path, { throwIfNoEntry: false }) && fs.readFileSync(path));
}

/** The folders whose paths differ from one machine to the next, in each spelling, the longest first. */
export function machineFolders(): [name: "home" | "temporary", folder: string][] {
  const os = builtin?.("node:os");
  if (!os) return [];
  const spellings = (folder: string): string[] => [
    ...new Set([folder, folder.replaceAll("\\", "/"), realFile(folder)]),
  ];
  return (folders ??= [
    ...spellings(os.tmpdir()).map((folder) => ["temporary", folder] as ["temporary", string]),
    ...spellings(os.homedir()).map((folder) => ["home", folder] as ["home", string]),
  ]
    .filter(([, folder]) => folder.length > 1)
    .sort(([, a], [, b]) => b.length - a.length));
}

let folders: ReturnType<typeof machineFolders> | undefined;

const exists = (path: string): boolean => withRealFs((fs) => fs.existsSync(path));

/** The file behind any links. For one that does not exist yet, the place where it would be. */
export function realFile(file: string): string {
  const path = need(builtin?.("node:path"));
  const parent = path.dirname(file);
  if (exists(file)) return withRealFs((fs) => fs.realpathSync(file));
  return parent === file ? file : path.join(realFile(parent), path.basename(file));
}

/** The way from one path to another, with forward slashes. */
export function relativePath(from: string, to: string): string {
  return (
    browserHost?.relativePath(from, to) ??
    need(builtin?.("node:path")).relative(from, to).replaceAll("\\", "/")
  );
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
