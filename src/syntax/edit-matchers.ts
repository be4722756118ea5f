// The editor's part of `autogold fix`: finds the calls of ordinary matchers such as `toEqual`, and gives
// the edit that each failing one needs. Whether an edit is right is left to the next round to show.
import { shorten, visibleLine } from "../core/base/text.js";
import { layout } from "../core/format/layout.js";
import { unpackTree } from "../core/value/placeholders/some.js";
import { changesOf, sideOf, type List, type Tree } from "../core/value/tree.js";
import type { Position } from "../platform/stack.js";
import { excerpt } from "../protocol/conflict-message.js";
import type { LocalTimes } from "../protocol/local-times.js";
import { CallPositions, type Compiled } from "./call-positions.js";
import { contextAt, freshText, OwnCode, placeAt, type EditContext } from "./context.js";
import { couldGive } from "./could-give.js";
import { LiteralFinder, type RowOfTask } from "./find-literal.js";
import { hasOnlyLocalDates } from "./local-dates.js";
import { rewrite, rewriteArguments } from "./rewrite.js";
import { SourceIndex } from "./source-index.js";
import type { Splice } from "./splice.js";
import { ts, unwrap } from "./typescript.js";

/** One run of a matcher. One that passed has no difference. */
export interface MatcherRun extends Position {
  readonly matcher: string;
  readonly rows: readonly RowOfTask[];
  /** A `List` with one part for each of the expected arguments, as JSON. */
  readonly difference?: string;
  /** The index of the first expected argument. */
  readonly expectedAt?: number;
  /** The list holds all arguments from there on, not just one. */
  readonly isArgumentList?: boolean;
  readonly localTimes?: LocalTimes;
}

export interface MatcherRequest {
  readonly path: string;
  /** The text that ran, with no byte-order mark. */
  readonly text: string;
  readonly hadMark: boolean;
  readonly compiled: readonly Compiled[];
  readonly runs: readonly MatcherRun[];
}

/** What was found for one run. It has `splices` or `whyLeft` if the run had a difference. */
export interface MatcherEdit {
  /** The offset of the matcher's name, which identifies the call. */
  readonly offset: number;
  readonly splices?: readonly Splice[];
  /** If all the splices lie in one row of a table: which of the run's `rows` that is. */
  readonly row?: RowOfTask;
  readonly whyLeft?: string;
}

interface MatcherCall {
  readonly call: ts.CallExpression;
  readonly name: ts.MemberName;
}

const NOT_THE_VALUE =
  "The literal here is not the value that the matcher was given, so it was left. Something may have changed the value in between.";

class NotTheValue extends Error {}

function positionsIn(index: SourceIndex, request: MatcherRequest): CallPositions<MatcherCall> {
  const positions = new CallPositions<MatcherCall>(index, request.compiled, request.hadMark);
  const names = new Set(request.runs.map(({ matcher }) => matcher));
  for (const call of index.calls) {
    const callee = call.expression;
    if (!ts.isPropertyAccessExpression(callee) || !names.has(callee.name.text)) continue;
    // V8 points at the dot, and a source map may round that down to any part of `expect(…)`. A matcher
    // inside that argument comes later in the list, and takes its own range back.
    positions.add({ call, name: callee.name }, index.startOf(call), call.arguments.pos);
  }
  return positions;
}

function ownCodeMessage({ node, part }: OwnCode, index: SourceIndex): string {
  const [{ path, got }] = changesOf(part);
  const shown = shorten(visibleLine(index.textOf(node)), 60);
  return `The expected value${path && ` at ${path}`} comes from \`${shown}\`, so change it by hand. Only a literal is edited: in the call, or in a const or a row that nothing else reads.\ngot: ${got === undefined ? "nothing" : excerpt(layout(got))}`;
}

/** Makes the edit for one run, in the call itself and in the constants and rows that it reads. */
class RunEditor {
  /** Each splice, with the row that it lies in. */
  readonly splices = new Map<Splice, RowOfTask | undefined>();
  private readonly index: SourceIndex;
  private readonly run: MatcherRun;
  private readonly literals: () => LiteralFinder;

  constructor(index: SourceIndex, run: MatcherRun, literals: () => LiteralFinder) {
    this.index = index;
    this.run = run;
    this.literals = literals;
  }

  /** The file may not import this package, so new text has no `expect.text` and no `expect.root`. */
  private contextFor(node: ts.Node, row: RowOfTask | undefined): EditContext {
    const context = contextAt(this.index, this.index.startOf(node), ["expect"], undefined);
    const { localTimes, rows } = this.run;
    return {
      ...context,
      style: { ...context.style, blocks: undefined },
      localTimes,
      writesLocalDates: localTimes && hasOnlyLocalDates(node, context),
      editName: (name, part) => {
        const found = this.literals().find(name, rows);
        if (!found || unwrap(found.node) === name) return undefined;
        this.editValue(found.node, part, found.row ?? row);
        return this.index.textOf(name);
      },
    };
  }

  private add(start: number, end: number, text: string, row?: RowOfTask): void {
    if (text !== this.index.text.slice(start, end)) this.splices.set({ start, end, text }, row);
  }

  private editValue(node: ts.Expression, part: Tree, row?: RowOfTask): void {
    if (!couldGive(node, sideOf(part, "want"))) throw new NotTheValue();
    const text = rewrite(node, part, this.contextFor(node, row));
    this.add(this.index.startOf(node), node.end, text, row);
  }

  editCall(call: ts.CallExpression, { items }: List): void {
    const { expectedAt = 0, isArgumentList } = this.run;
    const { arguments: args } = call;
    const close = call.end - 1;
    const spread = args.find(ts.isSpreadElement);
    if (isArgumentList) {
      const text = rewriteArguments(call, expectedAt, items, this.contextFor(call, undefined));
      if (text === undefined) throw new NotTheValue();
      this.add(args.pos, close, text);
    } else if (spread) {
      throw new OwnCode(spread, items[0]);
    } else if (args.length > expectedAt) {
      this.editValue(args[expectedAt], items[0]);
    } else if (args.length > 0) {
      throw new NotTheValue();
    } else {
      const context = this.contextFor(call, undefined);
      const place = placeAt(close, close, context);
      this.add(close, close, freshText(sideOf(items[0], "got"), place, context));
    }
  }
}

/** For each run, in order: its call and its edit; `undefined` if no call of its matcher is at its position. */
export function editMatchers(request: MatcherRequest): (MatcherEdit | undefined)[] {
  const index = new SourceIndex(request.path, request.text);
  const positions = positionsIn(index, request);
  let literals: LiteralFinder | undefined;
  return request.runs.map((run) => {
    const found = positions.at(run);
    if (found?.name.text !== run.matcher) return undefined;
    const offset = index.startOf(found.name);
    if (run.difference === undefined) return { offset };
    const editor = new RunEditor(index, run, () => (literals ??= new LiteralFinder(index)));
    try {
      editor.editCall(found.call, unpackTree(run.difference) as List);
    } catch (error) {
      if (error instanceof OwnCode) return { offset, whyLeft: ownCodeMessage(error, index) };
      if (error instanceof NotTheValue) return { offset, whyLeft: NOT_THE_VALUE };
      throw error;
    }
    const [row, ...others] = new Set(editor.splices.values());
    const splices = [...editor.splices.keys()].sort((a, b) => a.start - b.start);
    if (splices.length === 0) return { offset, whyLeft: NOT_THE_VALUE };
    return { offset, splices, row: others.length === 0 ? row : undefined };
  });
}
