// Gives our assertions the serializer that a call of `expect.addSnapshotSerializer` gives to Vitest's.
import type { Position } from "../../platform/stack.js";
import type { Splice } from "../../syntax/splice.js";
import { dottedName, isTypeScript, ts } from "../../syntax/typescript.js";
import type { LocalNames } from "./imports.js";
import { insertAt } from "./lists.js";
import type { ModuleSyntax } from "./module-syntax.js";
import { nextStatementAfter } from "./statements.js";

export interface SerializerCallEdit {
  readonly call: ts.CallExpression;
  /** Some of Vitest's snapshots are left, and still need the call. */
  readonly keepsOld: boolean;
}

/** The call at a position from a stack trace, if it is one that another statement can stand beside. */
export function serializerCallAt(
  position: Position,
  syntax: ModuleSyntax,
): ts.CallExpression | undefined {
  return syntax.calls.find(
    (call) =>
      dottedName(call.expression)?.at(-1) === "addSnapshotSerializer" &&
      syntax.holds(call, position) &&
      call.arguments.length === 1 &&
      !ts.isSpreadElement(call.arguments[0]) &&
      (ts.isExpressionStatement(call.parent) || ts.isArrowFunction(call.parent)),
  );
}

/**
 * `expect.addSnapshotSerializer(html)` becomes `configure(serializer(html))`, or is followed by that if
 * it is kept. A plugin that is written out in the call then moves to a constant, which both can use.
 */
export function serializerSplices(
  { call, keepsOld }: SerializerCallEdit,
  names: LocalNames,
  freshName: (stem: string) => string,
  syntax: ModuleSyntax,
): Splice[] {
  const opening = `${names.configure}(${names.serializer}(`;
  const [start, plugin] = [syntax.startOf(call), call.arguments[0]];
  if (!keepsOld)
    return [{ start, end: call.arguments.pos, text: opening }, insertAt(call.end, ")")];
  const next = nextStatementAfter(call, syntax);
  if (dottedName(plugin))
    return next.wrap([insertAt(call.end, `${next.gap}${opening}${syntax.textOf(plugin)}))`)]);
  const [name, callee] = [freshName("snapshotSerializer"), syntax.textOf(call.expression)];
  // Inside the call, the parameters of the plugin's methods took their types from it.
  const type = isTypeScript(syntax.file.fileName) ? `: Parameters<typeof ${callee}>[0]` : "";
  const comments = [
    ...syntax.commentsIn(call, start, syntax.startOf(plugin)),
    ...syntax.commentsIn(call, plugin.end, call.end),
  ].map((comment) => comment + syntax.newLineAt(call));
  return next.wrap([
    { start, end: syntax.startOf(plugin), text: `${comments.join("")}const ${name}${type} = ` },
    {
      start: plugin.end,
      end: call.end,
      text: `${next.gap}${callee}(${name})${next.gap}${opening}${name}))`,
    },
  ]);
}
