// Lets one expression become several statements.
import type { Splice } from "../../syntax/splice.js";
import { ts } from "../../syntax/typescript.js";
import { insertAt } from "./lists.js";
import type { ModuleSyntax } from "./module-syntax.js";

export interface StatementBreak {
  /** Ends one statement and starts the next, in the file's style. */
  readonly gap: string;
  /** Adds braces around the edited expression, where it is the whole body of an `if` or an arrow function. */
  wrap(splices: readonly Splice[]): Splice[];
}

/** @param expression A statement of its own, or the body of an arrow function. */
export function nextStatementAfter(expression: ts.Node, syntax: ModuleSyntax): StatementBreak {
  const { parent } = expression;
  const isStatement = ts.isExpressionStatement(parent);
  if (isStatement && (ts.isBlock(parent.parent) || ts.isSourceFile(parent.parent))) {
    const semicolon = syntax.text[parent.end - 1] === ";" ? ";" : "";
    return { gap: semicolon + syntax.newLineAt(expression), wrap: (splices) => [...splices] };
  }
  // The statement's semicolon goes: after a block, it would part an `if` from its `else`.
  const closing = {
    start: expression.end,
    end: (isStatement ? parent : expression).end,
    text: " }",
  };
  return {
    gap: "; ",
    wrap: (splices) => [insertAt(syntax.startOf(expression), "{ "), ...splices, closing],
  };
}
