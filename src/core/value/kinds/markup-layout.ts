// Markup has one form, which is compared. In a block, a long tag is spread over lines, and the
// indentation is free. Text holds no `<`, and an attribute no `"` or line break, so lines tell all.

const ATTRIBUTE = String.raw`[^\s"=>]+(?:="[^"]*")?`;
const ELEMENT = new RegExp(
  String.raw`^( *)<([^\s!?/>][^\s>]*)((?: (?!/>)${ATTRIBUTE})*)( />|>)(?:(.*)</\2>)?$`,
  "s",
);

/** Indentation would swallow the spaces around a text, so such a text is quoted. */
export const ownLine = (text: string): string => (/^[\s"]|\s$|^$/.test(text) ? `"${text}"` : text);

/** The lines of markup, with a line for each attribute of a tag that is longer than `room`. */
export function spreadTags(markup: string, room: number): string[] {
  return markup.split("\n").flatMap((line) => {
    const match = line.length > room ? ELEMENT.exec(line) : null;
    if (!match) return line;
    const [, indent, name, attributes, end] = match;
    const text = match.at(5);
    if (attributes === "" || `${indent}<${name}${attributes}${end}`.length <= room) return line;
    return [
      `${indent}<${name}`,
      ...Array.from(
        attributes.matchAll(new RegExp(ATTRIBUTE, "g")),
        ([one]) => `${indent}  ${one}`,
      ),
      indent + end.trim(),
      ...(text === undefined ? [] : [`${indent}  ${ownLine(text)}`, `${indent}</${name}>`]),
    ];
  });
}

const isUnfinished = (line: string): boolean =>
  /^<[^!?/]/.test(line) && !line.replace(/"[^"]*"/g, "").includes(">");

function opens(line: string | undefined): boolean {
  const match = ELEMENT.exec(line ?? "");
  return match?.[4] === ">" && match.at(5) === undefined;
}

/** The one form of markup that is laid out in any way. */
export function gatherTags(block: string): string {
  const lines: string[] = [];
  for (const line of block.split("\n").map((part) => part.replace(/^[ \t]+|[ \t]+$/g, ""))) {
    const [open, last = ""] = [lines.at(-2), lines.at(-1)];
    if (line === "") continue;
    if (isUnfinished(last)) {
      lines[lines.length - 1] += line.startsWith(">") ? line : ` ${line}`;
    } else if (line.startsWith("</") && opens(open) && !/^<|&#10;/.test(last)) {
      lines.splice(-2, 2, open + last.replace(/^"(.*)"$/s, "$1") + line);
    } else {
      lines.push(line);
    }
  }
  let depth = 0;
  return lines
    .map((line) => {
      if (line.startsWith("</")) depth = Math.max(0, depth - 1);
      return "  ".repeat(opens(line) ? depth++ : depth) + line;
    })
    .join("\n");
}
