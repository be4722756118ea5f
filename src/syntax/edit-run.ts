// Makes the edit that one failed run of an ordinary matcher needs: in its call, and in the literals
// that the call reads.
import { keyText } from "../core/format/layout.js";
import { primitiveTree } from "../core/value/primitive.js";
import { contains, is, pick, sameTree, sideOf, type Tree } from "../core/value/tree.js";
import type { LocalTimes } from "../protocol/local-times.js";
import {
  contextAt,
  freshText,
  isChanged,
  OwnCode,
  placeAt,
  placeOfNode,
  type EditContext,
} from "./context.js";
import { couldGive } from "./could-give.js";
import type { LiteralFinder } from "./find-literal.js";
import { hasOnlyLocalDates } from "./local-dates.js";
import { findOwnCode } from "./own-code.js";
import { isExpected } from "./readers.js";
import { textAround } from "./rewrite-text.js";
import { rewrite, rewriteArguments } from "./rewrite.js";
import type { SourceIndex } from "./source-index.js";
import type { Splice } from "./splice.js";
import { countSyntaxErrors, parse, ts, unwrap } from "./typescript.js";

/** How the arguments of a failed run must change. */
export interface StaleRun {
  /** The index of the first expected argument. */
  readonly expectedAt?: number;
  /** All arguments from there on are expected values, not just one. */
  readonly isArgumentList?: boolean;
  /** The matcher to write in place of this one, which has no argument. */
  readonly becomes?: string;
  readonly localTimes?: LocalTimes;
}

/** A splice, with its file, and the marks of the runs that read it. */
export interface RunSplice extends Splice {
  readonly index: SourceIndex;
  readonly only: readonly string[];
}

/** A run gets no edit. The message says why. */
export class RunLeft extends Error {}

export const NOT_THE_VALUE =
  "The literal here is not the value that the matcher was given, so it was left. Something may have changed the value in between.";
const WHICH_ROW =
  "The expected value comes from one of several rows or calls, and it is not plain which. Change it by hand.";

/** Whether a name is a member of an array or an object, and not a whole expected value. */
function isInsideLiteral(name: ts.Node): boolean {
  const { parent } = name;
  if (ts.isExpression(parent) && unwrap(parent) !== parent) return isInsideLiteral(parent);
  return ts.isObjectLiteralElement(parent) || ts.isArrayLiteralExpression(parent);
}

/** `{ ...user, id: 7 }`, if a record has only gained members, or had whole members changed. */
function spreadWith(name: ts.Expression, part: Tree, context: EditContext): string | undefined {
  if (!is(part, "fields")) return undefined;
  const changed = part.keys.flatMap((key, i) =>
    isChanged(part.values[i]) ? [{ key, got: pick(part.values[i], "got") }] : [],
  );
  if (changed.some(({ got }) => got === undefined || isChanged(got))) return undefined;
  const members = changed.map(
    ({ key, got }) =>
      `${keyText(key, context.style)}: ${freshText(got!, placeOfNode(name, context), context)}`,
  );
  return `{ ...${context.index.textOf(name)}, ${members.join(", ")} }`;
}

/** A difference has "…" for each object that is equal on both sides, since that keeps its text. */
const isPartial = (tree: Tree): boolean =>
  contains(tree, (node) => node.type === "code" && node.code === "…");

export class RunEditor {
  readonly splices: RunSplice[] = [];
  private readonly run: StaleRun;
  private readonly literals: LiteralFinder;

  constructor(run: StaleRun, literals: LiteralFinder) {
    this.run = run;
    this.literals = literals;
  }

  /** The file may not import this package, so new text has no `expect.text` and no `expect.root`. */
  private contextFor(node: ts.Node, index: SourceIndex, only: readonly string[]): EditContext {
    const context = contextAt(index, index.startOf(node), ["expect"], undefined);
    const { localTimes } = this.run;
    return {
      ...context,
      style: { ...context.style, blocks: undefined },
      localTimes,
      writesLocalDates: localTimes && hasOnlyLocalDates(node, context),
      editName: (name, part, here) => this.editName(name, part, here, only),
    };
  }

