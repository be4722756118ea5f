// The editor's part of `autogold fix`: finds the calls of ordinary matchers such as `toEqual`, and gives
// the edit that each failing one needs. Whether an edit is right is left to the next round to show.
import { shorten, visibleLine } from "../core/base/text.js";
import { layout } from "../core/format/layout.js";
import { unpackTree } from "../core/value/placeholders/some.js";
import { changesOf, childrenOf } from "../core/value/tree.js";
import type { Position } from "../platform/stack.js";
import { excerpt } from "../protocol/conflict-message.js";
import { CallPositions, type Compiled } from "./call-positions.js";
import { OwnCode } from "./context.js";
import { NOT_THE_VALUE, RunLeft, RunEditor, type StaleRun } from "./edit-run.js";
import { FileSymbols } from "./file-symbols.js";
import { LiteralFinder } from "./find-literal.js";
import { doubtsAboutCalls } from "./listed-calls.js";
import { SourceIndex } from "./source-index.js";
import type { Splice } from "./splice.js";
import { ts } from "./typescript.js";
import type { WhichRun } from "./which-run.js";

/** One run of a matcher. One that passed has no difference. */
export interface MatcherRun extends Position, WhichRun, StaleRun {
  readonly matcher: string;
  /** A `List` with one part for each of the expected arguments, as JSON. */
  readonly difference?: string;
}

/** A file's text as it ran, with no byte-order mark. */
export interface FileText {
  readonly path: string;
  readonly text: string;
}

export interface MatcherRequest extends FileText {
  readonly hadMark: boolean;
  readonly compiled: readonly Compiled[];
  readonly runs: readonly MatcherRun[];
  /** The other files that may call a helper of this one, and may be edited. */
  readonly callers?: readonly FileText[];
  /** The matchers that an edit has replaced, whose calls may therefore run as another's. */
  readonly replaced?: readonly string[];
}

/** What was found for one run. It has `splices` or `whyLeft` if the run had a difference. */
export interface MatcherEdit {
  /** The offset of the matcher's name, which identifies the call. */
  readonly offset: number;
  readonly splices?: readonly Splice[];
  /** The file of the splices and the line of the first, if that is not the matcher's file. */
  readonly elsewhere?: { readonly file: string; readonly line: number };
  /** The `marksOf` the runs that read the edited literal. If there are none, every run of the call does. */
  readonly only?: readonly string[];
  readonly whyLeft?: string;
  /** What the edit does that is more likely a bug than a stale value, as the end of a sentence. */
  readonly doubt?: string;
}

interface MatcherCall {
  readonly call: ts.CallExpression;
  readonly name: ts.MemberName;
}

function positionsIn(index: SourceIndex, request: MatcherRequest): CallPositions<MatcherCall> {
  const positions = new CallPositions<MatcherCall>(index, request.compiled, request.hadMark);
  const names = new Set([
    ...request.runs.map(({ matcher }) => matcher),
    ...(request.replaced ?? []),
  ]);
  for (const call of index.calls) {
    const callee = call.expression;
    const name = ts.isPropertyAccessExpression(callee) ? callee.name : callee;
    if (!ts.isMemberName(name) || !names.has(name.text)) continue;
    // V8 points at the dot, and a source map may round that down to any part of `expect(…)`. A matcher
    // inside that argument comes later in the list, and takes its own range back.
    positions.add({ call, name }, index.startOf(call), call.arguments.pos);
  }
  return positions;
}

function ownCodeMessage({ node, part }: OwnCode, index: SourceIndex): string {
  const [{ path, got }] = changesOf(part);
  // Only the nodes of a bound file know their file, and those of a caller's always do.
  const file = (node.getSourceFile() as ts.SourceFile | undefined) ?? index.file;
  const shown = shorten(visibleLine(node.getText(file)), 60);
  return `The expected value${path && ` at ${path}`} comes from \`${shown}\`, so change it by hand. Only a literal is edited, and only if nothing else reads it.\ngot: ${got === undefined ? "nothing" : excerpt(layout(got))}`;
}

function editRun(
  run: MatcherRun,
  { call, name }: MatcherCall,
  index: SourceIndex,
  files: () => readonly FileSymbols[],
): Omit<MatcherEdit, "offset"> {
  const parts = childrenOf(unpackTree(run.difference!));
  const editor = new RunEditor(run, new LiteralFinder(run, files));
  try {
    editor.editCall(call, name, parts, index);
  } catch (error) {
    if (error instanceof OwnCode) return { whyLeft: ownCodeMessage(error, index) };
    if (error instanceof RunLeft) return { whyLeft: error.message };
    throw error;
  }
  const all = editor.splices.sort((a, b) => a.start - b.start);
  if (all.length === 0) return { whyLeft: NOT_THE_VALUE };
  const [{ index: edited, start, only }] = all;
  if (all.some((splice) => splice.index !== edited))
    return { whyLeft: "The expected value is stale in two files at once. Change it by hand." };
  const place = { file: edited.file.fileName, line: edited.lineOf(start) };
  return {
    splices: all.map(({ start, end, text }) => ({ start, end, text })),
    elsewhere: edited === index ? undefined : place,
    only: only.filter((mark) => all.every((splice) => splice.only.includes(mark))),
  };
}

/** For each run, in order: its call and its edit; `undefined` if no call of its matcher is at its position. */
export function editMatchers(request: MatcherRequest): (MatcherEdit | undefined)[] {
  const { path, text, callers = [], replaced = [] } = request;
  const index = new SourceIndex(path, text);
  const positions = positionsIn(index, request);
  let bound: FileSymbols[] | undefined;
  const files = (): FileSymbols[] =>
    (bound ??= [index, ...callers.map((one) => new SourceIndex(one.path, one.text))].map(
      (one) => new FileSymbols(one),
    ));
  const calls = request.runs.map((run) => {
    const found = positions.at(run);
    return found && [run.matcher, ...replaced].includes(found.name.text) ? found : undefined;
  });
  const doubts = doubtsAboutCalls(
    request.runs,
    (i) => calls[i] && index.textOf(calls[i].call.expression),
  );
  return request.runs.map((run, i) => {
    const found = calls[i];
    if (!found) return undefined;
    const edit = run.difference === undefined ? undefined : editRun(run, found, index, files);
    return { offset: index.startOf(found.name), doubt: doubts[i], ...edit };
  });
}
