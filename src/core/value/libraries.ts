// All that this package knows of particular libraries, in tables. It imports none of them: each row
// recognises a library's values by a mark that they carry.
import { sourceOf } from "./class-source.js";
import { findProperty, functionName, hasMethod, isObject, type Holder } from "./shape.js";

/** One library's container of a single value that changes: a signal, a ref or a rune. */
export interface CellType {
  /** The name in `expect.view(name, …)`, which is stored. Without one, the class's name is used. */
  readonly name?: string;
  is(value: object): boolean;
  /** The current value. A derived cell is brought up to date first. */
  read(cell: never): unknown;
}

const markOf = (value: object, key: string): unknown => findProperty(value, key)?.value;
const hasSymbol = (value: object, description: string): boolean =>
  Object.getOwnPropertySymbols(value).some((symbol) => symbol.description === description);

const byCalling = (cell: () => unknown): unknown => cell();
const byValue = (cell: Holder): unknown => cell.value;
const byGet = (cell: { get(): unknown }): unknown => cell.get();

/** Cells that are functions. */
const FUNCTION_CELLS: readonly CellType[] = [
  // Angular: signal, computed, linkedSignal, input and model.
  { name: "Signal", is: (fn) => hasSymbol(fn, "SIGNAL"), read: byCalling },
  // Solid's signals and memos, and those of alien-signals.
  {
    name: "Signal",
    is: (fn) => /^bound (?:readSignal|signalOper|computedOper)$/.test(functionName(fn)),
    read: byCalling,
  },
];

/** Cells that may be plain objects. Every object is tested, so each starts with a quick test. */
const OBJECT_CELLS: readonly CellType[] = [
  // Vue: ref, computed and toRef.
  {
    name: "Ref",
    is: (value) => "__v_isRef" in value && markOf(value, "__v_isRef") === true,
    read: byValue,
  },
  // Svelte: $state and $derived in the fields of a class.
  {
    name: "Rune",
    is: (value) =>
      "reactions" in value &&
      Object.hasOwn(value, "v") &&
      Object.hasOwn(value, "f") &&
      hasMethod(value, "equals"),
    read: (rune: { v: unknown; fn?: () => unknown }) => (rune.fn ? rune.fn() : rune.v),
  },
  // Svelte: a store, unless it has been given data of its own.
  {
    name: "Store",
    is: (value) =>
      "subscribe" in value &&
      sourceOf(markOf(value, "subscribe")).includes("subscribers.add(subscriber)") &&
      Object.keys(value).every((key) => hasMethod(value, key)),
    read(store: { subscribe(listener: (value: unknown) => void): () => void }) {
      let current: unknown;
      store.subscribe((value) => (current = value))();
      return current;
    },
  },
];

/** Svelte's subclasses of built-ins, whose own fields only count reads and writes. Each is read as a plain copy. */
const SVELTE_BUILT_INS = new Map<string, (value: never) => unknown>([
  ["SvelteMap", (map: Map<unknown, unknown>) => new Map(map)],
  ["SvelteSet", (set: Set<unknown>) => new Set(set)],
  ["SvelteDate", (date: Date) => new Date(date.getTime())],
  ["SvelteURL", (url: URL) => new URL(url.href)],
  ["SvelteURLSearchParams", (params: URLSearchParams) => new URLSearchParams(params.toString())],
]);

/** By prototype. Every instance in a value is asked for its class, so each name is looked up once. */
const classNames = new WeakMap<object, string>();

function classNameOf(value: object): string {
  const prototype = Object.getPrototypeOf(value) as object | null;
  if (prototype === null) return "";
  let name = classNames.get(prototype);
  if (name === undefined)
    classNames.set(prototype, (name = functionName(markOf(prototype, "constructor"))));
  return name;
}

/** Cells that are always instances of a class. */
const INSTANCE_CELLS: readonly CellType[] = [
  ...OBJECT_CELLS,
  // Preact.
  {
    is: (value) => "brand" in value && markOf(value, "brand") === Symbol.for("preact-signals"),
    read: byValue,
  },
  // MobX: observable.box and computed.
  {
    is: (value) => "isMobXObservableValue" in value || "isMobXComputedValue" in value,
    read: byGet,
  },
  // The proposal for JavaScript, as signal-polyfill has it.
  {
    name: "Signal",
    is: (value) =>
      "get" in value &&
      /^_?(?:State|Computed)$/.test(classNameOf(value)) &&
      hasSymbol(value, "node"),
    read: byGet,
  },
  // React's wrapper of an event is no cell, but is read as one: its other fields are copies, and the time.
  {
    name: "SyntheticEvent",
    is: (value) => "_reactName" in value && Object.hasOwn(value, "nativeEvent"),
    read: ({ type, target, nativeEvent }: Holder) => ({ type, target, nativeEvent }),
  },
  // Svelte: SvelteMap and its siblings, unless they have been given properties.
  {
    is: (value) => SVELTE_BUILT_INS.has(classNameOf(value)) && Object.keys(value).length === 0,
    read: (value: object) => SVELTE_BUILT_INS.get(classNameOf(value))?.(value as never),
  },
];

