// The rule that runs a pretty-format plugin, which is what Vitest calls a snapshot serializer.
import type * as PrettyFormat from "@vitest/pretty-format";
import { lazyPackage } from "../../../platform/node.js";
import { noteCaller } from "../../../platform/stack.js";
import { messageOf } from "../../base/text.js";
import { isMock, type Mock } from "../../../vitest-adapter/functions.js";
import { instance } from "../../value/instance.js";
import { isObject } from "../../value/shape.js";
import { isStandIn, View } from "../../value/stand-in.js";
import type { Effect } from "./effects.js";
import { describeRule, Rule } from "./rule.js";

type Plugin = PrettyFormat.Plugin;

/** A plugin that is typed against Jest's pretty-format, or against another version of Vitest's. */
type ForeignPlugin = { test(value: never): unknown } & (
  { serialize(...args: never[]): string } | { print(...args: never[]): string }
);

const loadPrettyFormat =
  lazyPackage<Pick<typeof PrettyFormat, "format" | "plugins">>("@vitest/pretty-format");

/** The options with which Vitest prints a snapshot, unless `snapshotFormat` is set. */
const SNAPSHOT_OPTIONS = {
  escapeRegex: true,
  escapeString: false,
  printBasicPrototype: false,
  printFunctionName: false,
  maxOutputLength: Infinity,
};

/** Alone, pretty-format prints a mock as `[Function]`, and its calls would go unchecked. */
const MOCK_PLUGIN: Plugin = {
  test: (value: unknown) => typeof value === "function" && isMock(value),
  serialize(value: Mock, config, indentation, depth, refs, printer) {
    const name = value.getMockName?.() ?? "vi.fn()";
    const label = name === "vi.fn()" ? "[MockFunction]" : `[MockFunction ${name}]`;
    const { calls, results } = value.mock;
    if (calls.length === 0) return label;
    return `${label} ${printer({ calls, results }, config, indentation, depth, refs)}`;
  },
};

/** The two arguments with which a plugin prints the parts of its value, as Vitest would pass them. */
function printingTools(plugins: readonly Plugin[]): [PrettyFormat.Config, PrettyFormat.Printer] {
  const { format, plugins: all } = loadPrettyFormat();
  const builtIn = [
    all.ReactTestComponent,
    all.ReactElement,
    all.DOMElement,
    all.DOMCollection,
    all.Immutable,
    all.AsymmetricMatcher,
    MOCK_PLUGIN,
  ];
  // pretty-format exports neither of the two. It only hands them to a plugin.
  let tools!: [PrettyFormat.Config, PrettyFormat.Printer];
  const receiver: Plugin = {
    test: () => true,
    serialize(_value, config, _indentation, _depth, _refs, printer) {
      tools = [{ ...config, plugins: [...plugins, ...builtIn] }, printer];
      return "";
    },
  };
  format(null, { ...SNAPSHOT_OPTIONS, plugins: [receiver] });
  return tools;
}

const plainTexts = new WeakMap<object, string>();

/**
 * For a plugin that prints just one part of its value. The text alone would not tell 17 from "17", so
 * a stand-in keeps the part's type: `expect.view(17)`, `expect.view("17")`, `expect.instance("Array", "[]")`.
 */
function unwrapped(part: unknown, text: string): object {
  const standIn =
    !isObject(part) && String(part) === text
      ? new View(undefined, part)
      : instance(Object.prototype.toString.call(part).slice(8, -1), text);
  plainTexts.set(standIn, text);
  return standIn;
}

/** The text behind a stand-in that `unwrapped` has made. `print` shows it, and format 3 stored it. */
export const textOfUnwrapped = (value: unknown): string | undefined =>
  isObject(value) ? plainTexts.get(value) : undefined;

/**
 * The text that `plugin` prints for a value, whose parts go through all of `plugins`.
 *
 * Many plugins only clean a string and return what the printer makes of it: for "\x1b[?25l", the
 * text `"<cursor.hide>"`, quotes included. Those quotes are dropped, since we quote the text again.
 */