  private editName(
    name: ts.Expression,
    part: Tree,
    context: EditContext,
    only: readonly string[],
  ): string | undefined {
    const { literals } = this;
    const [want, got] = [sideOf(part, "want"), sideOf(part, "got")];
    const origins = literals.find(name);
    const written = origins.filter(({ node }) => node && unwrap(node) !== name);
    const isInput = written.some(({ readers }) => !readers.every(isExpected));
    if (isInput && isInsideLiteral(name)) {
      // The input stays as it is. This use of it changes, and keeps the name if it can.
      const isText = typeof want === "string" && typeof got === "string";
      const around = isText
        ? textAround(name, want, got, context)
        : spreadWith(name, part, context);
      const isData = origins.length === 1 && !findOwnCode(written[0].node!, context);
      // An input that no longer comes out at all is more likely a bug.
      const isGone = got === null || sameTree(got, primitiveTree(undefined));
      if (around !== undefined || !isData || isGone || isPartial(got)) return around;
      return freshText(got, placeOfNode(name, context), context);
    }
    if (written.some(({ readers }) => readers.length === 0)) {
      const origin = literals.choose(origins, want);
      if (!origin) throw new RunLeft(WHICH_ROW);
      if (origin.node && origin.readers.length === 0) {
        const { index } = literals.symbolsOf(origin.node);
        this.editValue(origin.node, part, index, [...only, ...origin.only]);
        return context.index.textOf(name);
      }
    }
    // Without its equal parts, the value cannot be written whole in place of this code.
    if (isPartial(got)) throw new OwnCode(name, part);
    return undefined;
  }

  private add(splice: RunSplice): void {
    const { index, start, end, text } = splice;
    const old = index.text.slice(start, end);
    if (text === old) return;
    // One edit that does not parse would cost every edit of its file the proof.
    const errorsIn = (code: string): number =>
      countSyntaxErrors(parse(index.file.fileName, `f(${code}\n)`));
    const errors = errorsIn(text);
    if (errors > 0 && errors > errorsIn(old))
      throw new RunLeft(
        "The new value cannot be written in place of this code. Change it by hand.",
      );
    this.splices.push(splice);
  }

  private editValue(
    node: ts.Expression,
    part: Tree,
    index: SourceIndex,
    only: readonly string[],
  ): void {
    if (!couldGive(node, sideOf(part, "want"))) throw new RunLeft(NOT_THE_VALUE);
    const text = rewrite(node, part, this.contextFor(node, index, only));
    this.add({ index, only, start: index.startOf(node), end: node.end, text });
  }

  /** @param parts The difference of each expected argument. */
  editCall(
    call: ts.CallExpression,
    name: ts.Node,
    parts: readonly Tree[],
    index: SourceIndex,
  ): void {
    const { expectedAt = 0, isArgumentList, becomes } = this.run;
    const { arguments: args } = call;
    const close = call.end - 1;
    const add = (start: number, end: number, text: string): void =>
      this.add({ index, only: [], start, end, text });
    const context = (): EditContext => this.contextFor(call, index, []);
    const spread = args.find(ts.isSpreadElement);
    if (becomes) add(index.startOf(name), name.end, becomes);
    if (parts.length === 0) return;
    if (isArgumentList) {
      const text = rewriteArguments(call, expectedAt, parts, context());
      if (text === undefined) throw new RunLeft(NOT_THE_VALUE);
      add(args.pos, close, text);
    } else if (spread) {
      throw new OwnCode(spread, parts[0]);
    } else if (args.length > expectedAt) {
      this.editValue(args[expectedAt], parts[0], index, []);
    } else if (args.length > 0) {
      throw new RunLeft(NOT_THE_VALUE);
    } else {
      const here = context();
      add(close, close, freshText(sideOf(parts[0], "got"), placeAt(close, close, here), here));
    }
  }
}
