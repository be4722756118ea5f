// The last step of editing: makes the new text of each typed value compile under the project's tsconfig.
// It takes all files at once, since they share the cost of one program.
import { resolve } from "node:path";
import { addTo } from "../../core/base/collect.js";
import { visible, type Quote } from "../../core/base/text.js";
import { SourceIndex } from "../source-index.js";
import { applySplices, type Splice } from "../splice.js";
import { ts } from "../typescript.js";
import { typedValuesIn, type Extent, type TypedValue } from "./declared-types.js";
import { ValueFitter } from "./fit-value.js";
import { NamesInScope } from "./names-in-scope.js";
import { messageOf, NoTsconfig, Tsconfigs, typedProgram, type Tsconfig } from "./project.js";

/** A TypeScript file, and the edits that are planned in it. */
export interface FitRequest {
  readonly path: string;
  readonly text: string;
  readonly splices: readonly Splice[];
}

/** What becomes of one splice. */
export interface FittedSplice {
  text: string;
  readonly warnings: string[];
}

/** A splice, with the range of its text in the edited file. */
interface Placed extends Extent {
  readonly old: string;
  readonly fitted: FittedSplice;
}

const touches = (a: Extent, b: Extent): boolean => a.start <= b.end && b.start <= a.end;
const holds = (a: Extent, b: Extent): boolean => a.start <= b.start && b.end <= a.end;
const rangeOf = (node: ts.Node): Extent => ({ start: node.getStart(), end: node.end });
const extentOf = ({ start = 0, length = 0 }: ts.Diagnostic): Extent => ({
  start,
  end: start + length,
});

/** One file with its edits made, whose texts each walk improves. */
class Draft {
  readonly path: string;
  readonly results: FittedSplice[];
  private readonly request: FitRequest;
  private quote: Quote = '"';

  constructor(request: FitRequest) {
    this.request = request;
    this.path = resolve(request.path);
    this.results = request.splices.map(({ text }) => ({ text, warnings: [] }));
  }

  get text(): string {
    const { text, splices } = this.request;
    return applySplices(
      text,
      splices.map((splice, i) => ({ ...splice, text: this.results[i].text })),
    );
  }

  /** The splices, in the order of the text. */
  private placed(): Placed[] {
    const { text, splices } = this.request;
    let shift = 0;
    return splices
      .map((splice, i) => ({ ...splice, fitted: this.results[i] }))
      .sort((a, b) => a.start - b.start || a.end - b.end)
      .map(({ start, end, fitted }) => {
        const range = { start: start + shift, end: start + shift + fitted.text.length };
        shift = range.end - end;
        return { ...range, old: text.slice(start, end), fitted };
      });
  }

  /** The result for the first edit that has a declared type, if any has. */
  firstTyped(): FittedSplice | undefined {
    const [{ file, quote }, placed] = [new SourceIndex(this.path, this.text), this.placed()];
    this.quote = quote;
    const value = typedValuesIn(file, placed).at(0);
    return value && placed.find((one) => touches(one, value.range))?.fitted;
  }

  private open(program: ts.Program): [ts.SourceFile, Placed[], TypedValue[]] {
    const [file, placed] = [program.getSourceFile(this.path) as ts.SourceFile, this.placed()];
    return [file, placed, typedValuesIn(file, placed)];
  }

  /** Walks the typed values: all of them, or those that have errors. Returns whether any text has changed. */
  fit(program: ts.Program, errors?: readonly ts.Diagnostic[]): boolean {
    if (errors?.length === 0) return false;
    const [file, placed, values] = this.open(program);
    const hasError = (range: Extent): boolean =>
      errors?.some((error) => touches(extentOf(error), range)) ?? false;
    let near: Placed[] = [];
    const editAt = (range: Extent): Placed | undefined => near.find((one) => holds(one, range));
    const fitter = new ValueFitter({
      program,
      scope: new NamesInScope(file, program.getTypeChecker()),
      quote: this.quote,
      isEdited: (node) => editAt(rangeOf(node)) !== undefined,
      isKept: (node) =>
        editAt(rangeOf(node))?.old.includes(
          (ts.isPropertyAssignment(node.parent) ? node.parent : node).getText(),
        ) === true,
      errorStarts: errors?.map((error) => extentOf(error).start) ?? [],
    });
    const changes = new Map<Placed, Splice[]>();
    for (const value of values.filter(({ range }) => !errors || hasError(range))) {
      near = placed.filter((one) => touches(one, value.range));
      fitter.fitValue(value);
      for (const splice of fitter.splices.splice(0)) {
        const edit = editAt(splice) as Placed;
        const [start, end] = [splice.start - edit.start, splice.end - edit.start];
        addTo(changes, edit, { ...splice, start, end });
      }
    }
    for (const [{ fitted }, splices] of changes) fitted.text = applySplices(fitted.text, splices);
    return changes.size > 0;
  }

  errorsIn(program: ts.Program): readonly ts.Diagnostic[] {
    return program.getSemanticDiagnostics(program.getSourceFile(this.path));
  }

  /** Gives each edit the compiler's message about it, or about the value that it is part of. */
  warn(program: ts.Program): void {
    const errors = this.errorsIn(program);
    if (errors.length === 0) return;
    const [, placed, values] = this.open(program);
    for (const error of errors) {
      const value = values.find(({ range }) => holds(range, extentOf(error)));
      const near = placed.filter((one) => value && touches(one, value.range));
      const edit = near.find((one) => touches(one, extentOf(error))) ?? near.at(0);
      // A message about an overloaded call can fill a screen.
      const message = messageOf(error).split("\n", 3).join("\n");
      edit?.fitted.warnings.push(
        `The new value does not fit its declared type: ${visible(message)}`,
      );
    }
  }
}

const MAX_TRIES = 3;

function fitProject(config: Tsconfig, drafts: readonly Draft[]): void {
  const compile = (old?: ts.Program): ts.Program =>
    typedProgram(config, new Map(drafts.map(({ path, text }) => [path, text])), old);
  let program = compile();
  if (drafts.filter((draft) => draft.fit(program)).length > 0) program = compile(program);
  // A cast may not compile: one that the old value had, or one of ours on a whole object. Mending one
  // can break the cast around it.
  for (let tries = 0; tries < MAX_TRIES; tries++) {
    if (drafts.filter((draft) => draft.fit(program, draft.errorsIn(program))).length === 0) break;
    program = compile(program);
  }
  for (const draft of drafts) draft.warn(program);
}

/** For each splice of each file: its text, which has the same value as before, and any warnings. */
export function fitTypes(requests: readonly FitRequest[]): FittedSplice[][] {
  const drafts = requests.map((request) => new Draft(request));
  const configs = new Tsconfigs();
  const byConfig = new Map<Tsconfig, Draft[]>();
  for (const draft of drafts) {
    const typed = draft.firstTyped();
    try {
      if (typed) addTo(byConfig, configs.covering(draft.path), draft);
    } catch (error) {
      if (!(error instanceof NoTsconfig)) throw error;
      typed?.warnings.push(
        `${visible(error.message)}, so values were written without regard to their declared types, and may not compile.`,
      );
    }
  }
  for (const [config, own] of byConfig) fitProject(config, own);
  return drafts.map(({ results }) => results);
}
