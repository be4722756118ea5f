// Reads printed text back as a value. Nothing is executed: a call is looked up in a fixed table.
import { lazyPattern } from "../base/lazy-pattern.js";
import { capture } from "../value/capture.js";
import { BUILT_IN_KINDS } from "../value/kinds/index.js";
import { MAX_DEPTH } from "../value/limits.js";
import { ANY_TYPES, AnyValue, isAnyType } from "../value/placeholders/any.js";
import { PRIMITIVE_BUILDERS, PRIMITIVE_NAMES } from "../value/primitive.js";
import { projectPath } from "../value/project-path.js";
import type { Builder, Key } from "../value/shape.js";
import { FIELD_BUILDERS } from "../value/spell.js";
import { Loop } from "../value/stand-in.js";
import { standIns } from "../value/stand-ins.js";
import { messageOf } from "../base/text.js";
import { ReadError, Scanner } from "./scanner.js";
import { BLOCK_TAGS } from "./strings.js";

const BUILDERS = new Map<string, Builder>([
  ...Object.entries({ ...PRIMITIVE_BUILDERS, ...FIELD_BUILDERS }),
  ...[...BUILT_IN_KINDS.values()].flatMap((kind) => Object.entries(kind.builders ?? {})),
  ...Object.entries(standIns).map(([name, build]) => [`expect.${name}`, build as Builder] as const),
  // The reader passes the root as the first argument.
  ["expect.path", projectPath as Builder],
]);

const WORD = lazyPattern(String.raw`[\p{ID_Start}$_][\p{ID_Continue}$]*`, "uy");
const NUMBER = /0x[\da-f]+|\d[\d_]*n|(?:\d[\d_]*\.?\d*|\.\d+)(?:e[+-]?\d+)?/iy;
const REGEXP = /\/(?:[^/\\[\n]|\\.|\[(?:[^\]\\\n]|\\.)*\])+\/[a-z]*/y;
/** One level of a value takes up to five of text: a cyclic subclass of Map, a list, an entry. */
const MAX_NESTING = (MAX_DEPTH + 2) * 5;

class GoldenReader extends Scanner {
  /** The parameters of the enclosing `expect.cyclic` calls. */
  private selves = new Map<string, unknown>();
  private nesting = 0;
  /** The value may be too deep to compare, or a built-in that `Object.assign` has broken. */
  needsValidation = false;

  root: string | undefined;
  overrides: ReadonlyMap<string, Builder> | undefined;

  private readonly substitute = (): string => {
    const name = this.match(/expect\.(?:root|path|some)\b/y);
    if (name === undefined) {
      return this.fail(
        "a template can hold ${expect.root}, ${expect.path(…)} and ${expect.some(…)}, and no other ${…}; write \\${",
      );
    }
    const text = this.named(name) as string;
    this.expect("}");
    return text;
  };

  private rootPath(): string {
    return this.root ?? this.fail("expect.root is not known here");
  }

  value(): unknown {
    if (++this.nesting > MAX_DEPTH) this.needsValidation = true;
    if (this.nesting > MAX_NESTING) this.fail("it is nested too deeply");
    let value: unknown;
    if (this.accept("[")) value = this.list("]");
    else if (this.accept("{")) value = this.object();
    else if (this.accept("(")) {
      value = this.value();
      this.expect(")");
    } else value = this.string(this.substitute) ?? this.scalar() ?? this.nameOrCall();
    this.nesting--;
    return value;
  }

  /** A number or a pattern, if one is next. */
  private scalar(): unknown {
    const isNegative = this.accept("-");
    const digits = this.match(NUMBER)?.replaceAll("_", "");
    if (digits !== undefined) {
      const number = /^\d+n$/.test(digits) ? BigInt(digits.slice(0, -1)) : Number(digits);
      return isNegative ? -number : number;
    }
    if (isNegative) return this.accept("Infinity") ? -Infinity : this.unexpected("a number");
    const pattern = this.match(REGEXP);
    if (pattern === undefined) return undefined;
    const end = pattern.lastIndexOf("/");
    return this.build("new RegExp", [pattern.slice(1, end), pattern.slice(end + 1)]);
  }

  private list(close: "]" | ")"): unknown[] {
    const items: unknown[] = [];
    while (!this.accept(close)) {
      if (close === "]" && this.accept(",")) {
        items.length++;
        continue;
      }
      items.push(this.value());
      if (this.peek() !== close && !this.accept(",")) this.unexpected(`"," or "${close}"`);
    }
    return items;
  }

