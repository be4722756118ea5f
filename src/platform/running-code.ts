// Reads the JavaScript around a frame of a stack, to learn where an error from that call would go.
// It reads the code that really runs, after all of Vite's plugins, so no source map can mislead it.
// Only an update asks, and only about a mismatch. The parser is Acorn, which a worker loads in a
// twentieth of the time that ts-morph would take.
import type * as Acorn from "acorn";
import type { AnyNode } from "acorn";
import { lazyPackage } from "./node.js";

const acorn = lazyPackage<typeof Acorn>("acorn");

/** What the code says about one call, or one `await`. */
export interface CallFacts {
  /** Where the call starts and ends, which identifies it within its script. */
  readonly range: string;
  /** A `catch`, or a `finally` that jumps, in the same function could end an error from here. */
  readonly mayBeCaught: boolean;
  readonly isMethodCall: boolean;
  /** What becomes of the call's result. */
  readonly result: "awaited" | "returned" | "other";
  /** This is `await f(…)`, and the promise is surely that of `f`'s own body. See `isOwnPromiseOf`. */
  readonly awaitsOwnPromise: boolean;
  /** The function that it is in. */
  readonly owner: "plain" | "async" | "generator" | "module";
  /** If that function is an anonymous literal among a call's arguments, the `range` of that call. */
  readonly ownerIsArgumentOf: string | undefined;
}

/** A node, and then the nodes around it, out to the program. */
type Ancestry = readonly AnyNode[];

type FunctionNode = Extract<AnyNode, { params: unknown }>;

const isFunction = (node: AnyNode | null | undefined): node is FunctionNode =>
  Boolean(node && "params" in node);

const rangeOf = ({ start, end }: AnyNode): string => `${start}-${end}`;

function childrenOf(node: AnyNode): AnyNode[] {
  return (Object.values(node).flat() as (AnyNode | null | undefined)[]).filter(
    (child): child is AnyNode => typeof child?.type === "string",
  );
}

/** Whether `node` holds a node that passes the test, outside any function within it. */
function holds(node: AnyNode, test: (inner: AnyNode) => boolean): boolean {
  return test(node) || childrenOf(node).some((child) => !isFunction(child) && holds(child, test));
}

function mayBeCaught(ancestry: Ancestry): boolean {
  return ancestry.some((node, i) => {
    const part = ancestry[i - 1];
    if (node.type !== "TryStatement" || part === node.finalizer) return false;
    const isJump = ({ type }: AnyNode): boolean =>
      /^(?:Return|Break|Continue)Statement$/.test(type);
    if (node.finalizer && holds(node.finalizer, isJump)) return true;
    return part === node.block && Boolean(node.handler);
  });
}

function resultOf([node, parent]: Ancestry): CallFacts["result"] {
  if (parent.type === "AwaitExpression") return "awaited";
  const isArrowBody = parent.type === "ArrowFunctionExpression" && parent.body === node;
  return isArrowBody || parent.type === "ReturnStatement" ? "returned" : "other";
}

function callTakingLiteral([owner, parent]: Ancestry): string | undefined {
  const isAnonymous = isFunction(owner) && !owner.id;
  return isAnonymous && parent.type === "CallExpression" && parent.callee !== owner
    ? rangeOf(parent)
    : undefined;
}

/** Whether a mention of a name can neither declare it nor assign to it. */
function onlyReads([name, parent]: Ancestry): boolean {
  switch (parent.type) {
    case "CallExpression":
    case "MemberExpression":
    case "ReturnStatement":
    case "ExportSpecifier":
      return true;
    default:
      return parent.type === "Property" && parent.key === name && !parent.shorthand;
  }
}

/** The function that this mention of a name declares, and the block in which the name is visible. */
function declaredBy([name, parent, ...around]: Ancestry): [AnyNode, AnyNode] | undefined {
  const block = around.find(({ type }) => !/^(?:Export\w+|Variable)Declaration$/.test(type));
  if (!block) return undefined;
  if (parent.type === "FunctionDeclaration" && parent.id === name) return [parent, block];
  return parent.type === "VariableDeclarator" && parent.id === name && parent.init
    ? [parent.init, block]
    : undefined;
}

