// What the source around a call says about an error that comes out of it. Only an update asks, and
// only about a mismatch. ts-morph would take a worker ten times as long to load as this parser.
import type * as Babel from "@babel/parser";
import type { Node as Syntax } from "@babel/types";
import { readBytes } from "../../platform/files.js";
import { lazyPackage } from "../../platform/node.js";
import type { Position } from "../../platform/stack.js";
import { decode } from "../../core/format/encoding.js";

const babel = lazyPackage<typeof Babel>("@babel/parser");

export interface CallInfo {
  /** It is in a `try` block whose error could end there. */
  readonly isGuarded: boolean;
  /** What becomes of its result. */
  readonly use: "awaited" | "returned" | "other";
  /** For an `await` of calls with no `.then()` or `.catch()` on them: what they call. */
  readonly awaited?: { readonly names: readonly string[]; readonly mayBeCallback: boolean };
  /** The function that it is in. `isTest`: Vitest is given that function, or it is the module. */
  readonly owner: { readonly name: string; readonly isAsync: boolean; readonly isTest: boolean };
}

/** A node, then the nodes around it. */
type Chain = readonly Syntax[];

interface Source {
  readonly text: string;
  readonly hasTry: boolean;
  readonly hasAsync: boolean;
  parsed?: { readonly program: Syntax | undefined; readonly lineStarts: readonly number[] };
}

const TEST_API =
  /^(?:test|it|describe|suite|(?:before|after|around)(?:Each|All)|extend|override|scoped|onTestFinished|\w+Test)$/;

const SEE_THROUGH =
  /^(?:TS(?:As|Satisfies|NonNull)|Conditional|Logical|Sequence|Array)Expression$|^SpreadElement$/;

const sources = new Map<string, Source>();

