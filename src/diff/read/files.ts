// Reads the snapshots that each side has in the files that differ.
import { posix } from "node:path";
import { messageOf } from "../../core/base/text.js";
import { stemOf } from "../../protocol/golden-name.js";
import type { Problem } from "../../protocol/record.js";
import { changedFiles, readVersions, type Sides } from "../git.js";
import { findNamedFiles } from "../named-files.js";
import { readGolden, textOf } from "./golden.js";
import type { Holdings } from "./stored.js";

/** What the two versions of one file hold. */
export type BothVersions = readonly [before: Holdings, after: Holdings];

const NOTHING: Holdings = { snapshots: [] };

const SOURCE_FILE = /\.[cm]?[jt]sx?$/;
/** A source file without any of these words holds nothing for us, and is not parsed. */
const SNAPSHOT_WORDS = /InlineSnapshot|vitest-autogold|\.equal\(/;
/** Any other `.snap` file is one snapshot, as `toMatchFileSnapshot` writes it. */
const SNAP_FILE_START = /^\/\/ \w+ Snapshot v\d|^exports\[/m;

const isSnapshotByName = (path: string): boolean =>
  stemOf(posix.basename(path)) !== undefined ||
  /\.snap$|(?:^|\/)__(?:\w+_)?snapshots__\//.test(path);

async function readVersion(
  path: string,
  bytes: Buffer | Error | undefined,
  isSnapshot: boolean,
): Promise<Holdings> {
  if (bytes === undefined) return NOTHING;
  if (bytes instanceof Error) throw bytes;
  const snapText = path.endsWith(".snap") ? (textOf(bytes) ?? "") : "";
  if (SNAP_FILE_START.test(snapText))
    return (await import("./source.js")).readSnapFile(path, snapText);
  if (isSnapshot) return { snapshots: [readGolden(path, bytes)] };
  const text = (textOf(bytes) ?? bytes.toString()).replaceAll("\r\n", "\n");
  return SNAPSHOT_WORDS.test(text)
    ? (await import("./source.js")).readTestFile(path, text)
    : NOTHING;
}

/** A file of which either version cannot be read is left out whole, and added to `unreadable`. */
export async function readChangedFiles(
  sides: Sides,
  paths: readonly string[],
  unreadable: Problem[],
): Promise<BothVersions[]> {
  let isNamed: ((path: string) => boolean) | undefined;
  const files = changedFiles(sides, paths)
    .map((file) => ({
      ...file,
      isSnapshot: isSnapshotByName(file.path) || (isNamed ??= findNamedFiles(sides))(file.path),
    }))
    .filter(({ path, isSnapshot }) => isSnapshot || SOURCE_FILE.test(path));
  const versions = readVersions(sides, files);
  const read: BothVersions[] = [];
  for (const { path, before, after, isSnapshot } of files) {
    const [old, fresh] = [before, after].map((version) => version && versions.get(version));
    if (Buffer.isBuffer(old) && Buffer.isBuffer(fresh) && old.equals(fresh)) continue;
    let side = "the old version";
    try {
      const held = await readVersion(path, old, isSnapshot);
      side = "the new version";
      read.push([held, await readVersion(path, fresh, isSnapshot)]);
    } catch (error) {
      unreadable.push({ file: path, message: `${side} cannot be read: ${messageOf(error)}` });
    }
  }
  return read;
}
