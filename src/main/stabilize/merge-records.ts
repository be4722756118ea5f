// Makes the record that `--stabilize` stores out of those that one assertion left in several rounds.
// The result looks like a plain update's record, so the review and the write treat it like any other.
import { hostname } from "node:os";
import { paint } from "../../core/compare/report/line.js";
import { diffTree } from "../../core/compare/report/tree-diff.js";
import {
  haveOneWant,
  mergeDifferences,
  type DifferenceSample,
} from "../../core/compare/samples/merge-differences.js";
import { goldenText } from "../../core/format/golden-text.js";
import { layout, storedStyle } from "../../core/format/layout.js";
import { readValue } from "../../core/format/read.js";
import { formatPath } from "../../core/value/path.js";
import { packTree, unpackTree } from "../../core/value/placeholders/some.js";
import { is, sideOf, type Tree } from "../../core/value/tree.js";
import { adviceAbout } from "../../protocol/advice/advice.js";
import { changedParts } from "../../protocol/changed-parts.js";
import { isStale, storedFormOf, type AssertionRecord } from "../../protocol/record.js";
import { wantsColor } from "../terminal/terminal.js";
import { adviceForJson, adviceForRaw, adviceForUnmerged, RAW_BYTES } from "./advice.js";

/** The samples of the mismatches, in their order. Passes count as one more, of what is stored. */
function samplesOf(records: readonly AssertionRecord[]): DifferenceSample[] {
  const samples = records.flatMap(({ sample }): DifferenceSample | [] =>
    sample
      ? {
          difference: unpackTree(sample.difference),
          likeFirst: sample.likeFirst === undefined ? undefined : unpackTree(sample.likeFirst),
        }
      : [],
  );
  if (records.every(isStale) || samples.length === 0) return samples;
  return [...samples, { difference: sideOf(samples[0].difference, "want") }];
}

/** Whether a worker can rebuild the merged value, to try a fresh one against it. */
export function isCheckable(records: readonly AssertionRecord[]): boolean {
  const samples = samplesOf(records);
  try {
    readValue(layout(sideOf(samples[0].difference, "got")));
    return haveOneWant(samples);
  } catch {
    return false;
  }
}

/** The old report's first line holds the user's message, so it stays. */
function reportOf(difference: Tree, { report, sample }: AssertionRecord): string | undefined {
  if (report === undefined) return undefined;
  const fresh = paint(diffTree(difference, storedStyle(sample?.root)), wantsColor());
  return report.split("\n", 1)[0] + fresh.slice(fresh.indexOf("\n"));
}

/**
 * @param records At least one is a mismatch.
 * @returns The record to store, or the reason why no stored value would pass every time.
 */
export function mergeRecords(records: readonly AssertionRecord[]): AssertionRecord | string {
  const first = records.find(isStale) as AssertionRecord;
  const isSteady = records.every((record) => storedFormOf(record) === storedFormOf(first));
  const { sample, warnings = [] } = first;
  if (!sample) return isSteady ? first : RAW_BYTES;
  const samples = samplesOf(isSteady ? [first] : records);
  const { root } = storedStyle(sample.format === "raw" ? undefined : sample.root);
  const withWarnings = (difference: Tree): AssertionRecord => ({
    ...first,
    warnings: [...warnings, ...adviceAbout(difference, "merged", { root, hostname: hostname() })],
  });
  if (isSteady) return withWarnings(samples[0].difference);
  if (sample.format === "raw")
    return adviceForRaw(samples.map(({ difference }) => sideOf(difference, "got")));
  const { tree: difference, replaced, left } = mergeDifferences(samples);
  if (left.length > 0) return adviceForUnmerged(left);
  if (replaced.length === 0) return withWarnings(samples[0].difference);
  if (sample.format === "json") return adviceForJson(replaced);
  const isNew = is(difference, "change") && difference.want === undefined;
  const record = {
    ...withWarnings(difference),
    changes: isNew ? undefined : changedParts(difference),
    report: reportOf(difference, first),
    placeholders: replaced.map(({ placeholder, path }) => ({
      placeholder,
      path: formatPath(path),
    })),
  };
  if (record.type === "site") return { ...record, difference: packTree(difference) };
  const content = goldenText(sideOf(difference, "got"), sample.root);
  const isCrlf = record.content?.endsWith("\r\n");
  return { ...record, content: isCrlf ? content.replaceAll("\n", "\r\n") : content };
}