function sourceAt(file: string): Source {
  let source = sources.get(file);
  if (!source) {
    const text = decode(readBytes(file) ?? new Uint8Array()).text?.replace(/^\ufeff/, "") ?? "";
    const hasTry = text === "" || /\btry\s*[{/]/.test(text);
    sources.set(file, (source = { text, hasTry, hasAsync: /\basync\b/.test(text) }));
  }
  return source;
}

/** What a file's words rule out, with no need to parse it. */
export const wordsOf: (file: string) => Pick<Source, "hasTry" | "hasAsync"> = sourceAt;

function parseProgram(file: string, text: string): Syntax | undefined {
  const plugins: Babel.ParserPlugin[] = ["decorators", "decoratorAutoAccessors"];
  if (/\.[cm]?tsx?$/.test(file)) plugins.push("typescript");
  if (!/\.[cm]?ts$/.test(file)) plugins.push("jsx");
  try {
    return babel().parse(text, {
      sourceType: "module",
      errorRecovery: true,
      attachComment: false,
      plugins,
    }).program;
  } catch {
    return undefined;
  }
}

function parsedAt(file: string): NonNullable<Source["parsed"]> {
  const source = sourceAt(file);
  const { text } = source;
  return (source.parsed ??= {
    program: parseProgram(file, text),
    lineStarts: [0, ...Array.from(text.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length)],
  });
}

function childNodes(node: Syntax): Syntax[] {
  return (Object.values(node).flat() as (Syntax | null | undefined)[]).filter(
    (child): child is Syntax => typeof child?.type === "string",
  );
}

/** Each node in `node`, itself too, with the nodes around it. */
function* chainsIn(node: Syntax, around: Chain = []): Generator<Chain> {
  const chain = [node, ...around];
  yield chain;
  for (const child of childNodes(node)) yield* chainsIn(child, chain);
}

const nodesIn = (node: Syntax): Syntax[] => Array.from(chainsIn(node), ([inner]) => inner);

const isFunction = ({ type }: Syntax): boolean =>
  /Function(?:Expression|Declaration)$|Method$/.test(type);

const isCall = (
  node: Syntax | undefined,
): node is Syntax & { callee: Syntax; arguments: Syntax[] } =>
  node?.type === "CallExpression" || node?.type === "OptionalCallExpression";

/** The names along a callee: `test.each(rows)` has `test` and `each`. */
function namesOf(node: Syntax | null | undefined): string[] {
  if (node?.type === "Identifier") return [node.name];
  if (node?.type === "MemberExpression" || node?.type === "OptionalMemberExpression")
    return [...namesOf(node.object), ...namesOf(node.property)];
  if (node?.type === "TaggedTemplateExpression") return namesOf(node.tag);
  return node && isCall(node) ? namesOf(node.callee) : [];
}

const isPromiseAll = (node: Syntax | undefined): boolean =>
  isCall(node) && namesOf(node.callee).join(".") === "Promise.all";

/** Whether a call gives its functions to Vitest. The rows in `test.each(rows)` are not given so. */
function definesTest(node: Syntax | undefined): boolean {
  if (!isCall(node)) return false;
  const names = namesOf(node.callee);
  const takesRows =
    node.callee.type === "MemberExpression" && /^(?:each|for)$/.test(names.at(-1) ?? "");
  return !takesRows && names.some((name) => TEST_API.test(name));
}

function isGuarded(chain: Chain): boolean {
  return chain.some((node, i) => {
    if (node.type !== "TryStatement" || chain[i - 1] === node.finalizer) return false;
    const jumps =
      node.finalizer &&
      nodesIn(node.finalizer).some(({ type }) => /^(?:Return|Break|Continue)Statement$/.test(type));
    return Boolean(jumps) || (chain[i - 1] === node.block && Boolean(node.handler));
  });
}

function useOf(chain: Chain): CallInfo["use"] {
  const at = chain.findIndex(
    (node, i) => i > 0 && !SEE_THROUGH.test(node.type) && !isPromiseAll(node),
  );
  const { type } = chain[at];
  if (type === "AwaitExpression") return "awaited";
  return type === "ReturnStatement" || type === "ArrowFunctionExpression" ? "returned" : "other";
}

function ownerOf(chain: Chain): CallInfo["owner"] {
  const at = chain.findIndex(isFunction);
  if (at < 0) return { name: "", isAsync: false, isTest: true };
  const [node, parent] = chain.slice(at) as (Syntax & {
    id?: Syntax;
    key?: Syntax;
    async?: boolean;
  })[];
  const [name = ""] = namesOf(
    node.id ?? node.key ?? (isFunction(parent) ? null : (parent.id ?? parent.key)),
  );
  // A fixture lies in an object, and with its options, in an array.
  const taker = chain
    .slice(at + 1)
    .find(({ type }) => !/^(?:Object|Array)(?:Expression|Property)$/.test(type));
  return {
    name,
    isAsync: node.async === true,
    isTest: definesTest(taker) || continuesTest(chain.slice(at)),
  };
}

/** Whether a function is the callback of a last `.then()`, whose promise a test awaits or returns. */
function continuesTest([callback, ...chain]: Chain): boolean {
  const [call] = chain;
  if (
    !isCall(call) ||
    namesOf(call.callee).at(-1) !== "then" ||
    !call.arguments.some((arg) => arg === callback)
  )
    return false;
  return useOf(chain) !== "other" && !isGuarded(chain) && ownerOf(chain).isTest;
}

function awaitedBy([node, ...around]: Chain): CallInfo["awaited"] {
  if (node.type !== "AwaitExpression" || !isCall(node.argument)) return undefined;
  const { argument } = node;
  const calls = isPromiseAll(argument) ? nodesIn(argument).filter(isCall) : [argument];
  const names = calls.flatMap(({ callee }) => namesOf(callee).slice(-1));
  if (names.some((name) => /^(?:then|catch|allSettled|any|race)$/.test(name))) return undefined;
  const parameters = around.flatMap((outer) =>
    "params" in outer ? (outer.params as Syntax[]) : [],
  );
  const isParameter = parameters.some((parameter) => namesOf(parameter)[0] === names[0]);
  return { names, mayBeCallback: isParameter || isPromiseAll(argument) };
}

const infoOf = (chain: Chain): CallInfo => ({
  isGuarded: isGuarded(chain),
  use: useOf(chain),
  awaited: awaitedBy(chain),
  owner: ownerOf(chain),
});

/** The call or the `await` at a place from a stack trace. */
export function callAt(position: Position | undefined): CallInfo | undefined {
  if (!position || position.isUnmapped) return undefined;
  const { program, lineStarts } = parsedAt(position.file);
  const offset = lineStarts[position.line - 1] + position.column - 1;
  const chain: Syntax[] = [];
  for (let node = program; node; node = childAt(node, offset)) chain.unshift(node);
  const at = chain.findIndex(
    (node) => isCall(node) || node.type === "AwaitExpression" || isFunction(node),
  );
  return at < 0 || isFunction(chain[at]) ? undefined : infoOf(chain.slice(at));
}

function childAt(node: Syntax, offset: number): Syntax | undefined {
  const holds = (child: Syntax | null | undefined): boolean =>
    typeof child?.type === "string" && (child.start ?? 0) <= offset && offset < (child.end ?? 0);
  for (const value of Object.values(node) as (Syntax | Syntax[] | null)[]) {
    const child = Array.isArray(value) ? value.find(holds) : value;
    if (child && holds(child)) return child;
  }
  return undefined;
}

/** For a process that outlives a run. */
export function forgetSources(): void {
  sources.clear();
  calledByTests.clear();
}

const calledByTests = new Map<string, boolean>();

/** Whether a file calls a function of this name, and only ever to hand its outcome to Vitest. */
export function isOnlyCalledByTests(name: string, file: string): boolean {
  const key = `${name} ${file}`;
  if (!calledByTests.has(key)) {
    const { program } = parsedAt(file);
    const mentions = Array.from(program ? chainsIn(program) : []).filter(
      ([node, parent]) => node.type === "Identifier" && node.name === name && isCall(parent),
    );
    const isHandedOn = ([node, ...chain]: Chain): boolean => {
      const [call] = chain;
      if (isCall(call) && call.callee !== node) return definesTest(call);
      const { use, owner } = infoOf(chain);
      return use === "awaited" || (use === "returned" && owner.isTest);
    };
    calledByTests.set(key, mentions.length > 0 && mentions.every(isHandedOn));
  }
  return calledByTests.get(key) === true;
}
