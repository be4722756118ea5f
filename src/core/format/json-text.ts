// The text of a golden whose name ends in .json.
import { toJson } from "../../platform/json.js";
import type { Path } from "../value/path.js";
import { holdsPlaceholder } from "../value/placeholders/some.js";
import { forEachPart } from "../value/tree-paths.js";
import { is, isNode, sameTree, IGNORED_TREE, type Tree } from "../value/tree.js";
import { sortFields } from "./golden-text.js";
import { holdsRoot } from "./strings.js";
import { storedStyle } from "./style.js";

/** What is written where a rule ignores the value. It is plain text, and only the rule makes it pass. */
export const IGNORED_TEXT = "<ignored>";

const { parse } = JSON;

/** The value of a text that is JSON; `undefined` for any other, such as a golden that is source text. */
export function readJson(text: string): unknown {
  try {
    return parse(text);
  } catch {
    return undefined;
  }
}

/** A part of a value that a JSON golden cannot hold. */
export interface NotJson {
  readonly path: Path;
  readonly part: Tree;
  /** JSON could hold the part, but only with this machine's path of the project in it. */
  readonly hasRoot: boolean;
}

/** The first part of a value that would not come back from JSON as it is, on any machine. */
export function findNotJson(tree: Tree, root: string): NotJson | undefined {
  const style = storedStyle(root);
  let found: NotJson | undefined;
  forEachPart(tree, [], (part, path) => {
    if (found) return;
    const texts = is(part, "fields") ? part.keys : [part];
    const hasRoot = texts.some((text) => typeof text === "string" && holdsRoot(text, style));
    const isJson =
      !isNode(part) ||
      is(part, "list") ||
      (is(part, "fields") && !part.nullPrototype && !part.keys.some(isNode)) ||
      sameTree(part, IGNORED_TREE);
    if (hasRoot || !isJson || texts.some(holdsPlaceholder)) found = { path, part, hasRoot };
  });
  return found;
}

function write(tree: Tree, margin: string): string {
  const inner = `${margin}  `;
  const block = (open: string, lines: readonly string[], close: string): string =>
    lines.length === 0
      ? open + close
      : `${open}\n${inner}${lines.join(`,\n${inner}`)}\n${margin}${close}`;
  if (is(tree, "list"))
    return block(
      "[",
      tree.items.map((item) => write(item, inner)),
      "]",
    );
  if (is(tree, "fields"))
    return block(
      "{",
      tree.keys.map((key, i) => `${toJson(key)}: ${write(tree.values[i], inner)}`),
      "}",
    );
  return toJson(isNode(tree) ? IGNORED_TEXT : tree);
}

/** JSON with two spaces of indentation and sorted keys, for a tree in which `findNotJson` finds nothing. */
export const jsonText = (tree: Tree): string => `${write(sortFields(tree), "")}\n`;
