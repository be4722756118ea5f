// Lists the entries of one of Vitest's `.snap` files. It is parsed, never run.
import { ts } from "./typescript.js";

/** One `exports[key] = text` of the file. */
export interface SnapEntry {
  readonly key: string;
  /** The text, if it is a literal. */
  readonly value: string | undefined;
  readonly keyEnd: number;
  readonly start: number;
  readonly end: number;
}

export function snapEntriesOf(file: ts.SourceFile): SnapEntry[] {
  return file.statements.flatMap((statement) => {
    if (!ts.isExpressionStatement(statement) || !ts.isBinaryExpression(statement.expression))
      return [];
    const { left, right } = statement.expression;
    if (!ts.isElementAccessExpression(left) || !ts.isStringLiteralLike(left.argumentExpression))
      return [];
    const { text: key, end } = left.argumentExpression;
    const value = ts.isStringLiteralLike(right) ? right.text : undefined;
    return [{ key, value, keyEnd: end - 1, start: statement.getStart(file), end: statement.end }];
  });
}

/** A key is the titles of a test, and then a number. */
export const testOfKey = (key: string): string => key.replace(/ \d+$/, "");
