// Prints values as code that rebuilds them exactly: real classes, shared objects and cycles.
import { layout, type Style } from "../format/layout.js";
import { isNative } from "../value/class-source.js";
import { arrayKind, formDataKind, objectKind } from "../value/kinds/collections.js";
import { ENTRY_KEY, PrintError } from "../value/path.js";
import { primitiveTree } from "../value/primitive.js";
import { functionName, HOLE, isObject, type Key, type Shape } from "../value/shape.js";
import {
  fieldsTree,
  NO_FIELDS,
  PartsLeft,
  takesNullPrototype,
  withFields,
} from "../value/spell.js";
import { unwrapLoop } from "../value/stand-in.js";
import { Traversal } from "../value/traversal.js";
import { call, childrenOf, code, is, list, name, type Fields, type Tree } from "../value/tree.js";
import { objectFault, symbolFault } from "./exactness.js";
import type { PrintJob } from "./job.js";
import { isBindingName, takeName } from "./names.js";

/** What a transformer or a getter gave for each part, so that both passes see the same. */
interface SurveyedParts {
  shape: Shape;
  items: unknown[];
  itemKeys: unknown[] | undefined;
  values: unknown[];
}

type Field = [Key, Tree];

/** An object of the value, as the first pass found it. */
interface SurveyedObject {
  uses: number;
  parts?: SurveyedParts;
  /** Its parts are being built, so meeting it again is a cycle. */
  isOpen?: boolean;
  /** The constant that holds it. */
  name?: string;
}

/** A statement: a constant's declaration, or an expression. */
interface Statement {
  name?: string;
  tree: Tree;
}

const REMEDY =
  "Standalone code must rebuild it exactly: give it a printer() or a transformer(), or leave it out with ignore().";

/**
 * Works in two passes. `survey` counts the uses of each object, and `build` gives a constant to each
 * that is used twice or lies on a cycle. For `const a = { id: 1 }; a.next = a`, the result is:
 *
 *     const shared1 = {};
 *     Object.assign(shared1, { id: 1, next: shared1 });
 *     return shared1;
 */
export class Standalone {
  private readonly job: PrintJob;
  private readonly style: Style;
  /** A module must import each class; an expression may count on its scope. */
  private readonly needsImports: boolean;
  private readonly taken: Set<string>;
  private readonly traversal: Traversal;
  private readonly surveyed = new Map<object, SurveyedObject>();
  private readonly classNames = new Map<string, unknown>();
  private readonly buffers = new Set<unknown>();
  private statements: Statement[] = [];
  private constants = 0;

  constructor(job: PrintJob, style: Style, taken: Iterable<string>, needsImports: boolean) {
    this.job = job;
    this.style = style;
    this.needsImports = needsImports;
    this.taken = new Set(taken);
    this.traversal = new Traversal({ ...job.rules, reshape: (shape) => job.sorted(shape) });
  }

  private refuse(problem: string, remedy = REMEDY): never {
    throw new PrintError(this.traversal.path, `${problem}. ${remedy}`);
  }

  /** Takes a step with `key` on the path, so that errors name it. */
  at<T>(key: unknown, visit: () => T): T {
    this.traversal.path.push(key);
    const result = visit();
    this.traversal.path.pop();
    return result;
  }

  /** The first pass: reads each object once, and counts its uses. Returns the value to print. */
  survey(given: unknown, isCoerced = false): unknown {
    const { traversal } = this;
    traversal.count(given);
    if (given === HOLE) return given;
    if (!isCoerced && traversal.captureHooks?.ignores?.(traversal)) {
      this.refuse("is ignored, but only a property can be left out", "Use a transformer().");
    }
    let value = unwrapLoop(given);
    if (traversal.captureHooks?.prepare)
      value = traversal.captureHooks.prepare(value, traversal, isCoerced);
    if (!isObject(value)) return value;
    const known = this.surveyed.get(value);
    if (known) known.uses++;
    else {
      const surveyed: SurveyedObject = { uses: 1 };
      this.surveyed.set(value, surveyed);
      if (!this.job.hasPrinter(value)) surveyed.parts = this.read(value);
    }
    return value;
  }