  private object(): object {
    const object: Record<Key, unknown> = {};
    while (!this.accept("}")) {
      const isComputed = this.accept("[");
      const key = isComputed
        ? this.value()
        : (this.string(this.substitute) ?? this.match(WORD()) ?? this.match(/\d+/y));
      if (typeof key !== "string" && typeof key !== "symbol") this.unexpected("a key");
      if (isComputed) this.expect("]");
      if (Object.hasOwn(object, key)) this.fail("a key is there twice");
      this.expect(":");
      if (key !== "__proto__") {
        object[key] = this.value();
      } else if (isComputed) {
        Object.defineProperties(object, Object.getOwnPropertyDescriptors({ [key]: this.value() }));
      } else {
        this.expect("null");
        Object.setPrototypeOf(object, null);
      }
      if (this.peek() !== "}" && !this.accept(",")) this.unexpected('"," or "}"');
    }
    return object;
  }

  private word(): string {
    return this.match(WORD()) ?? this.unexpected("a value");
  }

  private nameOrCall(): unknown {
    let name = this.word();
    if (name === "new") name += ` ${this.word()}`;
    while (this.accept(".")) name += `.${this.word()}`;
    return this.named(name);
  }

  /** The value of a name that has just been read, with the arguments that follow it. */
  private named(name: string): unknown {
    if (this.selves.has(name)) return this.selves.get(name);
    if (PRIMITIVE_NAMES.has(name)) return PRIMITIVE_NAMES.get(name);
    if (name === "expect.root") return this.rootPath();
    if (name === "expect.path" && this.accept("("))
      return this.build(name, [this.rootPath(), ...this.list(")")]);
    if (BLOCK_TAGS.has(name) && this.peek() === "`")
      return this.build(name, this.tagged(this.substitute));
    if (name === "expect.any") return this.anyValue();
    if (!BUILDERS.has(name)) this.fail(`${name} is not among the names that a golden may use`);
    this.expect("(");
    if (Object.hasOwn(FIELD_BUILDERS, name)) this.needsValidation = true;
    if (name === "expect.cyclic") return this.cyclic();
    const value = this.build(name, this.list(")"));
    return name === "new Uint8Array" && this.accept(".buffer")
      ? (value as Uint8Array).buffer
      : value;
  }

  private anyValue(): unknown {
    this.expect("(");
    const type = this.match(WORD()) ?? "";
    if (!isAnyType(type))
      this.fail(`in a golden, expect.any() takes one of ${ANY_TYPES.join(", ")}`);
    this.accept(",");
    this.expect(")");
    return this.overrides?.get("expect.any")?.(type) ?? new AnyValue(type);
  }

  private cyclic(): unknown {
    const hasParentheses = this.accept("(");
    const name = this.word();
    if (hasParentheses) this.expect(")");
    this.expect("=>");
    const outer = this.selves;
    // Not through the stand-in's callback: at 500 levels, each frame of the stack counts.
    const loop = new Loop();
    this.selves = new Map(outer).set(name, loop);
    const value = loop.close(this.value());
    this.selves = outer;
    this.accept(",");
    this.expect(")");
    return value;
  }

  private build(callee: string, args: unknown[]): unknown {
    try {
      return (this.overrides?.get(callee) ?? BUILDERS.get(callee))?.(...args);
    } catch (error) {
      this.fail(`${callee}(…) cannot be built: ${messageOf(error)}`);
    }
  }
}

/**
 * The value that a golden's text spells, with stand-ins where it has them.
 *
 * @param root What `expect.root` stands for.
 * @param overrides What to run in place of some builders. That of `expect.any` gets the name of the type.
 * @throws ReadError with the line, for any text that is not one printed value.
 */
export function readValue(
  text: string,
  root?: string,
  overrides?: ReadonlyMap<string, Builder>,
): unknown {
  const reader = new GoldenReader(text);
  reader.root = root;
  reader.overrides = overrides;
  let value: unknown;
  try {
    value = reader.value();
    if (reader.needsValidation) capture(value);
  } catch (error) {
    if (error instanceof ReadError) throw error;
    reader.fail(
      messageOf(error)
        .replace(/^The/, "the")
        .split(/\.(?:\s|$)|\n/)[0],
    );
  }
  reader.accept(";");
  if (reader.peek() !== "") reader.unexpected("the end of the file");
  return value;
}
