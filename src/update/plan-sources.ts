import { readFileSync } from "node:fs";
import { decode } from "../print/encoding.js";
import type { SiteVisit } from "../record/record.js";
import { groupBy } from "../value/collect.js";
import { messageOf } from "../value/text.js";
import { realPath, refuseDependency, writeAtomically } from "./disk.js";
import type { Editor } from "./editor.js";
import { keepPrettierClean, type Format } from "./format.js";
import { problemOf, type FilePlan, type Plan, type Proposal } from "./plan.js";
import type { Compiled } from "./source/find-site.js";
import { applySplices } from "./splice.js";

/** What the planner needs to know of the run. */
export interface SourceHost {
  readonly root: string;
  readonly editor: Editor;
  /** Whether the file is still what the run loaded. */
  isAsLoaded(file: string): boolean;
  compiled(file: string): Compiled[];
  /** The project that a visit came from. */
  projectOf(visit: SiteVisit): { readonly root: string; readonly format?: Format };
}

const CHANGED =
  "This file changed while the tests ran, so it was left as it is now. Run the update again.";

/** The edited text after the formatter; or as it was, with a warning, if the formatter fails. */
async function formatted(
  file: string,
  before: string,
  after: string,
  visit: SiteVisit,
  host: SourceHost,
): Promise<[string, string?]> {
  const { root, format } = host.projectOf(visit);
  try {
    const text: unknown = await (format
      ? format(after, file)
      : keepPrettierClean(file, before, after, [root, host.root]));
    if (text === after) return [after];
    if (typeof text !== "string" || text.trim() === "") throw new Error("it returned no code");
    if (await host.editor.breaksSyntax(file, after, text))
      throw new Error("its result does not parse");
    return [text];
  } catch (error) {
    return [
      after,
      `Updated, but not formatted, because ${format ? "the format option" : "Prettier"} failed: ${messageOf(error)}`,
    ];
  }
}

async function planFile(
  file: string,
  visits: SiteVisit[],
  host: SourceHost,
  plan: Plan,
): Promise<FilePlan> {
  const names = [...new Set(visits.map((visit) => visit.file))];
  refuseDependency(file, host.root);
  const bytes = readFileSync(file);
  if (!names.every((name) => host.isAsLoaded(name))) throw new Error(CHANGED);
  const { text: whole, encoding } = decode(bytes);
  if (whole === undefined || encoding !== "UTF-8") {
    throw new Error(
      `This file is in ${encoding}, not UTF-8, so it was left alone. Save it as UTF-8, then run again.`,
    );
  }
  const mark = whole.startsWith("\ufeff") ? "\ufeff" : "";
  const text = whole.slice(mark.length);
  const compiled = names.flatMap((name) => host.compiled(name));
  const { edits, refusals } = await host.editor.editSource({
    path: file,
    text,
    hadMark: mark !== "",
    visits,
    compiled,
  });
  for (const refusal of refusals) plan.problems.push({ file, ...refusal });
  const proposals = edits.map(({ line, report }): Proposal => ({
    action: "rewrite",
    file,
    line,
    report,
  }));
  return {
    file,
    proposals,
    async apply(accepted) {
      const edited = applySplices(
        text,
        edits.filter((_, i) => accepted.has(proposals[i])),
      );
      if (await host.editor.breaksSyntax(file, text, edited)) {
        throw new Error(
          "The edited file would not parse, so it was left alone. This is a bug in vitest-autogold: please report it, and write the value by hand.",
        );
      }
      const [final, warning] = await formatted(file, text, edited, visits[0], host);
      if (!bytes.equals(readFileSync(file))) throw new Error(CHANGED);
      writeAtomically(file, mark + final, true);
      return warning;
    },
  };
}

/** Adds an edit to the plan for each stale call site, or the reason why it gets none. */
export async function planSources(
  visits: readonly SiteVisit[],
  host: SourceHost,
  plan: Plan,
): Promise<void> {
  const byName = groupBy(visits, ({ file }) => file);
  const byFile = groupBy(byName.keys(), realPath);
  for (const file of [...byFile.keys()].sort()) {
    const own = (byFile.get(file) ?? []).flatMap((name) => byName.get(name) ?? []);
    if (own.every(({ difference }) => difference === undefined)) continue;
    try {
      plan.files.push(await planFile(file, own, host, plan));
    } catch (error) {
      plan.problems.push(problemOf(file, error));
    }
  }
}
