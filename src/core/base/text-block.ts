// The text of a tagged template whose lines are indented with the code around it.

import { unescapeTemplate } from "./escapes.js";

const isBlank = (line: string): boolean => /^[ \t]*$/.test(line);

/** The indentation that all lines share, apart from blank ones. */
export function sharedIndent(lines: readonly string[]): string {
  let shared: string | undefined;
  for (const line of lines) {
    if (isBlank(line)) continue;
    shared ??= /^[ \t]*/.exec(line)?.[0] ?? "";
    while (!line.startsWith(shared)) shared = shared.slice(0, -1);
  }
  return shared ?? "";
}

/** A block's raw lines, without its opening line, its closing line and their shared indentation. */
export function blockLines(raw: string): string[] {
  const lines = raw.split("\n");
  if (lines.length === 1) return lines;
  if (!isBlank(lines[0]) || !isBlank(lines[lines.length - 1])) {
    throw new SyntaxError(
      "A block's text must lie on lines of its own, between those of its two backticks.",
    );
  }
  const inner = lines.slice(1, -1);
  const { length } = sharedIndent(inner);
  return inner.map((line) => (isBlank(line) ? "" : line.slice(length)));
}

/** Marks the place of a `${…}`. Raw text never holds a carriage return: the language makes it a line feed. */
const SLOT = "\r";

/** The value of a block. Escapes and substitutions are not indentation, and are kept as they are. */
export function blockText(raw: readonly string[], values: readonly unknown[]): string {
  const parts = blockLines(raw.join(SLOT)).join("\n").split(SLOT);
  return parts
    .map((part, i) => (i > 0 ? String(values[i - 1]) : "") + unescapeTemplate(part))
    .join("");
}
