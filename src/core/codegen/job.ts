// What the usual and the standalone way of printing share: custom printers, imports and key order.
import { ascending } from "../base/collect.js";
import { messageOf, quoted } from "../base/text.js";
import { RuleSet } from "../compare/rules/rule-set.js";
import { compareKeys } from "../format/golden-text.js";
import { layout, type Style } from "../format/layout.js";
import { capture } from "../value/capture.js";
import { MAX_DEPTH, TOO_DEEP } from "../value/limits.js";
import { PrintError, type Path } from "../value/path.js";
import { symbolTree } from "../value/primitive.js";
import { newCaptureMode } from "../value/capture-mode.js";
import { functionName, isObject, refuseAsync, type Key, type Shape } from "../value/shape.js";
import type { CaptureHooks } from "../value/traversal.js";
import { code, type Tree } from "../value/tree.js";
import type { ClassImport, PrintPlan } from "./options.js";

/** Numbers by size, then strings by code unit, then the rest by how they print. */
function defaultOrder(a: unknown, b: unknown): number {
  const rank = (value: unknown): number =>
    typeof value === "bigint" || (typeof value === "number" && !Number.isNaN(value))
      ? 0
      : typeof value === "string"
        ? 1
        : 2;
  if (rank(a) !== rank(b)) return rank(a) - rank(b);
  const [x, y] = (rank(a) === 2 ? [layout(capture(a)), layout(capture(b))] : [a, b]) as string[];
  return ascending(x, y);
}

const spelledKey = (key: Key): Parameters<typeof compareKeys>[0] =>
  typeof key === "string" ? key : symbolTree(key);

/** One call of `print`, `toSource` or `printModule`. */
export class PrintJob {
  readonly plan: PrintPlan;
  readonly imports = new Set<string>();
  /** The given rules, applied to the value that is printed. */
  readonly rules: CaptureHooks | undefined;
  /** The values whose custom printers are running. */
  private readonly printing: unknown[] = [];
  /** The object that a custom printer has just passed to its `print`, if that is its own value. */
  private handed: unknown;

  constructor(plan: PrintPlan, root: unknown) {
    this.plan = plan;
    this.rules =
      plan.rules.length > 0
        ? new RuleSet(plan.rules).captureHooks(root, newCaptureMode("show"), { asText: true })
        : undefined;
  }

  /** The `importFrom()` of the value's class, if there is one. Adds its statement to `imports`. */
  importOf(value: object): ClassImport | undefined {
    const prototype: unknown = Object.getPrototypeOf(value);
    const found = this.plan.classes.find(
      ({ type }) => (type as { prototype?: unknown }).prototype === prototype,
    );
    if (!found) return undefined;
    const name = functionName(found.type);
    const binding = name === found.localName ? name : `${name} as ${found.localName}`;
    this.imports.add(
      `import { ${binding} } from ${quoted(found.specifier, this.plan.style.quote)};`,
    );
    return found;
  }

  hasPrinter(value: unknown): boolean {
    return this.plan.printers.some(({ covers }) => covers(value));
  }

  /** A printer may hand its own value to `print`, to wrap the usual spelling. */
  private isHandedBack(value: unknown): boolean {
    const { handed, printing } = this;
    this.handed = undefined;
    // Only the object that was just handed over counts: met again further down, it is a cycle.
    return isObject(value)
      ? value === handed
      : printing.length > 0 && Object.is(printing.at(-1), value);
  }

  /** The code of the value's custom printer. Of several that cover it, the last given is used. */
  custom(
    value: unknown,
    path: Path,
    style: Style,
    treeOf: (part: unknown) => Tree,
  ): Tree | undefined {
    const found =
      !this.isHandedBack(value) && this.plan.printers.findLast(({ covers }) => covers(value));
    if (!found) return undefined;
    if (isObject(value) && this.printing.includes(value)) {
      throw new PrintError(
        path,
        "is part of a cycle that runs through a printer(), which cannot be written. Have the printer leave that link out.",
      );
    }
    if (this.printing.length > MAX_DEPTH) throw new PrintError(path, TOO_DEEP);
    this.printing.push(value);
    try {
      const printed = found.print(value as never, (part) => {
        this.handed = part === value ? value : undefined;
        return layout(treeOf(part), style);
      });
      const { code: text, imports = [] } =
        typeof printed === "string" ? { code: printed } : { ...printed };
      if (
        typeof text !== "string" ||
        text === "" ||
        !Array.isArray(imports) ||
        imports.some((line) => typeof line !== "string")
      ) {
        throw new Error(
          "it must return code, or { code, imports } with import statements as strings",
        );
      }
      for (const statement of imports as string[]) this.imports.add(statement);
      return code(text);
    } catch (cause) {
      if (cause instanceof PrintError) throw cause;
      throw new PrintError(path, `made its printer() fail: ${messageOf(cause)}`, { cause });
    } finally {
      this.printing.pop();
      this.handed = undefined;
    }
  }

  /** The shape with its keys, and the entries of a Map or a Set, sorted if that was asked for. */
  sorted(shape: Shape): Shape {
    const { sortKeys } = this.plan.settings;
    if (!sortKeys) return shape;
    const own =
      sortKeys === true
        ? undefined
        : (a: unknown, b: unknown): number => refuseAsync(sortKeys(a, b), "The order of sortKeys");
    const byKey = own ?? ((a: Key, b: Key): number => compareKeys(spelledKey(a), spelledKey(b)));
    const keys = shape.keys.toSorted(byKey);
    if (!shape.kind.isKeyedCollection) return { ...shape, keys };
    const { items, itemKeys } = shape;
    const by = itemKeys ?? items;
    const order = own ?? defaultOrder;
    const indexes = Array.from(items, (_, i) => i).sort((i, j) => order(by[i], by[j]));
    return {
      ...shape,
      keys,
      items: indexes.map((i) => items[i]),
      itemKeys: itemKeys && indexes.map((i) => itemKeys[i]),
    };
  }
}
