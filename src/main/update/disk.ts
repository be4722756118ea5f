// The writes and removals that an update makes on the disk, and the checks that go before them.
import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { basename, dirname, join, relative, sep } from "node:path";
import { realPath } from "../../platform/files.js";

export { realPath };

function mayBeLink(file: string): boolean {
  try {
    return fs.lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink() === true;
  } catch {
    return true;
  }
}

/** A quick `realPath` for many files, which resolves each folder once. A file's own name keeps its case. */
export function realPathFinder(): (file: string) => string {
  const folders = new Map<string, string>();
  return (file) => {
    const folder = dirname(file);
    const real = folders.get(folder) ?? realPath(folder);
    folders.set(folder, real);
    return mayBeLink(file) ? realPath(file) : join(real, basename(file));
  };
}

export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== ".." && !way.startsWith(`..${sep}`) && join(folder, way) === join(path);
}

/** @throws If the file is in a `node_modules` that the project itself is not in. */
export function refuseDependency(file: string, root: string): void {
  if (file.includes("node_modules") && relative(root, file).split(sep).includes("node_modules")) {
    throw new Error(
      "This is inside node_modules, where nothing is ever written. Move the expected value into your own project.",
    );
  }
}

/** Says what a file is now. It differs after any edit, and after the file is replaced. */
export function stampOf(path: string): string {
  const stats = fs.statSync(path, { throwIfNoEntry: false });
  return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : "missing";
}

function copyOwnerAndMode(descriptor: number, { uid, gid, mode }: fs.Stats): void {
  for (const copy of [
    () => fs.fchownSync(descriptor, uid, gid),
    () => fs.fchmodSync(descriptor, mode & 0o7777),
  ]) {
    try {
      copy();
    } catch {
      // Only root may give a file away, and some disks keep no mode. An editor would go on too.
    }
  }
}

const RENAME_PAUSES_MS = [10, 20, 50, 100, 200, 400, 800];

/** On Windows, a virus scanner or an indexer may hold either file open for a moment. */
export function rename(from: string, to: string): void {
  for (const pause of RENAME_PAUSES_MS) {
    try {
      return fs.renameSync(from, to);
    } catch (error) {
      if (!/^E(?:PERM|BUSY|ACCES)$/.test((error as NodeJS.ErrnoException).code ?? "")) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
  fs.renameSync(from, to);
}

/**
 * Replaces a file in one step, so that it is wholly old or wholly new whatever happens.
 *
 * @param path A real path: renaming over a link would replace the link.
 * @param durable Wait for the disk, so that a power cut cannot leave the file empty either.
 */
export function writeAtomically(
  path: string,
  content: string | Uint8Array,
  durable: boolean,
): void {
  const old = fs.statSync(path, { throwIfNoEntry: false });
  if (old && (old.mode & 0o222) === 0) {
    throw new Error(
      "This file is read-only, so it was left alone. Make it writable, then run again.",
    );
  }
  if (old) fs.accessSync(path, fs.constants.W_OK);
  else if (!fs.existsSync(dirname(path))) fs.mkdirSync(dirname(path), { recursive: true });
  const temporary = join(dirname(path), `.autogold-${randomUUID()}.tmp`);
  try {
    const descriptor = fs.openSync(temporary, "wx", old ? old.mode & 0o777 : 0o666);
    try {
      fs.writeFileSync(descriptor, content);
      if (old) copyOwnerAndMode(descriptor, old);
      if (durable) fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    rename(temporary, path);
  } catch (error) {
    fs.rmSync(temporary, { force: true });
    throw error;
  }
}

/** Removes a folder if it is empty, and so each folder above it, up to and including `top`. */
export function removeEmptyFolders(start: string, top: string): void {
  try {
    for (let folder = start; isInside(top, folder); folder = dirname(folder)) fs.rmdirSync(folder);
  } catch {
    // This folder holds something else, so its parents do too.
  }
}

/** Removes a file, and the folders that this leaves empty. */
export function removeAndPrune(file: string, top: string): void {
  fs.unlinkSync(file);
  removeEmptyFolders(dirname(file), top);
}
