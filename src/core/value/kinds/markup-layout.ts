// Markup is compared in one form, with each tag on one line. In a block, a long tag is spread over
// several lines and the indentation is free. These functions convert between the two. They can work
// line by line, because text holds no `<`, and an attribute's value no `"` or line break.

/** A name may hold what a scrub has put there, as `data-v-<id 1>` does. */
const ATTRIBUTE = String.raw`(?:<[^<>"=]*>|[^\s"=>])+(?:="[^"]*")?`;

/** A line that opens an element. Its groups: indentation, name, attributes, `>` or ` />`, and any text. */
export const ELEMENT_LINE: RegExp = new RegExp(
  String.raw`^( *)<([^\s!?/>][^\s>]*)((?: (?!/>)${ATTRIBUTE})*)( />|>)(?:(.*)</\2>)?$`,
  "s",
);

export const attributesIn = (text: string): string[] =>
  text.match(new RegExp(ATTRIBUTE, "g")) ?? [];

/** Indentation would swallow the spaces around a text, so such a text is quoted. */
export const ownLine = (text: string): string => (/^[\s"]|\s$|^$/.test(text) ? `"${text}"` : text);

/** The lines of markup, with a line for each attribute of a tag that is longer than `room`. */
export function spreadTags(markup: string, room: number): string[] {
  return markup.split("\n").flatMap((line) => {
    const match = line.length > room ? ELEMENT_LINE.exec(line) : null;
    if (!match) return line;
    const [, indent, name, attributes, end] = match;
    const text = match.at(5);
    if (attributes === "" || `${indent}<${name}${attributes}${end}`.length <= room) return line;
    return [
      `${indent}<${name}`,
      ...attributesIn(attributes).map((one) => `${indent}  ${one}`),
      indent + end.trim(),
      ...(text === undefined ? [] : [`${indent}  ${ownLine(text)}`, `${indent}</${name}>`]),
    ];
  });
}

const isUnfinished = (line: string): boolean =>
  /^<[^!?/]/.test(line) &&
  !line
    .slice(1)
    .replace(/"[^"]*"|<[^<>"=]*>/g, "")
    .includes(">");

function opens(line: string | undefined): boolean {
  const match = ELEMENT_LINE.exec(line ?? "");
  return match?.[4] === ">" && match.at(5) === undefined;
}

/**
 * Undoes `spreadTags` and any change of indentation.
 *
 *     <a
 *       href="/"
 *     >               becomes     <a href="/">Home</a>
 *       Home
 *     </a>
 */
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
