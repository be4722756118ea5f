// The migration's writes. Each is noted in a journal first, so that all of them can be undone.
import { lstatSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import { groupBy } from "../core/base/collect.js";
import type { Problem } from "../protocol/record.js";
import {
  isInside,
  realPath,
  refuseDependency,
  removeAndPrune,
  writeAtomically,
} from "../main/update/disk.js";
import { warnOfIgnored } from "../main/update/git-ignored.js";
import { problemOf } from "../main/update/plan.js";
import {
  decodeSource,
  rewriteSource,
  type Rewriting,
  type SourceFile,
} from "../main/update/source-file.js";
import { alignBlocks } from "../syntax/align-blocks.js";
import { findDamage } from "../syntax/verify-edit.js";
import { ObservedSuite, readIfThere } from "./observed-suite.js";
import { Journal } from "./journal.js";
import type { OldKind } from "./matchers.js";
import type { MigrationPlan } from "./plan/plan-migration.js";
import { fileOfSite } from "./plan/plan-input.js";
import type { SnapshotCall } from "./run/snapshot-call.js";
import type { SuiteSurvey } from "./run/protocol.js";
import { withPlugin } from "./source/add-plugin.js";
import { convert } from "./source/convert.js";
import { withoutEntries } from "./source/snap-file.js";

/** A write that failed, and the modules whose migration needed it. */
export class WriteFailure extends Error {
  readonly problem: Problem;
  readonly owners: readonly string[];

  constructor(problem: Problem, owners: readonly string[]) {
    super(problem.message);
    this.problem = problem;
    this.owners = owners;
  }
}

async function attempt<T>(
  file: string,
  owners: readonly string[],
  write: () => T,
): Promise<Awaited<T>> {
  try {
    return await write();
  } catch (error) {
    throw new WriteFailure(problemOf(file, error), owners);
  }
}

function writeSource(
  source: SourceFile,
  text: string,
  how: Pick<Rewriting, "roots" | "callees">,
  journal: Journal,
): Promise<string | undefined> {
  return rewriteSource(source, text, {
    ...how,
    editor: { findDamage, alignBlocks },
    beforeWrite(content) {
      journal.note(source.file);
      journal.noteSource(source.file, content);
    },
  });
}

function editSnapFile(
  snapFile: string,
  calls: readonly (SnapshotCall & { kind: OldKind })[],
  journal: Journal,
): void {
  const keys = (some: readonly SnapshotCall[]): Set<string> => new Set(some.map(({ key }) => key));
  const text = readIfThere(snapFile);
  const rest = withoutEntries(text, keys(calls.filter(({ kind }) => kind === "snap")), keys(calls));
  if (rest === text) return;
  journal.note(snapFile);
  // A link is emptied, not removed: the journal restores contents.
  if (rest === undefined && !lstatSync(snapFile).isSymbolicLink())
    removeAndPrune(snapFile, dirname(snapFile));
  else writeAtomically(realPath(snapFile), rest ?? "", true);
}

/**
 * Writes the converted sources and their goldens, and takes the replaced entries out of `.snap` files.
 *
 * @returns Warnings.
 * @throws WriteFailure
 */
export async function writeMigration(
  { conversions, goldens }: MigrationPlan,
  suite: ObservedSuite,
  journal: Journal,
): Promise<Problem[]> {
  const { root } = suite.survey;
  const warnings: Problem[] = [];
  for (const [file, own] of groupBy(conversions, ({ site }) => fileOfSite(site))) {
    const source = suite.sources.get(file) as SourceFile;
    const roots = [root, ...suite.runs.map((run) => run.root).filter((one) => isInside(one, file))];
    const message = await attempt(file, [file], () => {
      const { text, callee } = convert(
        own.map(({ conversion }) => conversion),
        own[0].site.syntax,
      );
      return writeSource(source, text, { roots, callees: [callee, `${callee}.soft`] }, journal);
    });
    if (message) warnings.push({ file, message });
  }
  for (const [file, { content, owners }] of goldens) {
    await attempt(file, owners, () => {
      refuseDependency(realPath(file), realPath(root));
      journal.note(file);
      writeAtomically(realPath(file), content, false);
    });
  }
  const calls = conversions.flatMap(({ conversion: { kind }, calls }) =>
    calls.map((call) => ({ ...call, kind })),
  );
  for (const [snapFile, own] of groupBy(calls, (call) => call.snapFile))
    await attempt(
      snapFile,
      own.map(({ run }) => run.file),
      () => editSnapFile(snapFile, own, journal),
    );
  return [...warnings, ...warnOfIgnored([...goldens.keys()], realPath(root))];
}

/** Resolves to whether the plugin was added. If not, the file is as it was. */
export async function addPlugin(
  { configFile, root }: SuiteSurvey,
  journal: Journal,
): Promise<boolean> {
  try {
    const source = configFile && decodeSource(realPath(configFile), readFileSync(configFile));
    const text = source && withPlugin(source.file, source.text);
    if (source && text) await writeSource(source, text, { roots: [root] }, journal);
    return Boolean(text);
  } catch {
    return false;
  }
}
