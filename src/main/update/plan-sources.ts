// Turns the records of stale inline values into a plan of edits, one source file at a time.
import { readFileSync } from "node:fs";
import { groupBy } from "../../core/base/collect.js";
import { tasksOf, type InlineRecord } from "../../protocol/record.js";
import { realPath, refuseDependency } from "./disk.js";
import type { Editor, Operations } from "./editor/editor.js";
import type { Format } from "./format.js";
import { problemOf, type FilePlan, type Plan, type Proposal } from "./plan.js";
import { CHANGED, decodeSource, prepareRewrite, type SourceFile } from "./source-file.js";
import type { Compiled } from "../../syntax/find-site.js";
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
  projectOf(assertion: InlineRecord): { readonly root: string; readonly format?: Format };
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

type Edited = ReturnType<Operations["editSource"]> & {
  source: SourceFile;
  ran: { text: string; since: Splice[] };
};

async function editFile(
  file: string,
  assertions: readonly InlineRecord[],
  host: SourceHost,
): Promise<Edited> {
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
  return { ...edited, source, ran };
}

function prepare(
  { source, ran }: Edited,
  chosen: Edited["edits"],
  [assertion]: readonly InlineRecord[],
  host: SourceHost,
): ReturnType<typeof prepareRewrite> {
  const { root, format } = host.projectOf(assertion);
  return prepareRewrite(source, applySplices(ran.text, [...chosen, ...ran.since]), {
    roots: [host.root, root],
    format,
    formatted: ran.text,
    callees: [...new Set(chosen.map(({ callee }) => callee))],
    editor: host.editor(),
  });
}

/** A file's edits as they were worked out early, and the write of all of them. */
interface Prefetched {
  readonly assertions: readonly InlineRecord[];
  readonly edited: Edited;
  readonly writeAll: () => string | undefined;
}

/** By the first record of each file. */
const prefetched = new WeakMap<InlineRecord, Promise<Prefetched | undefined>>();

/** Has the editor work out and format a test file's edits while other tests still run. Nothing is written. */
export function prefetchEdits(assertions: readonly InlineRecord[], host: SourceHost): void {
  async function work(): Promise<Prefetched | undefined> {
    const edited = await editFile(realPath(assertions[0].file), assertions, host);
    if (edited.edits.length === 0) return undefined;
    return { assertions, edited, writeAll: await prepare(edited, edited.edits, assertions, host) };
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
  const isValid =
    early?.assertions.length === assertions.length &&
    early.assertions.every((assertion, i) => assertion === assertions[i]) &&
    early.edited.source.bytes.equals(readFileSync(early.edited.source.file));
  return isValid ? early : undefined;
}

async function planFile(
  file: string,
  assertions: InlineRecord[],
  host: SourceHost,
  plan: Plan,
): Promise<FilePlan> {
  const early = await stillValid(assertions);
  const edited = early?.edited ?? (await editFile(file, assertions, host));
  const { edits, refusals } = edited;
  for (const refusal of refusals) plan.problems.push({ file, ...refusal });
  const proposals = edits.map(({ line, report, changes, placeholders, taskIds }): Proposal => ({
    action: "rewrite",
    file,
    line,
    report,
    changes,
    placeholders,
    taskIds,
  }));
  return {
    file,
    proposals,
    async apply(accepted) {
      const chosen = edits.filter((_, i) => accepted.has(proposals[i]));
      if (early && chosen.length === edits.length) return early.writeAll();
      return (await prepare(edited, chosen, assertions, host))();
    },
  };
}

/** Adds an edit to the plan for each stale call site, or the reason why it gets none. */
export async function planSources(
  assertions: readonly InlineRecord[],
  host: SourceHost,
  plan: Plan,
): Promise<void> {
  const byName = groupBy(assertions, ({ file }) => file);
  const byFile = groupBy(byName.keys(), realPath);
  for (const file of [...byFile.keys()].sort()) {
    const own = (byFile.get(file) ?? []).flatMap((name) => byName.get(name) ?? []);
    if (own.every(({ difference }) => difference === undefined)) continue;
    try {
      plan.files.push(await planFile(file, own, host, plan));
    } catch (error) {
      plan.problems.push(problemOf(file, error, tasksOf(own)));
    }
  }
}