export class RunningCode {
  private readonly code: string;
  /** If false, nothing in this script can catch an error. A keyword has only one spelling. */
  readonly hasTry: boolean;
  private parsed: { program: AnyNode | undefined; lineStarts: number[] } | undefined;
  private readonly bindings = new Map<string, Ancestry[]>();

  constructor(code: string) {
    this.code = code;
    this.hasTry = /\btry\b/.test(code);
  }

  private parse(): NonNullable<RunningCode["parsed"]> {
    const ends = this.code.matchAll(/\r\n?|[\n\u2028\u2029]/g);
    const lineStarts = [0, ...Array.from(ends, (end) => end.index + end[0].length)];
    try {
      const program = acorn().parse(this.code, { ecmaVersion: "latest", sourceType: "module" });
      return { program, lineStarts };
    } catch {
      // Nothing is known of such code, so a mismatch in it is thrown.
      return { program: undefined, lineStarts };
    }
  }

  /** The mentions of a name that may declare it or assign to it. */
  private bindingsOf(name: string, program: AnyNode): Ancestry[] {
    const known = this.bindings.get(name);
    if (known) return known;
    const found: Ancestry[] = [];
    const search = (ancestry: Ancestry): void => {
      const [node] = ancestry;
      if (node.type === "Identifier" && node.name === name && !onlyReads(ancestry))
        found.push(ancestry);
      for (const child of childrenOf(node)) search([child, ...ancestry]);
    };
    search([program]);
    this.bindings.set(name, found);
    return found;
  }

  /**
   * V8's stack goes from an async function to whoever awaits it, but shows no `.catch()` in between.
   * There can be none if the callee is an async function that returns no value, since only its own
   * body can then settle its promise. The callee is known if the script binds that name just once.
   */
  private isOwnPromiseOf(ancestry: Ancestry): boolean {
    const [node] = ancestry;
    if (node.type !== "AwaitExpression" || node.argument.type !== "CallExpression") return false;
    const { callee } = node.argument;
    if (callee.type !== "Identifier") return false;
    const [binding, ...others] = this.bindingsOf(callee.name, ancestry[ancestry.length - 1]);
    const [helper, block] = (binding && others.length === 0 && declaredBy(binding)) || [];
    return (
      isFunction(helper) &&
      helper.async &&
      helper.body.type === "BlockStatement" &&
      !holds(helper.body, (inner) => inner.type === "ReturnStatement" && Boolean(inner.argument)) &&
      ancestry.some((outer) => outer === block)
    );
  }

  /** The call or the `await` at a place from a stack trace; `undefined` if there is none. */
  callAt(line: number, column: number): CallFacts | undefined {
    const { program, lineStarts } = (this.parsed ??= this.parse());
    const offset = lineStarts[line - 1] + column - 1;
    const all: AnyNode[] = [];
    for (let node = program; node;) {
      all.unshift(node);
      node = childrenOf(node).find(({ start, end }) => start <= offset && offset < end);
    }
    const ownerAt = all.findIndex(
      (node) => isFunction(node) || /^(?:Program|ClassBody)$/.test(node.type),
    );
    const at = all.findIndex(({ type }) => /^(?:Call|Await)Expression$/.test(type));
    // The initializer of a class's field runs in a function that the code does not show.
    if (at < 0 || at > ownerAt || all[ownerAt].type === "ClassBody") return undefined;
    const [node, owner] = [all[at], all[ownerAt]];
    return {
      range: rangeOf(node),
      mayBeCaught: mayBeCaught(all.slice(at, ownerAt)),
      isMethodCall: node.type === "CallExpression" && node.callee.type !== "Identifier",
      result: resultOf(all.slice(at)),
      awaitsOwnPromise: this.isOwnPromiseOf(all.slice(at)),
      owner: !isFunction(owner)
        ? "module"
        : owner.generator
          ? "generator"
          : owner.async
            ? "async"
            : "plain",
      ownerIsArgumentOf: callTakingLiteral(all.slice(ownerAt)),
    };
  }
}
