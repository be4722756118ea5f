// The tokens of a golden's text. `read.ts` puts them together as values.
import { decodeEscape, ESCAPE_SEQUENCE } from "../base/escapes.js";
import { quoted } from "../base/text.js";

/** Text that is not a printed value. */
export class ReadError extends Error {
  readonly line: number;

  constructor(line: number, problem: string) {
    super(problem);
    this.line = line;
  }
}

const SPACE = /\s+|\/\/.*|\/\*[^]*?\*\//y;
const ESCAPE = new RegExp(ESCAPE_SEQUENCE, "y");
const PLAIN_TEXT: Record<string, RegExp> = {
  '"': /[^"\\\n]*/y,
  "'": /[^'\\\n]*/y,
  "`": /[^`\\$]*/y,
};

/** Steps through the tokens of a golden's text. */
export class Scanner {
  private readonly text: string;
  private position = 0;

  constructor(text: string) {
    this.text = text;
  }

  fail(problem: string): never {
    const before = this.text.slice(0, this.position);
    const line = (this.position < this.text.length ? before : before.trimEnd()).split("\n").length;
    throw new ReadError(line, problem);
  }

  unexpected(wanted: string): never {
    const rest = /.{0,30}/u.exec(this.text.slice(this.position, this.position + 60))?.[0] ?? "";
    if (/^(?:<{7}|={7}|>{7}|\|{7})/.test(rest)) this.fail("it holds a merge conflict marker");
    this.fail(`expected ${wanted}, but found ${rest ? quoted(rest) : "the end of the file"}`);
  }

  /** The next character that is not space or comment; empty at the end. */
  peek(): string {
    for (;;) {
      const next = this.text.charAt(this.position);
      const mayBeSpace = next <= " " || next === "/" || next > "~";
      if (!mayBeSpace || this.matchHere(SPACE) === undefined) return next;
    }
  }

  accept(token: string): boolean {
    if (this.peek() !== token[0] || !this.text.startsWith(token, this.position)) return false;
    this.position += token.length;
    return true;
  }

  expect(token: string): void {
    if (!this.accept(token)) this.unexpected(quoted(token));
  }

  /** Takes the next token if the sticky `pattern` matches it. */
  match(pattern: RegExp): string | undefined {
    this.peek();
    return this.matchHere(pattern);
  }

  private matchHere(pattern: RegExp): string | undefined {
    const start = (pattern.lastIndex = this.position);
    if (!pattern.test(this.text)) return undefined;
    this.position = pattern.lastIndex;
    return this.text.slice(start, this.position);
  }

  /** Takes a string or template literal, if one is next. `substitute` reads what is inside `${…}`. */
  string(substitute: () => string): string | undefined {
    const quote = this.peek();
    if (!Object.hasOwn(PLAIN_TEXT, quote)) return undefined;
    const { parts, values } = this.literal(quote, substitute, () => this.escape());
    return parts.reduce((text, part, i) => text + values[i - 1] + part);
  }

  /** Takes the template after a tag, as the arguments that the tag is called with. */
  tagged(substitute: () => string): [{ raw: string[] }, ...string[]] {
    const { parts, values } = this.literal("`", substitute, () =>
      this.text.slice(this.position, (this.position += 2)),
    );
    return [Object.assign([], { raw: parts }), ...values];
  }

  private literal(
    quote: string,
    substitute: () => string,
    escape: () => string,
  ): { parts: string[]; values: string[] } {
    const start = this.position++;
    const [parts, values]: string[][] = [[], []];
    let part = "";
    for (;;) {
      part += this.matchHere(PLAIN_TEXT[quote]) ?? "";
      const next = this.text.charAt(this.position);
      if (next === "\\") {
        part += escape();
      } else if (next === quote) {
        this.position++;
        return { parts: [...parts, part], values };
      } else if (next !== "$") {
        this.position = start;
        this.fail("a string starts here and never ends");
      } else if (this.text[++this.position] === "{") {
        this.position++;
        values.push(substitute());
        parts.push(part);
        part = "";
      } else {
        part += next;
      }
    }
  }

  private escape(): string {
    ESCAPE.lastIndex = this.position;
    const match = ESCAPE.exec(this.text);
    const text =
      (match ? decodeEscape(match[0]) : undefined) ?? this.unexpected("an escape sequence");
    this.position = ESCAPE.lastIndex;
    return text;
  }
}
