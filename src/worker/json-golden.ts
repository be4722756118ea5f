// Decides whether a value can be written to its .json golden as JSON, and says why not.
import { shorten, visibleLine } from "../core/base/text.js";
import { findNotJson, jsonText, readJson, type NotJson } from "../core/format/json-text.js";
import { layout } from "../core/format/layout.js";
import { contains, IGNORED_TREE, isHole, sameTree, type Tree } from "../core/value/tree.js";
import { valueAt } from "../protocol/advice/wording.js";
import { differenceFrom, withoutReporters, type Subject } from "./subject.js";

const NOT_JSON = "so this golden is written as source text, and is not JSON.";

function warningAbout({ path, part, hasRoot }: NotJson): string {
  const value = valueAt(path);
  if (hasRoot)
    return `${value} holds the project's root, which differs between machines, ${NOT_JSON} Make the path relative, or add scrub(new RegExp(expect.root), "<root>").`;
  const shown = isHole(part)
    ? "a hole"
    : shorten(visibleLine(layout(part).replace(/\n */g, " ")), 60);
  return `${value} is ${shown}, which JSON cannot hold, ${NOT_JSON} Convert it first, add a transformer() for it, or give the golden another extension.`;
}

const NEEDS_STAND_IN = `This value needs expect.ignored() to pass, which JSON cannot hold, ${NOT_JSON} Name the ignored part by its path, as in ignore("user.id").`;

/** The JSON for a tree that is to be stored, or else the warning that says why there is none. */
export function asJson(tree: Tree, subject: Subject): { text?: string; warning?: string } {
  const notJson = findNotJson(tree, subject.root);
  if (notJson) return { warning: warningAbout(notJson) };
  const text = jsonText(tree);
  // An ignored part is written as plain text, which is right only if a rule ignores that text too.
  const fails =
    contains(tree, (node) => sameTree(node, IGNORED_TREE)) &&
    differenceFrom(readJson(text), withoutReporters(subject), { wantIs: "golden" }) !== undefined;
  return fails ? { warning: NEEDS_STAND_IN } : { text };
}