  private read(value: object): SurveyedParts {
    const { traversal } = this;
    const whole = traversal.enter(value);
    const isKept = (key: Key): boolean =>
      !this.at(key, () => traversal.captureHooks?.ignores?.(traversal));
    const shape = { ...whole, keys: whole.keys.filter(isKept) };
    const fault = objectFault(value, shape);
    if (fault) this.refuse(fault);
    const memory = shape.kind.memoryOf?.(value as never);
    if (memory && this.buffers.has(memory))
      this.refuse("shares its bytes with another view or buffer");
    this.buffers.add(memory);
    const { coerces } = shape.kind;
    const parts = {
      shape,
      itemKeys: shape.itemKeys?.map((key) => this.at(ENTRY_KEY, () => this.survey(key, coerces))),
      items: Array.from(shape.items, (item, i) =>
        this.at(shape.itemKeys ? shape.itemKeys[i] : i, () => this.survey(item, coerces)),
      ),
      values: shape.keys.map((key) =>
        this.at(key, () => this.survey(traversal.read(shape.holder, key))),
      ),
    };
    traversal.leave();
    return parts;
  }

  /** The second pass: the expression for a surveyed value. Shared objects become constants. */
  build(value: unknown, isCoerced = false): Tree {
    const surveyed = isObject(value) ? this.surveyed.get(value) : undefined;
    if (surveyed?.isOpen && surveyed.parts && !surveyed.name)
      this.declare(surveyed, this.shell(surveyed.parts.shape));
    if (surveyed?.name) return code(surveyed.name);
    const tree =
      isCoerced || value === HOLE
        ? undefined
        : this.job.custom(value, this.traversal.path, this.style, (part) =>
            this.buildPart(part, value),
          );
    if (!surveyed) {
      const fault =
        !tree && typeof value === "symbol" && value !== HOLE ? symbolFault(value) : undefined;
      return fault ? this.refuse(fault) : (tree ?? primitiveTree(value));
    }
    const whole = tree ?? this.buildObject(value as object, surveyed);
    if (surveyed.name) return code(surveyed.name);
    return surveyed.uses > 1 ? this.declare(surveyed, whole) : whole;
  }

  /** What a custom printer hands to `print`, which no survey has seen. */
  private buildPart(part: unknown, owner: unknown): Tree {
    if (part !== owner || !isObject(part)) return this.build(this.survey(part));
    return this.buildObject(part, { uses: 1, parts: this.read(part) });
  }

  private declare(surveyed: SurveyedObject, tree: Tree): Tree {
    surveyed.name = takeName(`shared${++this.constants}`, this.taken);
    // TypeScript cannot infer the type of a constant that starts as `[]`.
    const isEmptyList = is(tree, "list") && tree.items.length === 0;
    this.statements.push({ name: surveyed.name, tree: isEmptyList ? call("Array.of") : tree });
    return code(surveyed.name);
  }

