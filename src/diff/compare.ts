// `autogold-diff`: compares the snapshots of two sides by the walk that tests use, and describes each
// difference as the summary of a run does.
import { messageOf } from "../core/base/text.js";
import { describeDifference } from "../core/compare/changes/describe-difference.js";
import type { ChangeDescription } from "../core/compare/changes/description.js";
import { findDifference } from "../core/compare/equal.js";
import { unpackTree } from "../core/value/placeholders/some.js";
import { code, list, type Tree } from "../core/value/tree.js";
import { changedParts } from "../protocol/changed-parts.js";
import type { Problem } from "../protocol/record.js";
import type { Sides } from "./git.js";
import { gainedRules, splitLoosened } from "./loosened.js";
import { pairSnapshots, testOf, type StoredPair } from "./pair.js";
import { withRealMarkers } from "./read/as-written.js";
import { readChangedFiles } from "./read/files.js";
import { NOT_DATA, type LooseningRule, type Stored } from "./read/stored.js";

export interface Changed {
  readonly file: string;
  readonly line?: number;
  readonly changes: readonly ChangeDescription[];
}

/** All that differs between the snapshots of two sides. */
export interface Findings {
  readonly changed: Changed[];
  readonly loosened: Changed[];
  readonly added: readonly Stored[];
  readonly removed: readonly Stored[];
  /** Under another title or in another file now. Their values may have changed too. */
  readonly moved: StoredPair[];
  /** Written in another way, with the same value. */
  readonly reformatted: Stored[];
  readonly unreadable: Problem[];
}

/** Git may have changed the line endings, so those are layout. */
function asTexts(pair: StoredPair): Tree | undefined {
  const [want, got] = pair.map(({ text }) => text.replaceAll("\r\n", "\n"));
  return want === got ? undefined : { type: "change", path: "", want, got };
}

function differenceOf([before, after]: StoredPair, unreadable: Problem[]): Tree | undefined {
  const [want, got] = [before.read(), after.read()];
  if (want !== NOT_DATA && got !== NOT_DATA)
    return findDifference(want, got, { rules: [], wantIs: "value" });
  if (want !== NOT_DATA || (/^<{7} /m.test(after.text) && /^>{7} /m.test(after.text))) {
    const message = "the new version cannot be read as a value, so it was compared as text";
    unreadable.push({ file: after.file, line: after.line, message });
  }
  return asTexts([before, after]);
}

type Described = (readonly ChangeDescription[])[];

/** @param known What earlier calls gave. Most snapshots of a large diff have the same changes. */
function describeOnce(difference: Tree, known: Map<string, Described>): Described {
  const packed = changedParts(difference);
  if (!known.has(packed)) {
    const parts = unpackTree(withRealMarkers(packed));
    if (parts === null) throw new Error("its changes are too large to list");
    known.set(packed, splitLoosened(parts).map(describeDifference));
  }
  return known.get(packed) ?? [];
}

function comparePair(pair: StoredPair, findings: Findings, known: Map<string, Described>): void {
  const [before, after] = pair;
  const { file, line } = after;
  const isMoved = testOf(before) !== testOf(after) || before.file !== file;
  if (isMoved) findings.moved.push(pair);
  if (before.text === after.text) return;
  const difference = differenceOf(pair, findings.unreadable);
  if (difference === undefined) return void (isMoved || findings.reformatted.push(after));
  const [loosened, others] = describeOnce(difference, known);
  if (loosened.length > 0) findings.loosened.push({ file, line, changes: loosened });
  // Some differences have no description, such as one in the indentation of markup.
  const changes =
    loosened.length + others.length > 0 ? others : describeDifference(asTexts(pair) ?? null);
  if (changes.length > 0) findings.changed.push({ file, line, changes });
}

function ruleAsChange({ file, line, text }: LooseningRule): Changed {
  const gained = list([{ type: "change", path: "", got: code(text) }]);
  return { file, line, changes: describeDifference(gained) };
}

export async function compareSides(sides: Sides, paths: readonly string[]): Promise<Findings> {
  const unreadable: Problem[] = [];
  const files = await readChangedFiles(sides, paths, unreadable);
  const { pairs, added, removed } = pairSnapshots(
    files.flatMap(([before]) => before.snapshots),
    files.flatMap(([, after]) => after.snapshots),
  );
  const loosened = files.flatMap(gainedRules).map(ruleAsChange);
  const findings: Findings = {
    changed: [],
    loosened,
    added,
    removed,
    moved: [],
    reformatted: [],
    unreadable,
  };
  const known = new Map<string, Described>();
  for (const pair of pairs) {
    try {
      comparePair(pair, findings, known);
    } catch (error) {
      const [, { file, line }] = pair;
      unreadable.push({ file, line, message: `it cannot be compared: ${messageOf(error)}` });
    }
  }
  return findings;
}
