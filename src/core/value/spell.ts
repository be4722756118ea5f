// Puts the captured parts of one object together as an expression. The object's kind writes the
// middle, and this adds the class and the extra properties: `Object.assign(new Map(), { hits: 1 })`.
import { fieldsArgument } from "./kinds/arguments.js";
import { objectKind } from "./kinds/collections.js";
import { symbolTree } from "./primitive.js";
import type { Builder, Key, Parts, Shape } from "./shape.js";
import { Ignored, Loop } from "./stand-in.js";
import { call, type Fields, type Node, type Tree } from "./tree.js";

/** Puts captured properties into an object literal. */
export function fieldsTree(
  keys: readonly Key[],
  values: readonly Tree[],
  ordered = false,
  nullPrototype = false,
): Fields {
  const hasSymbols = keys.some((key) => typeof key === "symbol");
  const spelled = hasSymbols
    ? keys.map((key): string | Node => (typeof key === "symbol" ? symbolTree(key) : key))
    : (keys as readonly string[]);
  return {
    type: "fields",
    keys: spelled,
    values,
    ordered: ordered || undefined,
    nullPrototype: nullPrototype || undefined,
  };
}

/** Hands out a value's captured properties, each once. */
export class PartsLeft implements Parts {
  readonly atom: string;
  readonly items: readonly Tree[];
  readonly className: Tree | undefined;
  fields: Fields;

  constructor(atom: string, items: readonly Tree[], fields: Fields, className?: Tree) {
    this.className = className;
    this.atom = atom;
    this.items = items;
    this.fields = fields;
  }

  take(key: string, fits?: (part: Tree) => boolean): Tree | undefined {
    const { keys, values } = this.fields;
    const index = keys.indexOf(key);
    if (index < 0 || fits?.(values[index]) === false) return undefined;
    this.fields = {
      ...this.fields,
      keys: keys.toSpliced(index, 1),
      values: values.toSpliced(index, 1),
    };
    return values[index];
  }

  rest(): Fields {
    const { fields } = this;
    this.fields = NO_FIELDS;
    return fields;
  }
}

export const NO_FIELDS: Fields = fieldsTree([], []);

/** Adds properties to the value that `base` makes. */
export function withFields(base: Tree, fields: Fields, mustDefine: boolean): Tree {
  if (fields.keys.length === 0) return base;
  return mustDefine
    ? call("Object.defineProperties", base, call("Object.getOwnPropertyDescriptors", fields))
    : call("Object.assign", base, fields);
}

/** Whether `__proto__: null` can join these fields. Beside such a key, `tsc` calls it a duplicate. */
export const takesNullPrototype = ({ keys }: Fields): boolean => !keys.includes("__proto__");

/** The expression for a value of this shape, given its captured items and properties. */
export function spell(shape: Shape, items: readonly Tree[], fields: Fields): Tree {
  const { kind, className } = shape;
  if (kind === objectKind && className === undefined) return fields;
  if (kind === objectKind && className === null && takesNullPrototype(fields)) {
    return { ...fields, nullPrototype: true };
  }
  const parts = new PartsLeft(shape.atom, items, fields, shape.classTree ?? className);
  const base = kind.spell(parts);
  const extra = parts.fields;
  if (className === undefined || kind.spellsClass)
    return withFields(base, extra, shape.hidesAccessor);
  return call(
    "expect.instance",
    shape.classTree ?? className,
    base,
    ...(extra.keys.length > 0 ? [extra] : []),
  );
}

function baseArgument(base: unknown): object {
  if (base instanceof Loop || base instanceof Ignored) throw new TypeError("expected a value");
  return fieldsArgument(base);
}

/** Rebuilds what `withFields` writes. */
export const FIELD_BUILDERS: Record<string, Builder> = {
  "Object.assign": (base, fields) => Object.assign(baseArgument(base), fieldsArgument(fields)),
  "Object.defineProperties": (base, fields) =>
    Object.defineProperties(baseArgument(base), fieldsArgument(fields) as PropertyDescriptorMap),
  "Object.getOwnPropertyDescriptors": (fields) =>
    Object.getOwnPropertyDescriptors(fieldsArgument(fields)),
};
