// DOM nodes, written as `expect.markup`, and the DOM's lists and styles.
import { blockText } from "../../base/text-block.js";
import { MAX_DEPTH, TOO_DEEP } from "../limits.js";
import { Unreadable } from "../path.js";
import { findProperty, makeShape, type Kind, type KindFamily } from "../shape.js";
import { StandIn, type Fitting } from "../stand-in.js";
import { call } from "../tree.js";
import { isTemplate, textArgument } from "./arguments.js";
import { arrayKind } from "./collections.js";
import { gatherTags, spreadTags } from "./markup-layout.js";
import {
  escapeHtml,
  parseMarkup,
  writeMarkup,
  type MarkupAttribute,
  type MarkupEdits,
  type MarkupNode,
} from "./markup.js";
import { opaqueKind } from "./opaque.js";

/** The parts of the DOM that are read, as jsdom and happy-dom both have them. */
interface DomNode {
  nodeType: number;
  nodeName: string;
  localName: string;
  prefix?: string | null;
  name: string;
  data: string;
  value: string;
  attributes: ArrayLike<DomNode>;
  childNodes: ArrayLike<DomNode>;
  shadowRoot?: DomNode | null;
  content?: DomNode;
  type?: string;
  checked?: boolean;
  indeterminate?: boolean;
  selected?: boolean;
  textContent: string;
  getAttribute(name: string): string | null;
}

const [ELEMENT, ATTRIBUTE, TEXT, CDATA, INSTRUCTION] = [1, 2, 3, 4, 7];
const [COMMENT, DOCUMENT, DOCTYPE] = [8, 9, 10];

/** What the user has typed or picked. Attributes only hold a control's first state. */
function liveState(node: DomNode): MarkupAttribute[] {
  if (node.localName === "option") return node.selected ? [[".selected", undefined]] : [];
  const isInput = node.localName === "input";
  if (isInput && (node.type === "checkbox" || node.type === "radio")) {
    const state: MarkupAttribute[] = [];
    if (node.checked !== (node.getAttribute("checked") !== null))
      state.push([".checked", `${node.checked}`]);
    if (node.indeterminate) state.push([".indeterminate", undefined]);
    return state;
  }
  if (!isInput && node.localName !== "textarea") return [];
  const first = isInput ? (node.getAttribute("value") ?? "") : node.textContent;
  return node.value === first ? [] : [[".value", node.value]];
}

function childrenOf(node: DomNode): DomNode[] {
  const parent = node.localName === "template" ? (node.content ?? node) : node;
  return [...(node.shadowRoot ? [node.shadowRoot] : []), ...Array.from(parent.childNodes)];
}

/** In a browser, a form's control hides the property of its name. */
function partOf<K extends keyof DomNode>(node: DomNode, key: K): DomNode[K] {
  return node.localName === "form"
    ? Reflect.get(Object.getPrototypeOf(node) as DomNode, key, node)
    : node[key];
}

function readNode(node: DomNode, depth: number): MarkupNode {
  const { nodeType } = node;
  if (nodeType === TEXT || nodeType === CDATA) return node.data;
  if (depth > MAX_DEPTH) throw new Unreadable(TOO_DEEP);
  switch (nodeType) {
    case ATTRIBUTE:
      return {
        type: "element",
        name: "#attribute",
        attributes: [[node.name, node.value]],
        children: [],
      };
    case INSTRUCTION:
      return { type: "line", text: `<?${node.nodeName} ${escapeHtml(node.data)}?>` };
    case COMMENT:
      return { type: "comment", text: node.data };
    case DOCTYPE:
      return { type: "line", text: `<!DOCTYPE ${node.name}>` };
  }
  const children = childrenOf(node).map((child) => readNode(child, depth + 1));
  if (nodeType !== ELEMENT) {
    const name = nodeType === DOCUMENT ? "#document" : depth === 0 ? "#fragment" : "#shadow-root";
    return { type: "element", name, attributes: [], children };
  }
  const prefix = partOf(node, "prefix");
  const attributes = Array.from(
    partOf(node, "attributes"),
    ({ name, value }) => [name, value] as const,
  );
  return {
    type: "element",
    name: (prefix ? `${prefix}:` : "") + node.localName,
    attributes: [...attributes, ...liveState(node)],
    children,
  };
}

/** The markup of a live node, as rules have edited it. */
export function markupOf(node: object, edits: MarkupEdits = {}): string {
  return writeMarkup(readNode(node as DomNode, 0), edits);
}

/** Stored markup, as rules have edited it. Text that is not well formed stays, and matches no node. */
export function editStoredMarkup(markup: string, edits: MarkupEdits): string {
  const node = parseMarkup(markup);
  return node === undefined ? markup : writeMarkup(node, edits);
}

const whyNotRebuildable = (): string => "belongs to a DOM or to React";

export const nodeKind: Kind = {
  name: "Node",
  hidesSubclass: () => true,
  whyNotRebuildable,
  isHosted: true,
  hidesOwnKeys: true,
  read: (node: DomNode) => ({ atom: markupOf(node) }),
  spell: ({ atom }) => call("expect.markup", atom),
};

/** The DOM's lists are read as arrays, under their class's name. */
const domListKind: Kind = {
  ...arrayKind,
  showsClass: () => true,
  whyNotRebuildable,
  isHosted: true,
  hidesOwnKeys: true,
  read: (list: Iterable<unknown>) => ({ items: Array.from(list) }),
};

/** An element's style is its text. happy-dom would list hundreds of empty properties. */
const styleKind: Kind = {
  ...opaqueKind("CSSStyleDeclaration"),
  hidesOwnKeys: true,
  hidesSubclass: () => true,
};

const DOM_LISTS: ReadonlySet<string> = new Set([
  "DOMTokenList",
  "FileList",
  "HTMLCollection",
  "NamedNodeMap",
  "NodeList",
]);

/**
 * Stands for a DOM node that prints as this markup. As a tag, it takes the markup in any layout.
 *
 * @example
 * expect(expect.markup('<a href="/">Home</a>')).equal(link);
 */
function markup<Declared>(
  html: string | TemplateStringsArray,
  ...values: unknown[]
): Fitting<StandIn, Declared> {
  const atom = isTemplate(html) ? gatherTags(blockText(html.raw, values)) : textArgument(html);
  const content = { atom };
  return new StandIn(() => makeShape(nodeKind, content)) as never;
}

export const domFamily = {
  // jsdom and happy-dom write these classes in JavaScript, and they need not be global.
  kindOfPrototype(prototype, name) {
    if (name === "Node" && findProperty(prototype, "nodeType")?.get && "cloneNode" in prototype)
      return nodeKind;
    if (/^CSSStyle(?:Declaration|Properties)$/.test(name) && "cssText" in prototype)
      return styleKind;
    return DOM_LISTS.has(name) && "item" in prototype ? domListKind : undefined;
  },
  standIns: { markup },
  blockTags: { "expect.markup": spreadTags },
} satisfies KindFamily;
