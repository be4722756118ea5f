import fc from "fast-check";
import { Registry, User } from "./fixtures.js";

const TRAPS = [
  ..."`$\\{}\"'\r\n\t \0u0x/*\u2028\u200d\ufe0f\ufeff👩",
  "${",
  "\ud83d",
  "\udc69",
  "__proto__",
];

export const anyString = fc.oneof(
  fc.string({ unit: fc.constantFrom(...TRAPS) }),
  fc.string({ unit: "binary" }),
  fc.string(),
);

function compiles(source: string, flags: string) {
  try {
    return [new RegExp(source, flags)];
  } catch {
    return [];
  }
}

export const anyPattern = fc
  .tuple(
    fc.string({
      unit: fc.constantFrom(..."\\\\a1dbkpcu-^$.*+?()[]{},|/<>=!:\n", "(?", "{1}", "(?<a>a)"),
      maxLength: 6,
    }),
    fc.constantFrom("", "", "gi", "u"),
  )
  .map(([source, flags]) => compiles(source, flags)[0] ?? /a/);

const leaf = fc.oneof(
  fc.constantFrom(undefined, null, true, -0, NaN, Symbol.for("k"), Symbol.iterator),
  anyString,
  fc.double(),
  fc.bigInt(),
  fc.date({ noInvalidDate: true }),
  anyPattern,
  fc.uint8Array(),
  fc.float32Array(),
  fc.uint8Array().map((bytes) => Buffer.from(bytes)),
  anyString.map((text) => Buffer.from(text)),
  anyString.map((text) => Object(text)),
  fc.array(fc.tuple(fc.string(), fc.string())).map((pairs) => new URLSearchParams(pairs)),
);

function nested(
  leaves: fc.Arbitrary<unknown>,
  key: fc.Arbitrary<string>,
  maxLength: number,
  hasClasses: boolean,
) {
  return fc.letrec<{ value: unknown }>((tie) => {
    const value = tie("value");
    const items = fc.array(value, { maxLength });
    const entries = fc.array(fc.tuple(value, value), { maxLength });
    const fields = fc.dictionary(key, value, { maxKeys: maxLength });
    const classes = [
      fields.map((own) => Object.setPrototypeOf({ ...own }, User.prototype)),
      entries.map((pairs) => new Registry(pairs)),
    ];
    return {
      value: fc.oneof(
        { maxDepth: 3, depthSize: "medium" },
        leaves,
        items,
        fields,
        fc.sparseArray(value, { maxLength }),
        entries.map((pairs) => new Map(pairs)),
        items.map((members) => new Set(members)),
        fc.tuple(items, value).map(([list, extra]) => Object.assign([...list], { extra })),
        fc.tuple(key, value).map(([message, cause]) => new TypeError(message, { cause })),
        items.map((errors) => new AggregateError(errors)),
        ...(hasClasses ? classes : []),
      ),
    };
  }).value;
}

/** Values whose spelling has no stand-in. */
export const anyData = nested(leaf, anyString, 3, false);

/** Values from so few parts that two are often equal, or nearly. */
export const smallValue = nested(
  fc.constantFrom(0, -0, undefined, "a"),
  fc.constantFrom("a", "b"),
  2,
  true,
);

const CONTAINERS: (() => object)[] = [
  () => ({}),
  () => [],
  () => new Map(),
  () => new Set(),
  () => new Error("x"),
  () => new Date(0),
  () => Object.create(null),
  () => new User("Jane"),
  () => new Registry(),
];

/** Up to four containers that refer to each other in any way. */
export const anyGraph = fc
  .tuple(
    fc.array(fc.constantFrom(...CONTAINERS), { minLength: 1, maxLength: 4 }),
    fc.array(fc.tuple(fc.nat(), fc.nat(), fc.nat()), { maxLength: 6 }),
  )
  .map(([makers, links]) => {
    const nodes = makers.map((make) => make());
    links.forEach((link, i) => {
      const [from, to, key] = link.map((n) => nodes[n % nodes.length]);
      if (Array.isArray(from)) from.push(to);
      else if (from instanceof Map) from.set(i % 2 ? key : i, to);
      else if (from instanceof Set) from.add(to);
      else Object.assign(from, { [`link${i}`]: to });
    });
    return nodes[0];
  });