function printWith(plugin: Plugin, value: unknown, plugins: readonly Plugin[]): unknown {
  const [config, printer] = printingTools(plugins);
  let last: { part: unknown; text: string } | undefined;
  const printPart: PrettyFormat.Printer = (part, ...rest) => {
    last = { part, text: printer(part, ...rest) };
    return last.text;
  };
  const text: unknown =
    "serialize" in plugin && typeof plugin.serialize === "function"
      ? plugin.serialize(value, config, "", 0, [], printPart)
      : (plugin as PrettyFormat.OldPlugin).print(
          value,
          (part) => printPart(part, config, "", 0, []),
          (lines) => config.indent + lines.replaceAll("\n", `\n${config.indent}`),
          { edgeSpacing: config.spacingOuter, min: config.min, spacing: config.spacingInner },
          config.colors,
        );
  if (typeof text !== "string") {
    const type = text === null ? "null" : text instanceof Promise ? "a promise" : typeof text;
    throw new TypeError(`It returned ${type}, not text. A serializer must return a string.`);
  }
  if (text !== last?.text) return text;
  const { part } = last;
  const isQuoted = typeof part === "string" && /^"[^]*"$/.test(text);
  const plain = isQuoted ? text.slice(1, -1) : text;
  return typeof value === "string" ? plain : unwrapped(isQuoted ? plain : part, plain);
}

/**
 * Whether a plugin is to print a value. If its `test` throws, the answer is yes: the rule set adds
 * the path only to errors that are thrown while a value is mapped, so the test is repeated there.
 */
export function picks(plugin: Plugin, value: unknown): boolean {
  try {
    return Boolean(plugin.test(value));
  } catch {
    return true;
  }
}

/** @param plugins In the order in which they are asked. */
function transformerOf(
  plugins: readonly Plugin[],
  explain: (error: unknown, index: number) => unknown = (error) => error,
): Effect {
  return {
    type: "transformer",
    isFallback: true,
    covers: (value) => !isStandIn(value) && plugins.some((plugin) => picks(plugin, value)),
    map(value) {
      for (const [index, plugin] of plugins.entries()) {
        try {
          if (plugin.test(value)) return printWith(plugin, value, plugins);
        } catch (error) {
          throw explain(error, index);
        }
      }
      throw new Error("Its test() picked this value once, and then did not. It must not vary.");
    },
  };
}

const pluginOfRule = new WeakMap<Rule, Plugin>();

/** The plugin of a rule that `serializer` has made. */
export const pluginOf = (rule: Rule): Plugin | undefined => pluginOfRule.get(rule);

/**
 * Replaces each value that a snapshot serializer picks with the text that it prints. It takes what
 * Vitest's `expect.addSnapshotSerializer` does: a pretty-format plugin, in the old style or the new.
 *
 * @example
 * configure(serializer(htmlSerializer));
 * expectFile(price, serializer({ test: (v) => v instanceof Money, serialize: (v) => `$${v.cents}` }));
 */
export function serializer(plugin: Plugin): Rule;
export function serializer(plugin: ForeignPlugin): Rule;
export function serializer(given: Plugin | ForeignPlugin): Rule {
  const has = (method: string): boolean => typeof Reflect.get(Object(given), method) === "function";
  if (!has("test") || !(has("serialize") || has("print"))) {
    throw new TypeError(
      "serializer() takes a pretty-format plugin: an object with a test function, and a serialize or print function. For a package, that is usually its default export.",
    );
  }
  const plugin = given as Plugin;
  const rule = new Rule("serializer", transformerOf([plugin]), noteCaller(serializer));
  pluginOfRule.set(rule, plugin);
  return rule;
}

/**
 * Makes one rule of several serializers, so that they work together as they do in Vitest: the last
 * one that picks a value prints it, and the parts that it prints go through all of them. A serializer
 * that a filter has narrowed is a new rule, and stays apart.
 */
export function joinSerializers(rules: readonly Rule[]): readonly Rule[] {
  const serializers = rules.filter((rule) => pluginOfRule.has(rule)).reverse();
  if (serializers.length < 2) return rules;
  const effect = transformerOf(
    serializers.map((rule) => pluginOfRule.get(rule) as Plugin),
    (cause, index) =>
      new Error(`${messageOf(cause)}\nIt is the ${describeRule(serializers[index])}.`, { cause }),
  );
  return [...rules.filter((rule) => !pluginOfRule.has(rule)), new Rule("serializer", effect)];
}
