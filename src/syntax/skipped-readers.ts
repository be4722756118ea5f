// Finds the edited literals that a skipped test may read too. No round can show what such a test needs.
import type { FileText } from "./edit-matchers.js";
import { FileSymbols, identifiersIn } from "./file-symbols.js";
import { SourceIndex } from "./source-index.js";
import { ts } from "./typescript.js";

export interface SkippedRequest {
  /** A test file, then the other files that it imports and that have edits. */
  readonly files: readonly FileText[];
  /** The lines of the test file at which its skipped tests are defined. */
  readonly lines: readonly number[];
  readonly places: readonly { readonly path: string; readonly offset: number }[];
}

/** What the calls that start or end their callee on these lines are given: the bodies of tests, mostly. */
function bodiesAt({ index }: FileSymbols, lines: readonly number[]): ts.Node[] {
  return index.calls.flatMap((call) => {
    const [first, last] = [index.startOf(call), call.arguments.pos].map((at) => index.lineOf(at));
    const isHere = lines.some((line) => first <= line && line <= last);
    return isHere ? call.arguments.slice(1) : [];
  });
}

/** For each place, whether it is in a skipped test, or in a declaration that such a test names, at any remove. */
export function readBySkipped({ files, lines, places }: SkippedRequest): boolean[] {
  const bound = files.map(({ path, text }) => new FileSymbols(new SourceIndex(path, text)));
  const exported = (name: string | undefined): ts.Node[] =>
    bound
      .slice(1)
      .flatMap(({ index }) => [...index.file.statements])
      .flatMap((one): readonly ts.Node[] =>
        ts.isVariableStatement(one) ? one.declarationList.declarations : [one],
      )
      .filter((one) => name && ts.getNameOfDeclaration(one as ts.Declaration)?.getText() === name);
  const reached = new Set(bodiesAt(bound[0], lines));
  for (const node of reached) {
    const symbols = bound.find(({ index }) => index.file === node.getSourceFile())!;
    for (const name of identifiersIn(node)) {
      const local = symbols.declarationOf(name);
      const use = ts.isPropertyAccessExpression(name.parent) ? name.parent : name;
      for (const found of local ? [local] : exported(symbols.outerNameOf(use))) reached.add(found);
    }
  }
  return places.map(({ path, offset }) =>
    [...reached].some(
      (node) => node.getSourceFile().fileName === path && node.pos <= offset && offset <= node.end,
    ),
  );
}