  private buildObject(value: object, surveyed: SurveyedObject): Tree {
    const { shape, items, itemKeys, values } = (surveyed.parts ??= this.read(value));
    const { coerces } = shape.kind;
    const prototype = this.prototypeOf(value, shape);
    surveyed.isOpen = true;
    const itemTrees = items.map((item, i) => {
      if (!itemKeys) return this.at(i, () => this.build(item, coerces));
      const key = this.at(ENTRY_KEY, () => this.build(itemKeys[i], coerces));
      return list([key, this.at(itemKeys[i], () => this.build(item, coerces))], "entry");
    });
    const enumerable: Field[] = [];
    const nonEnumerable: Field[] = [];
    shape.keys.forEach((key, i) => {
      const own = typeof key === "string" && shape.className ? key.replace(/^\\(?=\\*#)/, "") : key;
      const property = Object.getOwnPropertyDescriptor(value, own);
      // An error's name and empty message come from its prototype.
      const isScrubbed = !property && shape.kind === objectKind;
      if (!property && !isScrubbed && !shape.kind.isHosted) return;
      (isScrubbed || property?.enumerable ? enumerable : nonEnumerable).push([
        own,
        this.at(key, () => this.build(values[i])),
      ]);
    });
    surveyed.isOpen = false;

    let tree = this.assemble(surveyed, shape, itemTrees, enumerable, nonEnumerable);
    if (prototype === null && is(tree, "fields") && takesNullPrototype(tree))
      tree = { ...tree, nullPrototype: true };
    else if (prototype !== undefined) tree = call("Object.setPrototypeOf", tree, prototype);
    if (surveyed.name && !is(tree, "code")) this.statements.push({ tree });
    return tree;
  }

  /** An object with its items and its properties, of which `nonEnumerable` are not enumerable. */
  private assemble(
    surveyed: SurveyedObject,
    shape: Shape,
    items: Tree[],
    enumerable: Field[],
    nonEnumerable: Field[],
  ): Tree {
    if (shape.kind === objectKind && !surveyed.name) return toFields(enumerable);
    if (shape.kind === formDataKind && !surveyed.name) this.declare(surveyed, this.shell(shape));
    const parts = new PartsLeft(shape.atom, items, toFields(nonEnumerable));
    let tree = surveyed.name
      ? this.fill(code(surveyed.name), shape, items)
      : shape.kind.spell(parts);
    const { keys, values } = parts.rest();
    keys.forEach((key, i) => {
      const descriptor = fieldsTree(["value", "writable", "configurable"], [values[i], true, true]);
      tree =
        key === "lastIndex"
          ? withFields(tree, fieldsTree([key], [values[i]]), false)
          : call("Object.defineProperty", tree, key, descriptor);
    });
    // Assigning would run an inherited setter, or leave an error's `errors` not enumerable.
    const mustDefine =
      shape.hidesAccessor ||
      enumerable.some(
        ([key]) =>
          key === "__proto__" || (key === "errors" && shape.kind.constructorKeys?.includes(key)),
      );
    return withFields(tree, toFields(enumerable), mustDefine);
  }

  /** An object that exists before its parts do, so that they can refer to it. */
  private shell(shape: Shape): Tree {
    const { kind, atom } = shape;
    if (kind === arrayKind) return call("new Array", shape.items.length);
    if (kind === formDataKind) return call("new FormData");
    const items = kind.coerces ? Array.from(shape.items, primitiveTree) : [];
    const entries =
      shape.itemKeys && kind.coerces
        ? items.map((item, i) => list([primitiveTree(shape.itemKeys?.[i]), item]))
        : items;
    return kind.spell(new PartsLeft(atom, entries, NO_FIELDS));
  }

  /** Puts the items into a shell. */
  private fill(target: Tree, { kind, itemKeys }: Shape, items: readonly Tree[]): Tree {
    if (kind.coerces || items.length === 0) return target;
    if (kind === arrayKind) return call("Object.assign", target, list(items));
    for (const item of items) {
      this.statements.push({
        tree: call(
          `${layout(target)}.${kind.addMethod}`,
          ...(itemKeys ? childrenOf(item) : [item]),
        ),
      });
    }
    return target;
  }

  /** The prototype to set; `undefined` if the constructor's own is right. */
  private prototypeOf(value: object, { className }: Shape): Tree | undefined {
    if (className === undefined || className === null) return className;
    const imported = this.job.importOf(value);
    const prototype = Object.getPrototypeOf(value) as object;
    const type: unknown = Object.getOwnPropertyDescriptor(prototype, "constructor")?.value;
    const local = imported?.localName ?? functionName(type);
    if (!isBindingName(local)) this.refuse("has a prototype that is not that of a named class");
    const isGlobal = !imported && Reflect.get(globalThis, local) === type;
    if (!imported && !isGlobal && isNative(type))
      this.refuse(`is of the native class ${local}, which is not global`);
    if (!imported && !isGlobal && this.needsImports) {
      this.refuse(
        `is an instance of ${local}, and the module does not know where to get that class`,
        `Add importFrom(${local}, "./its-module.js"), or a printer().`,
      );
    }
    if ((this.classNames.get(local) ?? prototype) !== prototype) {
      this.refuse(
        `is of a second class called ${local}`,
        "Give one of them another name, as the third argument of importFrom().",
      );
    }
    this.classNames.set(local, prototype);
    return (isGlobal ? name : code)(`${local}.prototype`);
  }

  /** The statements that must run before what has been built since the last call. */
  takeStatements(margin: string): string[] {
    const lines = this.statements.map(({ name: constant, tree }) => {
      const start = constant ? `${margin}const ${constant} = ` : margin;
      return `${start}${layout(tree, this.style, { margin, column: start.length, trailing: 1 })};`;
    });
    this.statements = [];
    return lines;
  }
}

function toFields(fields: readonly Field[]): Fields {
  return fieldsTree(
    fields.map(([key]) => key),
    fields.map(([, tree]) => tree),
  );
}
