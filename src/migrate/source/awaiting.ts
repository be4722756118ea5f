// Vitest's assertions on promises and files are asynchronous, and ours are not. This file decides where
// `await` and `async` go or are dropped.
import { groupBy } from "../../core/base/collect.js";
import { ts } from "../../syntax/typescript.js";
import type { Splice } from "../../syntax/splice.js";
import type { Conversion } from "./conversion.js";
import { isTestCall, type AssertionParts } from "./old-sites.js";
import type { ModuleSyntax } from "./module-syntax.js";

type Callback = ts.FunctionLikeDeclaration;

/** How a converted assertion gets at the outcome of a promise. */
export type PromiseHandling = "await" | "then";

const enclosingFunction = (node: ts.Node, syntax: ModuleSyntax): Callback | undefined =>
  syntax.ancestorsOf(node).find(ts.isFunctionLike) as Callback | undefined;

const asyncWord = ({ modifiers }: Callback): ts.Node | undefined =>
  modifiers?.find(({ kind }) => kind === ts.SyntaxKind.AsyncKeyword);

const isPlainFunction = (owner: Callback | undefined): owner is Callback =>
  owner !== undefined &&
  !owner.asteriskToken &&
  (ts.isArrowFunction(owner) || ts.isFunctionExpression(owner) || ts.isFunctionDeclaration(owner));

const isReturned = ({ parent }: ts.Node): boolean =>
  ts.isReturnStatement(parent) || ts.isArrowFunction(parent);

/**
 * `undefined` if nothing would wait for the new assertion. Vitest awaits its own at the end of a test, so
 * an old one may lack an `await`. We add one in a test's body, but not in a helper, whose callers lack it too.
 */
export function promiseHandlingOf(
  { call }: AssertionParts,
  syntax: ModuleSyntax,
): PromiseHandling | undefined {
  const [parent, owner] = [call.parent, enclosingFunction(call, syntax)];
  if (ts.isAwaitExpression(parent)) return "await";
  if (isReturned(call))
    return isPlainFunction(owner) && (!owner.type || asyncWord(owner)) ? "await" : "then";
  if (!ts.isExpressionStatement(parent) && !ts.isVoidExpression(parent)) return "then";
  const isTest = isPlainFunction(owner) && isTestCall(owner.parent);
  return isTest && ts.isExpressionStatement(parent) ? "await" : undefined;
}

/** The node that the new assertion replaces: the matcher's call, with its `await` if that moves or goes. */
export function replacedNode({ parts, kind }: Conversion): ts.Node {
  const parent = parts.call.parent;
  return ts.isAwaitExpression(parent) && (parts.isPromise || kind === "file") ? parent : parts.call;
}

function awaitsIn(node: ts.Node, found: ts.Node[] = []): ts.Node[] {
  const isAwaiting =
    ts.isAwaitExpression(node) ||
    node.kind === ts.SyntaxKind.AwaitKeyword ||
    (ts.isVariableDeclarationList(node) && (node.flags & ts.NodeFlags.Using) !== 0);
  if (isAwaiting) found.push(node);
  ts.forEachChild(node, (child) => void (ts.isFunctionLike(child) || awaitsIn(child, found)));
  return found;
}

/** Adds `async` to the functions that now need it, and takes it from tests that no longer do. */
export function asyncSplices(conversions: readonly Conversion[], syntax: ModuleSyntax): Splice[] {
  return [...groupBy(conversions, ({ parts }) => enclosingFunction(parts.call, syntax))].flatMap(
    ([owner, own]): Splice[] => {
      if (!isPlainFunction(owner)) return [];
      const word = asyncWord(owner);
      const needsWord = own.some(({ parts, kind }) =>
        parts.isPromise
          ? promiseHandlingOf(parts, syntax) === "await"
          : kind === "file" && owner.type && isReturned(parts.call),
      );
      if (needsWord && !word) {
        const last = owner.modifiers?.at(-1);
        const at = last ? last.end : syntax.startOf(owner);
        return [{ start: at, end: at, text: last ? " async" : "async " }];
      }
      if (needsWord || !word || owner.type || !isTestCall(owner.parent)) return [];
      const dropped = own.map(replacedNode);
      const awaits = awaitsIn(owner);
      if (awaits.length === 0 || !awaits.every((node) => dropped.includes(node))) return [];
      return [
        {
          start: syntax.startOf(word),
          end: word.end + syntax.text.slice(word.end).search(/\S/),
          text: "",
        },
      ];
    },
  );
}
