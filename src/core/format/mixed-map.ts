// TypeScript infers one type for a Map's keys and one for its values, and rejects
// `new Map([["a", 1], ["b", "x"]])`. Such a Map needs help wherever `tsc` may read it.
import { toJson } from "../../platform/json.js";
import { childrenOf, is, isCallOf, isNode, type Call, type Tree } from "../value/tree.js";

/** The language of the file that text goes into; `both` where that is not known. */
export type Dialect = "js" | "ts" | "both";

export const LOOSE_TYPE_ARGUMENTS = "<unknown, unknown>";

function typeOfCode(code: string): string {
  if (/^-?\d/.test(code)) return code.endsWith("n") ? "bigint" : "number";
  if (code[0] === "/") return "new RegExp";
  // A custom printer's call is taken to give one type, if its arguments are plain.
  return /^([\w$. ]+)\((?:[\d.-]+|"[^"]*"|'[^']*')\)$/.exec(code)?.[1] ?? code;
}

/** The same text for trees whose types TypeScript will merge. */
function typeOf(tree: Tree): string {
  if (!isNode(tree)) return tree === null ? "" : typeof tree;
  switch (tree.type) {
    case "name":
      return tree.name === "undefined" ? "" : tree.name.startsWith("Symbol") ? tree.name : "number";
    case "code":
      return typeOfCode(tree.code);
    case "call":
      // It returns `any`.
      if (tree.callee === "Object.setPrototypeOf") return "";
      return /^(?:new (?:Map|Set)|Object\.)/.test(tree.callee)
        ? `${tree.callee}(${tree.args.map(deepTypeOf).join()})`
        : tree.callee + (tree.member ?? "");
    default:
      return tree.type;
  }
}

function deepTypeOf(tree: Tree): string {
  if (is(tree, "fields"))
    return `{${tree.values.map((value, i) => toJson(tree.keys[i]) + deepTypeOf(value)).join()}}`;
  if (!is(tree, "list")) return typeOf(tree);
  const types = tree.items.map(deepTypeOf);
  return `[${(tree.role === "entry" ? types : [...new Set(types)]).join()}]`;
}

export function isMixedMap(tree: Tree): boolean {
  if (!isCallOf(tree, "new Map") || !is(tree.args[0], "list")) return false;
  const entries = tree.args[0].items;
  if (entries.length < 2) return false;
  return [0, 1].some((column) => {
    const types = new Set(entries.map((entry) => typeOf(childrenOf(entry)[column])));
    types.delete("");
    return types.size > 1;
  });
}

/** The text before and after the arguments of a `new Map` call. */
export function mapBrackets(
  tree: Call,
  dialect: Dialect,
  object = "Object",
): [open: string, close: string] {
  if (dialect === "js" || !isMixedMap(tree)) return ["(", ")"];
  // `Object()` returns its argument, typed `any`.
  return dialect === "ts" ? [`${LOOSE_TYPE_ARGUMENTS}(`, ")"] : [`(${object}(`, "))"];
}
