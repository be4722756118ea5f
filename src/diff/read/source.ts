// Finds the snapshots in files that have to be parsed: test files and Vitest's `.snap` files. Loading this
// file loads the TypeScript compiler.
import { posix } from "node:path";
import { sharedIndent } from "../../core/base/text-block.js";
import { snapEntriesOf, testOfKey } from "../../syntax/snap-entries.js";
import { SourceIndex } from "../../syntax/source-index.js";
import { countSyntaxErrors, dottedName, parse, ts, unwrap } from "../../syntax/typescript.js";
import { exportedName, plainSource, valueOfExpression } from "./expression.js";
import { readPrettyFormat } from "./pretty-format.js";
import type { Holdings, LooseningRule, Stored } from "./stored.js";

type Content = Pick<Stored, "text" | "read">;

function refuseBroken(file: ts.SourceFile): void {
  if (countSyntaxErrors(file) > 0) throw new Error("it has a syntax error");
}

/** As Vitest compares it, which is without the space around it. */
function prettyText(written: string): Content {
  const text = written.trim();
  return { text, read: () => readPrettyFormat(text) };
}

export function readSnapFile(file: string, text: string): Holdings {
  const source = parse("snapshots.js", text);
  refuseBroken(source);
  const testFile = posix.basename(file, ".snap");
  const entries = snapEntriesOf(source);
  if (entries.length < source.statements.length || entries.some(({ value }) => value === undefined))
    throw new Error("it holds code other than snapshots");
  const snapshots = entries.map(({ key, start, value = "" }) => ({
    file,
    line: source.getLineAndCharacterOfPosition(start).line + 1,
    testFile,
    title: testOfKey(key),
    ...prettyText(value),
  }));
  return { snapshots };
}

function withoutIndentation(inline: string): string {
  const [first, ...lines] = inline.split("\n");
  if (first.trim() !== "") return inline;
  const { length } = sharedIndent(lines);
  return lines.map((line) => line.slice(length)).join("\n");
}

/** The snapshot in a call of `toMatchInlineSnapshot` or the like. */
function inlineSnapshotIn(call: ts.CallExpression, index: SourceIndex): Content | undefined {
  const { expression: callee } = call;
  if (!ts.isPropertyAccessExpression(callee) || !/^to\w+InlineSnapshot$/.test(callee.name.text))
    return undefined;
  // Property matchers may come before the snapshot, and a message after it.
  const literal = call.arguments
    .map((arg) => (ts.isTaggedTemplateExpression(arg) ? arg.template : unwrap(arg)))
    .find((arg) => ts.isStringLiteral(arg) || ts.isTemplateLiteral(arg));
  if (!literal) return undefined;
  const text = ts.isStringLiteralLike(literal) ? literal.text : index.textOf(literal).slice(1, -1);
  return prettyText(withoutIndentation(text));
}

/** The module from which a call's function is imported. */
function moduleOf({ expression: callee }: ts.CallExpression, index: SourceIndex): string {
  return index.bindingAt(dottedName(callee)?.[0] ?? "", callee.end)?.module ?? "";
}

/** The name of the property that is read from a call's result. */
function memberAfter(call: ts.CallExpression, { text }: SourceIndex): string | undefined {
  const member = /(?:\s|\/\/.*\n|\/\*.*?\*\/)*\.\s*(\w+)/y;
  member.lastIndex = call.end;
  return member.exec(text)?.[1];
}

/** The value in an `expect(…)` of ours. Its `.equal` follows, or it is kept for later, as in a table. */
function inlineValueIn(call: ts.CallExpression, index: SourceIndex): Content | undefined {
  const want = call.arguments.at(0);
  const name = exportedName(call.expression, index) ?? "";
  if (!want || !/(?:^|\.)expect(?:\.soft)?$/.test(name)) return undefined;
  const module = moduleOf(call, index);
  const method = memberAfter(call, index);
  const isOurs =
    method === "equal"
      ? !/^(?:vitest|chai|)$/.test(module)
      : !method && /^vitest-autogold|^[.#@~]/.test(module);
  if (!isOurs) return undefined;
  return { text: index.textOf(want), read: () => valueOfExpression(want, index) };
}

/** The rules that let some difference pass. */
const LOOSENING_RULE =
  /^(?:ignore\w*|approx\w*|scrub|numbered|unordered|equateEmpty|publicOnly|comparer|transformer|filter(?:Path|Values))$/;

/** The title of a test or a suite: a call with a text and a function, under whatever name. */
function titleOf(
  { arguments: [first, ...rest] }: ts.CallExpression,
  index: SourceIndex,
): string | undefined {
  if (!rest.some(ts.isFunctionLike) || ts.isFunctionLike(first)) return undefined;
  return ts.isStringLiteralLike(first) ? first.text : plainSource(first, index);
}

export function readTestFile(file: string, text: string): Holdings {
  const index = new SourceIndex(file, text);
  refuseBroken(index.file);
  const testFile = posix.basename(file);
  const snapshots: Stored[] = [];
  const rules: LooseningRule[] = [];
  const titles = new Set([""]);
  let enclosing: { call: ts.CallExpression; title: string }[] = [];
  for (const call of index.calls) {
    enclosing = enclosing.filter((outer) => call.end <= outer.call.end);
    const title = enclosing.at(-1)?.title ?? "";
    const place = { file, line: index.lineOf(index.startOf(call)), title };
    const stored = inlineSnapshotIn(call, index) ?? inlineValueIn(call, index);
    const ownTitle = titleOf(call, index);
    const name = exportedName(call.expression, index) ?? "";
    if (stored) {
      snapshots.push({ ...place, testFile, ...stored });
    } else if (LOOSENING_RULE.test(name)) {
      const isOurs = moduleOf(call, index).startsWith("vitest-autogold");
      if (isOurs) rules.push({ ...place, text: plainSource(call, index) });
    } else if (ownTitle !== undefined) {
      const full = title ? `${title} > ${ownTitle}` : ownTitle;
      enclosing.push({ call, title: full });
      titles.add(full);
    }
  }
  return { snapshots, rules, titles };
}
