// The options of `print`, `toSource` and `printModule`, and their checks.
import { parseOptions, type Nested } from "../compare/rules/options.js";
import type { Rule } from "../compare/rules/rule.js";
import { DEFAULT_STYLE, type Style } from "../format/layout.js";
import {
  toTest,
  type ClassOf,
  type ClassOrPredicate,
  type InstanceOf,
} from "../value/class-test.js";
import type { SettingChecks } from "../base/settings.js";
import { functionName } from "../value/shape.js";
import { quoted } from "../base/text.js";
import { isBindingName } from "./names.js";

/** Orders two keys of an object or a Map, or two members of a Set. */
type KeyOrder = { order(a: unknown, b: unknown): number }["order"];

/** The settings of `print`, `toSource` and `printModule`. */
export interface PrintSettings {
  /** The width to fit lines to. 80 unless set. */
  width?: number;
  /** One level of indentation: a number of spaces, or the text itself. 2 unless set. */
  indent?: number | string;
  /** `"double"` unless set. */
  quotes?: "double" | "single";
  /** Sorts objects, Maps and Sets, in a fixed order or in yours. */
  sortKeys?: boolean | KeyOrder;
  /** Rebuild the value exactly, with nothing of this package, or throw. */
  standalone?: boolean;
}

/** What a custom printer returns: an expression, with any import statements that it needs. */
export type Printed = string | { code: string; imports?: readonly string[] };

/** Made by `printer`. */
export class Printer {
  /** @internal */
  readonly covers: (value: unknown) => boolean;
  /** @internal */
  readonly print: (value: never, print: (part: unknown) => string) => Printed;

  /** @internal */
  constructor(covers: Printer["covers"], print: Printer["print"]) {
    this.covers = covers;
    this.print = print;
  }
}

/** Made by `importFrom`. */
export class ClassImport {
  /** @internal */
  readonly type: ClassOf<unknown>;
  readonly specifier: string;
  readonly localName: string;

  /** @internal */
  constructor(type: ClassOf<unknown>, specifier: string, localName: string) {
    this.type = type;
    this.specifier = specifier;
    this.localName = localName;
  }
}

/** A setting, a printer, an import or a rule, or an array of those. */
export type PrintOption = Nested<PrintSettings | Printer | ClassImport | Rule>;

/**
 * Prints the values of a class, or those that pass a predicate, your way. `print` prints a part.
 *
 * @example
 * printer(Decimal, (d, print) => ({
 *   code: `new Decimal(${print(d.toString())})`,
 *   imports: ['import { Decimal } from "decimal.js";'],
 * }));
 */
export function printer<C extends ClassOrPredicate>(
  type: C,
  print: (value: InstanceOf<C>, print: (part: unknown) => string) => Printed,
): Printer {
  const covers = toTest(type, "printer");
  if (typeof print !== "function") {
    throw new TypeError(
      "printer() needs a function that returns code, such as (value, print) => `parse(${print(String(value))})`.",
    );
  }
  return new Printer(covers, print);
}

/**
 * Says which module exports a class under its own name, and what the printed code calls it.
 *
 * @example
 * printModule({ admin }, importFrom(User, "./user.js"));
 */
export function importFrom(
  type: ClassOf<unknown>,
  specifier: string,
  localName?: string,
): ClassImport {
  if (typeof type !== "function" || typeof specifier !== "string" || specifier === "") {
    throw new TypeError(
      'importFrom() takes a class and the module that exports it: importFrom(User, "./user.js").',
    );
  }
  for (const name of [functionName(type), localName ?? functionName(type)]) {
    if (typeof name !== "string" || !isBindingName(name)) {
      throw new TypeError(
        `importFrom() cannot import a class as ${quoted(String(name))}. Give it a name that JavaScript allows, or use a printer().`,
      );
    }
  }
  return new ClassImport(type, specifier, localName ?? functionName(type));
}

/**
 * The setting `sortKeys`, as an option of its own.
 *
 * @example
 * print(new Set(["b", "a"]), sortKeys());
 */
export function sortKeys(order?: KeyOrder): PrintSettings {
  return { sortKeys: order ?? true };
}

const PRINT_SETTINGS: SettingChecks<PrintSettings> = {
  width: ["a positive number", (value) => typeof value === "number" && value > 0],
  indent: [
    "a number of spaces up to 16, or a string of spaces or tabs",
    (value) =>
      typeof value === "string"
        ? /^[ \t]*$/.test(value)
        : Number.isInteger(value) && Number(value) >= 0 && Number(value) <= 16,
  ],
  quotes: ['"double" or "single"', (value) => value === "double" || value === "single"],
  sortKeys: [
    "true, false or a compare function",
    (value) => typeof value === "boolean" || typeof value === "function",
  ],
  standalone: ["true or false", (value) => typeof value === "boolean"],
};

export interface PrintPlan {
  readonly settings: PrintSettings;
  readonly style: Style;
  readonly rules: readonly Rule[];
  readonly printers: readonly Printer[];
  readonly classes: readonly ClassImport[];
}

export function planPrint(options: readonly PrintOption[], caller: string): PrintPlan {
  const all = [...new Set((options as unknown[]).flat(Infinity))];
  const others = all.filter(
    (option) => !(option instanceof Printer || option instanceof ClassImport),
  );
  const { rules, settings } = parseOptions(others, PRINT_SETTINGS, caller);
  const { width = DEFAULT_STYLE.width, indent = DEFAULT_STYLE.indent } = settings;
  return {
    settings,
    rules,
    printers: all.filter((option) => option instanceof Printer),
    classes: all.filter((option) => option instanceof ClassImport),
    style: {
      width,
      indent: typeof indent === "number" ? " ".repeat(indent) : indent,
      quote: settings.quotes === "single" ? "'" : '"',
      dialect: "both",
    },
  };
}
