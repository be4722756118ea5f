// The text of `expect.markup`. A DOM node, or markup that is stored, is first read into a small tree.
// Rules edit that tree, and one function writes it, so that both sides get the same form.
import { ascending } from "../../base/collect.js";
import { attributesIn, ELEMENT_LINE, ownLine } from "./markup-layout.js";

/** A name that starts with a dot is a control's live state, which may have no value: `.selected`. */
export type MarkupAttribute = readonly [name: string, value: string | undefined];

export interface MarkupElement {
  readonly type: "element";
  /** A tag's name; or `#document`, `#fragment`, `#shadow-root` or `#attribute`. */
  readonly name: string;
  readonly attributes: readonly MarkupAttribute[];
  readonly children: MarkupNode[];
}

/** A string is a text. A `line` is a doctype or a processing instruction, as it is written. */
export type MarkupNode =
  string | MarkupElement | { readonly type: "comment" | "line"; readonly text: string };

/** What rules do to markup. */
export interface MarkupEdits {
  readonly ignoresAttribute?: (name: string) => boolean;
  readonly ignoresComments?: boolean;
  /** Rewrites each text, comment and value of an attribute. */
  readonly scrubText?: (text: string) => string;
  readonly scrubName?: (name: string) => string;
}

const ENTITIES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "\n": "&#10;",
};
const CHARACTERS = new Map(Object.entries(ENTITIES).map(([text, entity]) => [entity, text]));

export const escapeHtml = (text: string, pattern: RegExp = /[&<>\n]/g): string =>
  text.replace(pattern, (character) => ENTITIES[character]);

const unescapeHtml = (text: string): string =>
  text.replace(/&[#\w]+;/g, (entity) => CHARACTERS.get(entity) ?? entity);

const isLiveState = ([name]: MarkupAttribute): boolean =>
  /^\.(?:value|checked|indeterminate|selected)$/.test(name);

/** A scrub may put anything into a name. `<id 1>` is kept, and what would end the name is escaped. */
const escapeName = (name: string): string =>
  name.replace(/<[^<>"=\n]*>|[\s"=>]/g, (match) =>
    match.length > 1 ? match : `&#${match.charCodeAt(0)};`,
  ) || "<>";

function editAttributes(given: readonly MarkupAttribute[], edits: MarkupEdits): MarkupAttribute[] {
  const { ignoresAttribute, scrubName, scrubText } = edits;
  const [attributes, liveState]: MarkupAttribute[][] = [[], []];
  for (const attribute of given) {
    const [name, value] = attribute;
    if (ignoresAttribute?.(name)) continue;
    const text = scrubText && value !== undefined && name !== ".checked" ? scrubText(value) : value;
    if (isLiveState(attribute)) {
      liveState.push([name, text]);
      continue;
    }
    const scrubbed = scrubName?.(name) ?? name;
    if (scrubbed === name) attributes.push([name, text]);
    // Stored markup has only the scrubbed name, so that one is tested too.
    else if ((scrubbed || text) && !ignoresAttribute?.(escapeName(scrubbed)))
      attributes.push([escapeName(scrubbed), text]);
  }
  // A scrub can give two attributes one name.
  attributes.sort(([a, x], [b, y]) => ascending(a, b) || ascending(x, y));
  return [...attributes, ...liveState];
}

/** An element's children, with neighbouring texts joined as they would be on the page. */
function editChildren(given: readonly MarkupNode[], edits: MarkupEdits): MarkupNode[] {
  const children: MarkupNode[] = [];
  for (const child of given) {
    const last = children.at(-1);
    if (typeof child === "string" && typeof last === "string")
      children[children.length - 1] = last + child;
    else if (
      typeof child === "string"
        ? child !== ""
        : !(child.type === "comment" && edits.ignoresComments)
    )
      children.push(child);
  }
  return children
    .map((child) => (typeof child === "string" ? (edits.scrubText?.(child) ?? child) : child))
    .filter((child) => child !== "");
}

function writeNode(node: MarkupNode, indent: string, lines: string[], edits: MarkupEdits): void {
  if (typeof node === "string") return void lines.push(indent + ownLine(escapeHtml(node)));
  if (node.type !== "element") {
    if (node.type === "line") return void lines.push(indent + node.text);
    // A comment that is the whole value cannot be left out, so only its text is.
    const text = edits.ignoresComments ? "" : (edits.scrubText?.(node.text) ?? node.text);
    return void lines.push(`${indent}<!--${escapeHtml(text)}-->`);
  }
  const attributes = editAttributes(node.attributes, edits).map(([name, value]) =>
    value === undefined ? ` ${name}` : ` ${name}="${escapeHtml(value, /[&"\n]/g)}"`,
  );
  const [open, close] = [`${indent}<${node.name}${attributes.join("")}`, `</${node.name}>`];
  const children = editChildren(node.children, edits);
  const [first] = children;
  if (children.length === 0) {
    lines.push(`${open} />`);
  } else if (children.length === 1 && typeof first === "string" && !first.includes("\n")) {
    lines.push(`${open}>${escapeHtml(first)}${close}`);
  } else {
    lines.push(`${open}>`);
    for (const child of children) writeNode(child, `${indent}  `, lines, edits);
    lines.push(indent + close);
  }
}

/** Indented HTML with sorted attributes. This text is what is compared. */
export function writeMarkup(node: MarkupNode, edits: MarkupEdits): string {
  const lines: string[] = [];
  writeNode(typeof node === "string" ? (edits.scrubText?.(node) ?? node) : node, "", lines, edits);
  return lines.join("\n");
}

/** Reads what `writeMarkup` wrote; `undefined` for any other text, such as one with a tag left open. */
export function parseMarkup(markup: string): MarkupNode | undefined {
  const top: MarkupElement = { type: "element", name: "", attributes: [], children: [] };
  const open = [top];
  for (const line of markup.split("\n").map((indented) => indented.replace(/^ +/, ""))) {
    const { children } = open[open.length - 1];
    const tag = ELEMENT_LINE.exec(line);
    if (tag) {
      const [, , name, attributeText, end] = tag;
      const text = tag.at(5);
      const attributes = attributesIn(attributeText).map((attribute): MarkupAttribute => {
        const at = attribute.indexOf('="');
        return at < 0
          ? [attribute, undefined]
          : [attribute.slice(0, at), unescapeHtml(attribute.slice(at + 2, -1))];
      });
      const element: MarkupElement = {
        type: "element",
        name,
        attributes,
        children: text ? [unescapeHtml(text)] : [],
      };
      children.push(element);
      if (end === ">" && text === undefined) open.push(element);
    } else if (line.startsWith("</")) {
      if (open.length === 1 || line !== `</${open.pop()?.name}>`) return undefined;
    } else if (line.startsWith("<!--") && line.endsWith("-->")) {
      children.push({ type: "comment", text: unescapeHtml(line.slice(4, -3)) });
    } else if (line.startsWith("<")) {
      children.push({ type: "line", text: line });
    } else {
      children.push(unescapeHtml(line.replace(/^"(.*)"$/s, "$1")));
    }
  }
  return open.length === 1 && top.children.length === 1 ? top.children[0] : undefined;
}
