// The rules that leave parts out of markup, and how they and the scrubs reach a DOM node.
import { toTest } from "../../value/class-test.js";
import { editStoredMarkup, markupOf } from "../../value/kinds/dom.js";
import type { MarkupEdits } from "../../value/kinds/markup.js";
import type { Shape } from "../../value/shape.js";
import { isStandIn } from "../../value/stand-in.js";
import { Rule, type RuleOf } from "./rule.js";

/**
 * Leaves attributes out of DOM nodes and `expect.markup`, on both sides. A string is a whole name, and
 * a regular expression may match any part of one.
 *
 * @example
 * expectFile(wrapper.element, ignoreAttributes("style", /^data-v-/));
 */
export function ignoreAttributes(...namesOrPatterns: (string | RegExp)[]): Rule {
  const isPattern = toTest(RegExp, "ignoreAttributes");
  const isValid = (one: unknown): boolean =>
    typeof one === "string" ? /^\S+$/.test(one) : isPattern(one);
  if (namesOrPatterns.length === 0 || !namesOrPatterns.every(isValid)) {
    throw new TypeError(
      'ignoreAttributes() takes one or more arguments, each the name of an attribute or a regular expression. For instance: ignoreAttributes("style", /^data-v-/).',
    );
  }
  return new Rule("ignoreAttributes", {
    type: "ignoreMarkup",
    // Unlike `test`, `search` does not depend on the `lastIndex` of a global pattern.
    attribute: (name) =>
      namesOrPatterns.some((one) =>
        typeof one === "string" ? one === name : name.search(one) >= 0,
      ),
  });
}

/**
 * Leaves comments out of DOM nodes and `expect.markup`, on both sides. The texts around one are joined.
 *
 * @example
 * expectFile(element.shadowRoot, ignoreComments());
 */
export function ignoreComments(): Rule {
  return new Rule("ignoreComments", { type: "ignoreMarkup", comments: true });
}

/** The shape of a node after these rules and, if it is a live node, after the scrubs. */
export function editMarkup(
  shape: Shape,
  node: object,
  rules: readonly RuleOf<"ignoreMarkup">[],
  scrubs: Pick<MarkupEdits, "scrubText" | "scrubName">,
): Shape {
  const edits: MarkupEdits = {
    ignoresAttribute: (name) => rules.some(({ effect }) => effect.attribute?.(name)),
    ignoresComments: rules.some(({ effect }) => effect.comments),
  };
  if (isStandIn(node))
    return rules.length > 0 ? { ...shape, atom: editStoredMarkup(shape.atom, edits) } : shape;
  return rules.length > 0 || scrubs.scrubText
    ? { ...shape, atom: markupOf(node, { ...edits, ...scrubs }) }
    : shape;
}
