// A golden has a past even when its file is missing: after a test was renamed or its file moved, that is
// an unused golden. This finds the pairs, and makes of each an ordinary update of the old golden.
import { basename, relative } from "node:path";
import { groupBy } from "../../core/base/collect.js";
import { pairClose } from "../../core/compare/changes/pair-close.js";
import { findDifference } from "../../core/compare/equal.js";
import { paint, type Line } from "../../core/compare/report/line.js";
import { diffBytes, diffText } from "../../core/compare/report/raw-diff.js";
import { diffTree } from "../../core/compare/report/tree-diff.js";
import { sidesOfConflict } from "../../core/format/conflict.js";
import { decode } from "../../core/format/encoding.js";
import { goldenText } from "../../core/format/golden-text.js";
import { readJson } from "../../core/format/json-text.js";
import { readValue } from "../../core/format/read.js";
import { storedStyle } from "../../core/format/style.js";
import { newCaptureMode } from "../../core/value/capture-mode.js";
import { sideOf, type Tree } from "../../core/value/tree.js";
import { readBytes } from "../../platform/files.js";
import { bytesChange, changedParts, wholeChange } from "../../protocol/changed-parts.js";
import type { GoldenRecord } from "../../protocol/record.js";
import { wantsColor } from "../terminal/terminal.js";

/** A file that cannot be read is nobody's past. */
function bytesOf(file: string): Uint8Array | undefined {
  try {
    return readBytes(file);
  } catch {
    return undefined;
  }
}

const textOf = (bytes: Uint8Array): string =>
  decode(bytes).text ?? Buffer.from(bytes).toString("base64");

/**
 * For each missing golden that has one: the unused golden that it was. Both have the same extension.
 *
 * @param missing The text that each should hold, by its file.
 */
export function findOldFiles(
  missing: ReadonlyMap<string, string>,
  orphans: readonly string[],
  root: string,
): Map<string, string> {
  const named = (file: string, text: string): { file: string; name: string; text: string } => ({
    file,
    name: relative(root, file).replace(/\.golden[^\\/]*$/, ""),
    text,
  });
  const extensionOf = ({ file }: { file: string }): string | undefined =>
    basename(file).split(".golden")[1];
  const olds = orphans.flatMap((file) => {
    const bytes = bytesOf(file);
    return bytes ? [named(file, textOf(bytes))] : [];
  });
  const oldsByExtension = groupBy(olds, extensionOf);
  const news = Array.from(missing, ([file, text]) => named(file, text));
  const pairs = [...groupBy(news, extensionOf)].flatMap(([extension, some]) =>
    pairClose(oldsByExtension.get(extension) ?? [], some),
  );
  return new Map(pairs.map(([old, fresh]) => [fresh.file, old.file]));
}

/** The update from an old golden to a new value. Without a difference, the value is the same. */
interface Update {
  readonly content?: string;
  readonly difference?: Tree;
  lines?(): Line[];
}

/** What `expect.root` is on both sides. Any path serves that no value holds. */
const ROOT = "/autogold/root-of-the-project";

const HOLDS_PLACEHOLDER = /expect\.(?:some|any|anyOrder)\(/;

/**
 * The test has ended, so the new value is read back from its text. It is as the assertion's rules have left
 * it, and so is the old one.
 */
function updateOfValue(stored: string, fresh: string, isExpanded: boolean): Update {
  const read = (text: string): unknown => readJson(text) ?? readValue(text, ROOT);
  const how = { rules: [], wantIs: "golden", captureMode: newCaptureMode("store", ROOT) } as const;
  const [ours] = sidesOfConflict(stored) ?? [stored];
  const difference = findDifference(read(ours), read(fresh), how);
  if (difference === undefined) return { content: ours };
  const kept = HOLDS_PLACEHOLDER.test(ours) ? goldenText(sideOf(difference, "got"), ROOT) : "";
  return {
    content: HOLDS_PLACEHOLDER.test(kept) ? kept : fresh,
    difference,
    lines: () => diffTree(difference, storedStyle(ROOT), isExpanded),
  };
}

function updateFrom(bytes: Uint8Array, record: GoldenRecord, isExpanded: boolean): Update {
  const { content = "", encoding, isRaw } = record;
  const fresh = Buffer.from(content, encoding);
  if (fresh.equals(bytes)) return {};
  if (encoding)
    return {
      difference: bytesChange(bytes, fresh),
      lines: () => diffBytes(bytes, fresh, { isExpanded }),
    };
  const text = textOf(bytes);
  const stored = content.includes("\r") ? text : text.replaceAll("\r\n", "\n");
  if (stored === content) return {};
  try {
    if (!isRaw) return updateOfValue(stored.replace(/^\ufeff/, ""), content, isExpanded);
  } catch {
    // The old golden holds no value, so its text is all that can be compared.
  }
  const lines = (): Line[] => diffText(stored, content, isExpanded);
  return { difference: wholeChange(stored, content), lines };
}

/** The record of a new golden, as the test would have made it if it had found the old file in its place. */
export function asRenamed(record: GoldenRecord, from: string, isExpanded: boolean): GoldenRecord {
  const bytes = bytesOf(from);
  if (!bytes) return record;
  const { content = record.content, difference, lines } = updateFrom(bytes, record, isExpanded);
  return {
    ...record,
    content,
    changes: difference === undefined ? undefined : changedParts(difference, ROOT),
    report: record.report && lines && paint(lines(), wantsColor()),
    // The warnings are of the value as a whole, so they may name what a placeholder now covers.
    warnings: difference && content === record.content ? record.warnings : [],
  };
}
