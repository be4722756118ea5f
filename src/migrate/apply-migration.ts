// The migration's writes. Each is noted in a journal first, so that all of them can be undone.
import { existsSync, lstatSync, readFileSync } from "node:fs";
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
  CHANGED,
  decodeSource,
  rewriteSource,
  type Rewriting,
  type SourceFile,
} from "../main/update/source-file.js";
import { alignBlocks } from "../syntax/align-blocks.js";
import { findDamage } from "../syntax/verify-edit.js";
import type { ConfigEdit } from "./config-edits.js";
import { readIfThere, type ObservedSuite } from "./observed-suite.js";
import type { Journal } from "./journal.js";
import type { OldKind } from "./matchers.js";
import type { MigrationPlan } from "./plan/plan-migration.js";
import { fileOfSite } from "./plan/plan-input.js";
import type { SerializerSource } from "./plan/serializers.js";
import type { SnapshotCall } from "./run/snapshot-call.js";
import { withSetupFile } from "./source/config-serializers.js";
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
  how: Pick<Rewriting, "formatted" | "callees">,
  suite: ObservedSuite,
  journal: Journal,
): Promise<string | undefined> {
  // The `format` option is a function that only the checking run has, so the file waits for that run.
  const hasOption = suite.runs.some((run) => run.hasFormat && isInside(run.root, source.file));
  return rewriteSource(source, text, {
    ...how,
    root: suite.survey.root,
    format: hasOption ? (code) => code : undefined,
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

function createFile(file: string, content: string, root: string, journal: Journal): void {
  refuseDependency(realPath(file), realPath(root));
  journal.note(file);
  writeAtomically(realPath(file), content, false);
}

/** A file as it is now. A config may have had the plugin added already. */
const readSource = (file: string): SourceFile => decodeSource(realPath(file), readFileSync(file));

/** Creates a module, and formats it if `model`, the text of one of the user's, was clean. */
async function createSource(
  file: string,
  text: string,
  model: string | undefined,
  suite: ObservedSuite,
  journal: Journal,
): Promise<void> {
  createFile(file, text, suite.survey.root, journal);
  await writeSource(readSource(file), text, { formatted: model }, suite, journal);
}

/** The sources of the serializers that a plan needs as rules, each once. */
export const serializersOf = ({ conversions }: MigrationPlan): SerializerSource[] => [
  ...new Map(
    conversions.flatMap(({ serializers }) => serializers.map((one) => [one.id, one])),
  ).values(),
];

/** Whether a snapshot that stays with Vitest may still need a serializer that this file adds. */
function isStillNeeded(file: string, { left }: MigrationPlan, suite: ObservedSuite): boolean {
  const { isWhole, runElsewhere } = suite.survey;
  if (!suite.isTestFile(file))
    return !isWhole || left.length + suite.failed.size + runElsewhere.length > 0;
  // A snapshot that is left outside the test files may be reached from any of them.
  return left.some((one) => one.file === file || !suite.isTestFile(one.file));
}

/** Converts the assertions, and the calls that add serializers. Resolves to any warnings. */
async function writeModules(
  plan: MigrationPlan,
  suite: ObservedSuite,
  journal: Journal,
): Promise<Problem[]> {
  const byFile = groupBy(plan.conversions, ({ site }) => fileOfSite(site));
  const serializers = serializersOf(plan).filter((source) => source.type === "call");
  const syntaxes = [
    ...plan.conversions.map(({ site }) => site.syntax),
    ...serializers.map(({ syntax }) => syntax),
  ];
  const warnings: Problem[] = [];
  for (const syntax of new Set(syntaxes)) {
    const file = syntax.file.fileName;
    const conversions = (byFile.get(file) ?? []).map(({ conversion }) => conversion);
    const calls = serializers
      .filter((source) => source.syntax === syntax)
      .map(({ call }) => ({ call, keepsOld: isStillNeeded(file, plan, suite) }));
    const message = await attempt(file, [file], () => {
      const { text, callee } = convert(conversions, syntax, calls);
      const source = suite.sources.get(file) as SourceFile;
      return writeSource(source, text, { callees: [callee] }, suite, journal);
    });
    if (message) warnings.push({ file, message });
  }
  return warnings;
}

/** Gives each `snapshotSerializers` that the plan needs a setup file, and resolves to those files. */
async function writeSetupFiles(
  plan: MigrationPlan,
  suite: ObservedSuite,
  journal: Journal,
): Promise<string[]> {
  const written: string[] = [];
  for (const { file, option } of serializersOf(plan).filter((source) => source.type === "option")) {
    await attempt(file, [file], async () => {
      const config = readSource(file);
      const edit = withSetupFile(option, config.text, isStillNeeded(file, plan, suite));
      if (!edit) throw new Error(CHANGED);
      await createSource(edit.setupFile, edit.setupText, config.text, suite, journal);
      await writeSource(config, edit.configText, {}, suite, journal);
      written.push(edit.setupFile);
    });
  }
  return written;
}

export interface WrittenMigration {
  readonly warnings: Problem[];
  /** The files that have got a `configure(serializer(…))`. */
  readonly serializerFiles: readonly string[];
}

/**
 * Writes the converted sources and their goldens, and takes the replaced entries out of `.snap` files.
 *
 * @throws WriteFailure
 */
export async function writeMigration(
  plan: MigrationPlan,
  suite: ObservedSuite,
  journal: Journal,
): Promise<WrittenMigration> {
  const { conversions, goldens } = plan;
  const { root } = suite.survey;
  const warnings = await writeModules(plan, suite, journal);
  const setupFiles = await writeSetupFiles(plan, suite, journal);
  for (const [file, { content, owners }] of goldens)
    await attempt(file, owners, () => createFile(file, content, root, journal));
  const calls = conversions.flatMap(({ conversion: { kind }, calls }) =>
    calls.map((call) => ({ ...call, kind })),
  );
  for (const [snapFile, own] of groupBy(calls, (call) => call.snapFile))
    await attempt(
      snapFile,
      own.map(({ run }) => run.file),
      () => editSnapFile(snapFile, own, journal),
    );
  const callers = serializersOf(plan).flatMap(({ type, file }) => (type === "call" ? file : []));
  return {
    warnings: [...warnings, ...warnOfIgnored([...goldens.keys()], realPath(root))],
    serializerFiles: [...new Set([...setupFiles, ...callers])],
  };
}

/** Edits or creates the config. */
export async function writeConfig(
  { file, text }: ConfigEdit,
  suite: ObservedSuite,
  journal: Journal,
): Promise<void> {
  if (existsSync(file)) await writeSource(readSource(file), text, {}, suite, journal);
  else await createSource(file, text, [...suite.sources.values()].at(0)?.text, suite, journal);
}
