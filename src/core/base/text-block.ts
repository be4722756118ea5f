// The text of a tagged template whose lines are indented with the code around it.

const ESCAPE = /\\(?:x([\da-f]{2})|u([\da-f]{4})|u\{([\da-f]{1,6})\}|([^]))/gi;

export const SHORT_ESCAPES: Readonly<Record<string, string | undefined>> = {
  b: "\b",
  t: "\t",
  n: "\n",
  v: "\v",
  f: "\f",
  r: "\r",
  0: "\0",
  "\n": "",
};

/** What the language makes of a template's raw text. A tag gets that even where it is invalid. */
function cook(raw: string): string {
  return raw.replace(ESCAPE, (escape, a?: string, b?: string, c?: string, other?: string) => {
    const point = parseInt(a ?? b ?? c ?? "", 16);
    if (point <= 0x10ffff) return String.fromCodePoint(point);
    if (other !== undefined && !/[xu1-9]/.test(other)) return SHORT_ESCAPES[other] ?? other;
    throw new SyntaxError(`${escape} is no escape sequence. For a backslash, write \\\\.`);
  });
}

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

/** Stands for a substitution. Raw text has none, since the language turns it into a line feed. */
const SLOT = "\r";

/** The value of a block. Escapes and substitutions are not indentation, and are kept as they are. */
export function blockText(raw: readonly string[], values: readonly unknown[]): string {
  const parts = blockLines(raw.join(SLOT)).join("\n").split(SLOT);
  return parts.map((part, i) => (i > 0 ? String(values[i - 1]) : "") + cook(part)).join("");
}
