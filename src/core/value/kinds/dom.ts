// DOM nodes, written as `expect.markup`, and the DOM's lists and styles.
import { ascending } from "../../base/collect.js";
import { blockText } from "../../base/text-block.js";
import { MAX_DEPTH, TOO_DEEP } from "../limits.js";
import { Unreadable } from "../path.js";
import { findProperty, makeShape, type Kind, type KindFamily } from "../shape.js";
import { StandIn } from "../stand-in.js";
import { call } from "../tree.js";
import { isTemplate, textArgument } from "./arguments.js";
import { arrayKind } from "./collections.js";
import { gatherTags, ownLine, spreadTags } from "./markup-layout.js";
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

const ENTITIES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "\n": "&#10;",
};

const escapeHtml = (text: string, pattern = /[&<>\n]/g): string =>
  text.replace(pattern, (character) => ENTITIES[character]);

const attribute = (name: string, value: string): string =>
  `${name}="${escapeHtml(value, /[&"\n]/g)}"`;

const textLine = (text: string): string => ownLine(escapeHtml(text));

/** Rewrites each text and each attribute's value. */
type MapText = (text: string) => string;

/** What the user has typed or picked. Attributes only hold a control's first state. */
function liveState(node: DomNode, map: MapText): string[] {
  if (node.localName === "option") return node.selected ? [".selected"] : [];
  const isInput = node.localName === "input";
  if (isInput && (node.type === "checkbox" || node.type === "radio")) {
    const wasChecked = node.getAttribute("checked") !== null;
    return [
      ...(node.checked === wasChecked ? [] : [attribute(".checked", `${node.checked}`)]),
      ...(node.indeterminate ? [".indeterminate"] : []),
    ];
  }
  if (!isInput && node.localName !== "textarea") return [];
  const first = isInput ? (node.getAttribute("value") ?? "") : node.textContent;
  return node.value === first ? [] : [attribute(".value", map(node.value))];
}

/** A node's children, with neighbouring texts joined as they would be on the page. */
function childrenOf(node: DomNode): (DomNode | string)[] {
  const parent = node.localName === "template" ? (node.content ?? node) : node;
  const children: (DomNode | string)[] = [];
  for (const child of Array.from(parent.childNodes)) {
    const last = children.at(-1);
    if (child.nodeType !== TEXT && child.nodeType !== CDATA) children.push(child);
    else if (typeof last === "string") children[children.length - 1] = last + child.data;
    else if (child.data !== "") children.push(child.data);
  }
  return node.shadowRoot ? [node.shadowRoot, ...children] : children;
}

/** In a browser, a form's control hides the property of its name. */
function partOf<K extends keyof DomNode>(node: DomNode, key: K): DomNode[K] {
  return node.localName === "form"
    ? Reflect.get(Object.getPrototypeOf(node) as DomNode, key, node)
    : node[key];
}

function tagsOf(node: DomNode, depth: number, map: MapText): [open: string, close: string] {
  if (node.nodeType !== ELEMENT) {
    const fragment = depth === 0 ? "#fragment" : "#shadow-root";
    const name = node.nodeType === DOCUMENT ? "#document" : fragment;
    return [`<${name}`, `</${name}>`];
  }
  const prefix = partOf(node, "prefix");
  const name = (prefix ? `${prefix}:` : "") + node.localName;
  const attributes = Array.from(partOf(node, "attributes"))
    .sort((a, b) => ascending(a.name, b.name))
    .map(({ name, value }) => attribute(name, map(value)));
  return [`<${[name, ...attributes, ...liveState(node, map)].join(" ")}`, `</${name}>`];
}

function leafLine(node: DomNode, map: MapText): string | undefined {
  switch (node.nodeType) {
    case ATTRIBUTE:
      return `<#attribute ${attribute(node.name, map(node.value))} />`;
    case TEXT:
    case CDATA:
      return textLine(map(node.data));
    case INSTRUCTION:
      return `<?${node.nodeName} ${escapeHtml(node.data)}?>`;
    case COMMENT:
      return `<!--${escapeHtml(map(node.data))}-->`;
    case DOCTYPE:
      return `<!DOCTYPE ${node.name}>`;
    default:
      return undefined;
  }
}

function writeNode(node: DomNode | string, depth: number, lines: string[], map: MapText): void {
  if (depth > MAX_DEPTH) throw new Unreadable(TOO_DEEP);
  const indent = "  ".repeat(depth);
  if (typeof node === "string") return void lines.push(indent + textLine(node));
  const leaf = leafLine(node, map);
  if (leaf !== undefined) return void lines.push(indent + leaf);
  const [open, close] = tagsOf(node, depth, map);
  const children = childrenOf(node)
    .map((child) => (typeof child === "string" ? map(child) : child))
    .filter((child) => child !== "");
  if (children.length === 0) {
    lines.push(`${indent}${open} />`);
  } else if (
    children.length === 1 &&
    typeof children[0] === "string" &&
    !children[0].includes("\n")
  ) {
    lines.push(`${indent}${open}>${escapeHtml(children[0])}${close}`);
  } else {
    lines.push(`${indent}${open}>`);
    for (const child of children) writeNode(child, depth + 1, lines, map);
    lines.push(indent + close);
  }
}

export function markupOf(node: object, map: MapText): string {
  const lines: string[] = [];
  writeNode(node as DomNode, 0, lines, map);
  return lines.join("\n");
}

const whyNotRebuildable = (): string => "belongs to a DOM or to React";

export const nodeKind: Kind = {
  name: "Node",
  hidesSubclass: () => true,
  whyNotRebuildable,
  isHosted: true,
  hidesOwnKeys: true,
  read: (node: DomNode) => ({ atom: markupOf(node, (text) => text) }),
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
function markup(html: string | TemplateStringsArray, ...values: unknown[]): StandIn {
  const atom = isTemplate(html) ? gatherTags(blockText(html.raw, values)) : textArgument(html);
  const content = { atom };
  return new StandIn(() => makeShape(nodeKind, content));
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
