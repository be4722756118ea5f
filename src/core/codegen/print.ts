// The public functions of `vitest-autogold/print`.
import { layout, qualifier, type Style } from "../format/layout.js";
import { capture, captureAt } from "../value/capture.js";
import { describe } from "../value/describe.js";
import { isObject } from "../value/shape.js";
import { isIdentifier, quoted } from "../base/text.js";
import type { CaptureHooks } from "../value/traversal.js";
import { code, contains, type Tree } from "../value/tree.js";
import { isUnusualError, objectFault, symbolFault } from "./exactness.js";
import { PrintJob } from "./job.js";
import { isBindingName, takeName } from "./names.js";
import { planPrint, type PrintOption, type PrintPlan } from "./options.js";
import { Standalone } from "./standalone.js";

/** An expression, and what it needs. */
export interface Source {
  code: string;
  /** The import statements that the code needs. */
  imports: string[];
  /** Whether evaluating the code rebuilds the value itself, not a description or a copy without sharing. */
  exact: boolean;
}

/** The style for a scope in which these names, and those of imported classes, are declared. */
function styleAmong({ style, classes }: PrintPlan, declared: readonly string[]): [Style, string[]] {
  const names = [...declared, ...classes.map(({ localName }) => localName)];
  return [
    names.length === 0 ? style : { ...style, qualify: qualifier((name) => names.includes(name)) },
    names,
  ];
}

function standaloneCode(value: unknown, job: PrintJob): string {
  const [style, names] = styleAmong(job.plan, []);
  const printer = new Standalone(job, style, names, false);
  const tree = printer.build(printer.survey(value));
  const margin = style.indent;
  const statements = printer.takeStatements(margin);
  if (statements.length === 0) return layout(tree, style);
  const result = layout(tree, style, {
    margin,
    column: margin.length + "return ".length,
    trailing: 1,
  });
  return ["(() => {", ...statements, `${margin}return ${result};`, "})()"].join("\n");
}

/** The value with stand-ins where it needs them. `watch` sees each part that has no custom printer. */
function snapshotTree(
  value: unknown,
  job: PrintJob,
  style: Style,
  watch?: (value: unknown) => void,
): Tree {
  const { settings, printers, classes } = job.plan;
  if (!watch && !settings.sortKeys && printers.length + classes.length === 0)
    return capture(value, job.rules);
  const captureHooks: CaptureHooks = {
    ...job.rules,
    spell(part, traversal) {
      const custom = job.custom(part, traversal.path, style, (inner) =>
        captureAt(inner, traversal),
      );
      if (custom === undefined) watch?.(part);
      return custom;
    },
    reshape(shape, part) {
      const imported = typeof shape.className === "string" ? job.importOf(part) : undefined;
      return { ...job.sorted(shape), classTree: imported && code(imported.localName) };
    },
  };
  return capture(value, captureHooks);
}

/**
 * A value as source, with stand-ins for what has no literal; or with `standalone`, code that rebuilds it.
 * An update stores shorter spellings of some values: errors, Node's handles and a dependency's classes.
 *
 * @throws PrintError with the path of a part that cannot be printed.
 * @example
 * print(new Map([["a", new Date(0)]])); // new Map([["a", new Date("1970-01-01T00:00:00.000Z")]])
 */
export function print(value: unknown, ...options: PrintOption[]): string {
  const job = new PrintJob(planPrint(options, "print"), value);
  if (job.plan.settings.standalone) return standaloneCode(value, job);
  const [style] = styleAmong(job.plan, []);
  return layout(snapshotTree(value, job, style), style);
}

/**
 * Like `print`, with the imports that the code needs, and whether it rebuilds the value exactly.
 *
 * @example
 * const { code, imports, exact } = toSource(config, importFrom(Route, "./route.js"));
 */
export function toSource(value: unknown, ...options: PrintOption[]): Source {
  const job = new PrintJob(planPrint(options, "toSource"), value);
  if (job.plan.settings.standalone)
    return { code: standaloneCode(value, job), imports: [...job.imports], exact: true };
  const [style] = styleAmong(job.plan, []);
  const seen = new Set<object>();
  let exact = true;
  const tree = snapshotTree(value, job, style, (part) => {
    if (!exact) return;
    if (typeof part === "symbol") exact = !symbolFault(part);
    if (isObject(part)) exact = isRebuilt(part, seen);
  });
  const hasStandIns = contains(
    tree,
    (node) => node.type === "cyclic" || (node.type === "call" && node.callee.startsWith("expect.")),
  );
  if (hasStandIns)
    job.imports.add(`import { expect } from ${quoted("vitest-autogold", style.quote)};`);
  return { code: layout(tree, style), imports: [...job.imports], exact: exact && !hasStandIns };
}

/** Whether an object's usual spelling rebuilds it. A second use of anything in `seen` would be a copy. */
function isRebuilt(value: object, seen: Set<object>): boolean {
  try {
    const shape = describe(value, true);
    const identity = shape.kind.memoryOf?.(value as never) ?? value;
    if (seen.has(identity)) return false;
    seen.add(identity);
    return objectFault(value, shape) === undefined && !isUnusualError(value, shape);
  } catch {
    // The capture reads the object next, and reports the error with its path.
    return false;
  }
}

/**
 * A whole ES module that exports each value under its key. It is always standalone, and objects
 * that the exports share stay shared.
 *
 * @throws PrintError with the path of a part that cannot be rebuilt exactly.
 * @example
 * writeFileSync("routes.ts", printModule({ routes }, importFrom(Route, "./route.js")));
 */
export function printModule(
  exports: Readonly<Record<string, unknown>>,
  ...options: PrintOption[]
): string {
  if (Object.prototype.toString.call(exports) !== "[object Object]") {
    throw new TypeError(
      "printModule() takes an object with a property for each export: printModule({ routes }).",
    );
  }
  const job = new PrintJob(planPrint(options, "printModule"), exports);
  const keys = Object.keys(exports);
  const [style, names] = styleAmong(job.plan, keys);
  const printer = new Standalone(job, style, names, true);
  const values = keys.map((key) => printer.at(key, () => printer.survey(exports[key])));
  const built = keys.map((key, i) => ({
    key,
    tree: printer.at(key, () => printer.build(values[i])),
    before: printer.takeStatements(""),
  }));
  const imported = new Set(
    [...job.imports].flatMap(
      (line) => line.replace(/["'].*/s, "").match(/[\p{ID_Continue}$]+/gu) ?? [],
    ),
  );
  const taken = new Set([...names, ...imported]);
  const blocks = built.map(({ key, tree, before }) => {
    const isDirect = key === "default" || (isBindingName(key) && !imported.has(key));
    const local = isDirect ? key : takeName("exported", taken);
    const start =
      key === "default" ? "export default " : `${isDirect ? "export " : ""}const ${local} = `;
    const lines = [
      ...before,
      `${start}${layout(tree, style, { margin: "", column: start.length, trailing: 1 })};`,
    ];
    if (!isDirect)
      lines.push(`export { ${local} as ${isIdentifier(key) ? key : quoted(key, style.quote)} };`);
    return lines.join("\n");
  });
  return `${[[...job.imports].join("\n"), ...blocks].filter(Boolean).join("\n\n") || "export {};"}\n`;
}
