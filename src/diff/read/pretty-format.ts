// Reads the text of one of Vitest's snapshots back as data. That format escapes nothing, so a part is taken to
// end where a comma is followed by the indentation of the next part. A wrong guess can misplace a change, but
// cannot hide one, since no two texts of other data are read alike.
import { instance } from "../../core/value/instance.js";
import { MAX_DEPTH } from "../../core/value/limits.js";
import { PRIMITIVE_NAMES } from "../../core/value/primitive.js";
import { inertCall, inertCode } from "./as-written.js";
import { NOT_DATA } from "./stored.js";

/** The start of an object, a list or a collection, such as `{`, `User {` or `[MockFunction log] {`. */
const OPENING = /(?:([\w$]+|\[MockFunction[^\]\n]*\]) )?(\{(?=[\n}])|\[(?=[\n\]]))/y;
const KEY = /"([^]*?)": |(Symbol\(.*?\)): /y;

/** A string, an element and an error may run over several lines, up to their last character. */
const CLOSERS: Record<string, string | undefined> = { '"': '"', "<": ">", "[": "]" };

class NotData extends Error {}

/** A part that holds no other. */
function leafOf(text: string): unknown {
  if (/^"[^]*"$/.test(text)) return text.slice(1, -1);
  if (PRIMITIVE_NAMES.has(text)) return PRIMITIVE_NAMES.get(text);
  if (text === "-0" || String(Number(text)) === text) return Number(text);
  if (/^\d{4}-\d\d-\d\dT[\d:.]{12}Z$/.test(text)) return inertCall("new Date", [text]);
  if (/^<[^]*>$/.test(text)) return inertCall("expect.markup", [text]);
  const error = /^\[(\w+): ([^]*)\]$/.exec(text);
  if (error) return inertCall(`new ${error[1]}`, [error[2]]);
  if (text.includes("\n")) throw new NotData();
  return inertCode(text);
}

function collectionOf(type: string | undefined, content: object): unknown {
  if (type === undefined || type === "Object" || type === "Array") return content;
  return /^(?:Object|Array)(?:Not)?Containing$|^\[/.test(type)
    ? inertCall(type, [content])
    : instance(type, content);
}

/** Two members that are read alike would become one, and a change to either could hide. */
function withAll<T, C extends { size: number }>(type: new (members: T[]) => C, members: T[]): C {
  const collection = new type(members);
  if (collection.size < members.length) throw new NotData();
  return collection;
}

class PrettyReader {
  private readonly text: string;
  private position = 0;

  constructor(text: string) {
    this.text = text;
  }

  whole(): unknown {
    const collection = this.collection(0);
    if (collection === undefined) return leafOf(this.text);
    if (this.position < this.text.length) throw new NotData();
    return collection;
  }

  private match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.position;
    const match = pattern.exec(this.text);
    if (match) this.position = pattern.lastIndex;
    return match;
  }

  private accept(token: string): boolean {
    const isNext = this.text.startsWith(token, this.position);
    if (isNext) this.position += token.length;
    return isNext;
  }

  private expect(token: string): void {
    if (!this.accept(token)) throw new NotData();
  }

  private isEndOfPart(index: number, depth: number): boolean {
    const [, margin, next] = /^( *)(.?)/.exec(this.text.slice(index + 2, index + 2 * depth + 4))!;
    return margin.length === 2 * (/[\]}]/.test(next) ? depth - 1 : depth);
  }

  /** @param end What follows the part: a comma and a new line, or the arrow after a Map's key. */
  private part(depth: number, end = ",\n"): unknown {
    const collection = this.collection(depth);
    if (collection !== undefined) return collection;
    const { text, position: start } = this;
    const closer = CLOSERS[text[start]];
    for (let at = text.indexOf(end, start + 1); at >= 0; at = text.indexOf(end, at + 1)) {
      if (closer && (at === start + 1 || text[at - 1] !== closer)) continue;
      if (end === ",\n" && !this.isEndOfPart(at, depth)) continue;
      this.position = at;
      return leafOf(text.slice(start, at));
    }
    throw new NotData();
  }

  /** Reads each member up to the closing bracket. */
  private members<T>(depth: number, close: string, readOne: () => T): T[] {
    const members: T[] = [];
    if (this.accept(close)) return members;
    const margin = `\n${"  ".repeat(depth)}`;
    while (!this.accept(margin + close)) {
      this.expect(`${margin}  `);
      members.push(readOne());
      this.expect(",");
    }
    return members;
  }

  private property(depth: number): [string, unknown] {
    const key = this.match(KEY);
    if (!key) throw new NotData();
    return [key[1] ?? `[${key[2]}]`, this.part(depth)];
  }

  private entry(depth: number): [unknown, unknown] {
    const key = this.part(depth, " => ");
    this.expect(" => ");
    return [key, this.part(depth)];
  }

  /** The object, list or collection that is next, if one is. */
  private collection(depth: number): unknown {
    const opening = this.match(OPENING);
    if (!opening) return undefined;
    if (depth > MAX_DEPTH) throw new NotData();
    const [type, inner] = [opening.at(1), depth + 1];
    const item = (): unknown => this.part(inner);
    if (opening[2] === "[") return collectionOf(type, this.members(depth, "]", item));
    if (type === "Set") return withAll(Set, this.members(depth, "}", item));
    if (type === "Map")
      return withAll(
        Map<unknown, unknown>,
        this.members(depth, "}", () => this.entry(inner)),
      );
    const properties = withAll(
      Map<string, unknown>,
      this.members(depth, "}", () => this.property(inner)),
    );
    return collectionOf(type, Object.fromEntries(properties));
  }
}

/** The value that a snapshot's text shows; `NOT_DATA` for the text of a custom serializer. */
export function readPrettyFormat(text: string): unknown {
  try {
    return new PrettyReader(text).whole();
  } catch (error) {
    if (error instanceof NotData) return NOT_DATA;
    throw error;
  }
}