/** The runes in `#private` fields, each with the getter through which its owner reads it. */
const runeFields = new WeakMap<object, CellType>();

/**
 * Svelte compiles `double = $derived(…)` to a field `#double`, with a getter and a setter `double`. Only
 * that getter knows whether the rune is stale or has been assigned to. On the server the field is a
 * bare function, which nothing but those accessors gives away.
 *
 * @param shown What a shape holds for the field.
 */
export function noteRuneField(owner: object, key: string, shown: unknown): void {
  const accessors = isObject(shown) ? findProperty(owner, key.slice(1)) : undefined;
  if (!accessors?.get || !accessors.set) return;
  const callsField = (accessor: unknown): boolean => sourceOf(accessor).includes(`this.${key}(`);
  const isRune =
    cellTypeOf(shown)?.name === "Rune" || (callsField(accessors.get) && callsField(accessors.set));
  if (isRune)
    runeFields.set(shown as object, {
      name: "Rune",
      is: () => true,
      read: (): unknown => accessors.get?.call(owner),
    });
}

/** The type of a reactive cell; `undefined` for any other value. */
export function cellTypeOf(value: unknown): CellType | undefined {
  if (!isObject(value)) return undefined;
  try {
    const types =
      typeof value === "function"
        ? FUNCTION_CELLS
        : Object.getPrototypeOf(value) === Object.prototype
          ? OBJECT_CELLS
          : INSTANCE_CELLS;
    return runeFields.get(value) ?? types.find((type) => type.is(value));
  } catch {
    // A proxy has refused. Reading its fields comes next, and reports that with the value's path.
    return undefined;
  }
}

/** Whether a function of a library's only wraps one of the user's, as a MobX action does. */
export const wrapsUsersFunction = (fn: object): boolean => markOf(fn, "isMobxAction") === true;

/** A function's name without a count of the objects made so far: MobX calls an action `Cart@8.add`. */
export const nameWithoutCount = (fn: object, name: string): string =>
  name.includes("@") && wrapsUsersFunction(fn) ? name.replace(/^[^.]*@\d+\./, "") : name;

/** The property in which Vue notes the time at which it first saw an event. */
export const EVENT_STAMP = "_vts";

/** The list in which a validator's error says what is wrong. Zod's is not enumerable. */
export const ISSUES = "issues";

/** A class's name without what a bundler adds to make it unique. */
export const bareName = (name: string): string => name.replace(/^_+|\$\d+$/g, "");

/** The rule that shows the state of a class whose instances have no fields. */
export const transformerFor = (className: string): string =>
  // Zod hides each check of a schema, and can describe only the schema as a whole.
  /^\$?Zod/.test(className)
    ? "transformer(z.ZodType, (schema) => z.toJSONSchema(schema))"
    : `transformer(${className}, (value) => …)`;

/** A mark that a framework writes into markup, and that changes with a file's path or between runs. */
export interface GeneratedMark {
  readonly framework: string;
  /** Finds the mark in markup or in a string of HTML. */
  readonly pattern: RegExp;
  /** The rule that removes it from a DOM node. */
  readonly forNodes: string;
  /** The rule that removes it from a string. */
  readonly forText: string;
}

/** React's `useId` counts the ids of all earlier renders. `numbered` keeps a label linked to its input. */
const reactId = (pattern: RegExp): GeneratedMark => ({
  framework: "React",
  pattern,
  forNodes: `numbered(${String(pattern)})`,
  forText: `numbered(${String(pattern)})`,
});

export const GENERATED_MARKS: readonly GeneratedMark[] = [
  // As React 19.2, 19.1 and the releases before those spell it.
  reactId(/(?<![a-z])_r_[\da-v]{1,3}_/),
  reactId(/«r[\da-v]{1,3}»/),
  reactId(/(?<!\w):r(?:[a-v]|\d[\da-v]{0,2}):/),
  {
    framework: "Vue",
    pattern: /(?<=\s)data-v-[\da-f]{8}(?:-s)?(?=[=\s>])/,
    forNodes: "ignoreAttributes(/^data-v-/)",
    forText: String.raw`scrub(/data-v-[\da-f]{8}/, "data-v")`,
  },
  {
    framework: "Angular",
    pattern: /(?<=\s)_ng(?:content|host)-[\w-]*c\d+(?=[=\s>])/,
    forNodes: "ignoreAttributes(/^_ng(content|host)-/)",
    forText: String.raw`scrub(/(_ng(?:content|host))-[\w-]+/, "$1")`,
  },
  {
    framework: "Lit",
    pattern: /<!--\?lit\$\d+\$-->/,
    forNodes: "ignoreComments()",
    forText: String.raw`scrub(/lit\$\d+/, "lit")`,
  },
  {
    framework: "Svelte",
    pattern: /(?<=class="(?:[^"]{0,200} )?)svelte-(?=[a-z]*\d)[\da-z]{5,7}(?=[" ])/,
    forNodes: String.raw`scrub(/svelte-\w+/, "svelte")`,
    forText: String.raw`scrub(/svelte-\w+/, "svelte")`,
  },
];
