// Turns the records of stale inline values into a plan of edits, one source file at a time.
import { readFileSync } from "node:fs";
import { groupBy } from "../../core/base/collect.js";
import {
  tasksOf,
  type AssertionRecord,
  type InlineRecord,
  type Problem,
} from "../../protocol/record.js";
import { realPath, refuseDependency } from "./disk.js";
import type { Editor } from "./editor/editor.js";
import type { Format } from "./format/formatter.js";
import { problemOf, type FilePlan, type Proposal } from "./plan.js";
import {
  CHANGED,
  decodeSource,
  prepareRewrite,
  type PreparedRewrite,
  type SourceFile,
} from "./source-file.js";
import type { Compiled } from "../../syntax/call-positions.js";
import { applySplices, type Splice } from "../../syntax/splice.js";

/** What the planner needs to know of the run. */
export interface SourceHost {
  readonly root: string;
  editor(): Editor;
  /** Whether the file is still what the run loaded. */
  isAsLoaded(file: string): boolean;
  /** What it held then, if Vitest may write snapshots into it. */
  textAsLoaded(file: string): string | undefined;
  compiled(file: string): Compiled[];
  /** The project that made an assertion. */
  projectOf(assertion: AssertionRecord): { readonly root: string; readonly format?: Format };
}

/** The text that ran, and what Vitest has written into it since; `undefined` after any other edit. */
export async function asItRan(
  { file, text }: SourceFile,
  names: readonly string[],
  host: Pick<SourceHost, "isAsLoaded" | "textAsLoaded" | "editor">,
): Promise<{ text: string; since: Splice[] } | undefined> {
  if (names.every((name) => host.isAsLoaded(name))) return { text, since: [] };
  const [loaded, ...others] = names.map((name) => host.textAsLoaded(name));
  if (loaded === undefined || others.some((other) => other !== loaded)) return undefined;
  const since = await host.editor().snapshotEdits(file, loaded, text);
  return since && { text: loaded, since };
}

/** One change to a source file, which can be accepted by itself. */
export interface SourceEdit {
  readonly proposal: Proposal;
  readonly splices: readonly Splice[];
  /** For an inline value: how its site spells `expect`. */
  readonly callee?: string;
  /** It is known to have no declared type. */
  readonly isUntyped?: boolean;
}

/** A source file, with the edits that could be made in it. */
export interface EditedSource {
  readonly source: SourceFile;
  /** The edits' offsets are in this text. */
  readonly ran: { text: string; since: Splice[] };
  readonly project: ReturnType<SourceHost["projectOf"]>;
  readonly edits: readonly SourceEdit[];
  /** The new text with all these edits, if it was worked out early. */
  readonly withAll?: PreparedRewrite;
}

export const mayHaveTypes = ({ source, edits }: EditedSource): boolean =>
  /\.[cm]?tsx?$/.test(source.file) && edits.some(({ isUntyped }) => !isUntyped);

/** @returns The edits, and a problem for each site that gets none. */
async function editFile(
  file: string,
  assertions: readonly InlineRecord[],
  host: SourceHost,
): Promise<[EditedSource, Problem[]]> {
  const names = [...new Set(assertions.map((assertion) => assertion.file))];
  refuseDependency(file, host.root);
  const source = decodeSource(file, readFileSync(file));
  const ran = await asItRan(source, names, host);
  if (!ran) throw new Error(CHANGED);
  const edited = await host.editor().editSource({
    path: file,
    text: ran.text,
    hadMark: source.mark !== "",
    assertions,
    compiled: names.flatMap((name) => host.compiled(name)),
  });
  const edits = edited.edits.map(
    ({ start, end, text, callee, isUntyped, ...shown }): SourceEdit => ({
      proposal: { action: "rewrite", file, ...shown },
      splices: [{ start, end, text }],
      callee,
      isUntyped,
    }),
  );
  const problems = edited.refusals.map((refusal) => ({ file, ...refusal }));
  return [{ source, ran, project: host.projectOf(assertions[0]), edits }, problems];
}

async function prepare(
  { source, ran, project, edits, withAll }: EditedSource,
  chosen: readonly SourceEdit[],
  host: SourceHost,
): Promise<PreparedRewrite> {
  if (withAll && chosen.length === edits.length) return withAll;
  const splices = [...chosen.flatMap((edit) => edit.splices), ...ran.since];
  return prepareRewrite(source, applySplices(ran.text, splices), {
    root: host.root,
    format: project.format,
    formatted: ran.text,
    callees: [...new Set(chosen.flatMap(({ callee }) => callee ?? []))],
    editor: host.editor(),
  });
}

/** A file's edits as they were worked out early. */
interface Prefetched {
  readonly assertions: readonly InlineRecord[];
  readonly result: [EditedSource, Problem[]];
}

/** By the first record of each file. */
const prefetched = new WeakMap<InlineRecord, Promise<Prefetched | undefined>>();

/** Has the editor work out and format a test file's edits while other tests still run. Nothing is written. */
export function prefetchEdits(assertions: readonly InlineRecord[], host: SourceHost): void {
  async function work(): Promise<Prefetched | undefined> {
    const [edited, problems] = await editFile(realPath(assertions[0].file), assertions, host);
    if (edited.edits.length === 0) return undefined;
    // The types of all files are fitted at once, later.
    const withAll = mayHaveTypes(edited) ? undefined : await prepare(edited, edited.edits, host);
    return { assertions, result: [{ ...edited, withAll }, problems] };
  }
  // Whatever goes wrong here will go wrong again in the plan, which reports it.
  prefetched.set(
    assertions[0],
    work().catch(() => undefined),
  );
}

/** The early work on a file, unless the file has changed or more tests have made assertions in it. */
async function stillValid(assertions: readonly InlineRecord[]): Promise<Prefetched | undefined> {
  const early = await prefetched.get(assertions[0]);
  if (early?.assertions.length !== assertions.length) return undefined;
  const [{ source }] = early.result;
  const isValid =
    early.assertions.every((assertion, i) => assertion === assertions[i]) &&
    source.bytes.equals(readFileSync(source.file));
  return isValid ? early : undefined;
}

/** The edit for each stale call site, by files. The reason why a site gets none is added to `problems`. */
export async function editSources(
  assertions: readonly InlineRecord[],
  host: SourceHost,
  problems: Problem[],
): Promise<EditedSource[]> {
  const byName = groupBy(assertions, ({ file }) => file);
  const byFile = groupBy(byName.keys(), realPath);
  const sources: EditedSource[] = [];
  for (const file of [...byFile.keys()].sort()) {
    const own = (byFile.get(file) ?? []).flatMap((name) => byName.get(name) ?? []);
    if (own.every(({ difference }) => difference === undefined)) continue;
    try {
      const [edited, refused] =
        (await stillValid(own))?.result ?? (await editFile(file, own, host));
      sources.push(edited);
      for (const problem of refused) problems.push(problem);
    } catch (error) {
      problems.push(problemOf(file, error, tasksOf(own)));
    }
  }
  return sources;
}

export function planRewrite(edited: EditedSource, host: SourceHost): FilePlan {
  const { source, edits } = edited;
  const prepareWith = (accepted: ReadonlySet<Proposal>): Promise<PreparedRewrite> =>
    prepare(
      edited,
      edits.filter(({ proposal }) => accepted.has(proposal)),
      host,
    );
  return {
    file: source.file,
    proposals: edits.map(({ proposal }) => proposal),
    apply: async (accepted) => (await prepareWith(accepted)).write(),
    preview: async (accepted) => [source.mark + source.text, (await prepareWith(accepted)).content],
  };
}
