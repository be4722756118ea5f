// What the editor writes where a value has a type, or names an enum. All rows of a table are in one file
// of a real project, so that they share one program.
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { applySplices } from "../../src/syntax/splice.js";
import { fitTypes } from "../../src/syntax/types/fit-types.js";
import { update } from "./edit.js";

const home = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "autogold-")));
afterAll(() => fs.rmSync(home, { recursive: true }));
fs.symlinkSync(resolve("node_modules"), join(home, "node_modules"), "junction");

const OPTIONS = { strict: true, module: "preserve", lib: ["es2022"], types: [] };
const tsconfig = (options = {}, rest = {}) =>
  JSON.stringify({ compilerOptions: { ...OPTIONS, ...options }, ...rest });

const SHOP = `
  export enum Status { Pending = "pending", Paid = "paid", "On hold" = "hold" }
  export enum Level { Low, High }
  export enum Mode { Read = 1, Write = 2, Run = 4 }
  export enum Hidden { Only = "only" }
  export const Role = { Admin: "admin", Guest: "guest" } as const;
  export type Role = (typeof Role)[keyof typeof Role];
  export const LIMITS = { min: 1, max: 2 } as const;
  export type Cents = number & { readonly __brand: "Cents" };
  export type Sku = string & { readonly __brand: "Sku" };
  export const cents = (n: number) => n as Cents;
  export function sku(text: string) { return text as Sku; }
  export const rounded = (n: number) => Math.round(n) as Cents;
  export interface Order { status: Status; total: Cents }
  export interface Cart {
    lines?: readonly { readonly price: Cents; sku?: Sku | null }[];
    pair?: readonly [Status, Cents];
    level?: Level;
    mode?: Mode;
    rest?: [Sku, ...Cents[]];
    either?: Sku[] | Cents[];
    tags?: string[] & { __tags: true };
    hidden?: Hidden;
    prices?: Map<string, Cents | Status>;
    states?: Set<Status>;
    byName?: Record<string, Cents>;
    bySku?: Record<Sku, number>;
    pay?: { kind: Status.Paid; fee: Cents; tags?: string[] } | { kind: Status.Pending; fee: Sku };
    checked?: { n: number } & { __checked: true };
    at?: Date & { __utc: true };
    id?: \`user_\${string}\`;
  }`;

function project(files) {
  const root = fs.mkdtempSync(join(home, "project-"));
  for (const [name, text] of Object.entries({ "shop.ts": SHOP, ...files })) {
    fs.mkdirSync(dirname(join(root, name)), { recursive: true });
    fs.writeFileSync(join(root, name), text);
  }
  return root;
}

/** In a row, «…» marks the new text of an edit. Gives the rows after fitting, each with its warnings. */
function fit(head, rows, files = {}, name = "a.test.ts") {
  const pieces = `${head}declare function expect<T>(want?: T): void;\n${rows.join("\n;;\n")}`.split(
    /[«»]/,
  );
  let text = "";
  const splices = pieces.flatMap((piece, i) => {
    if (i % 2 === 1) return { start: text.length, end: text.length, text: piece };
    text += piece;
    return [];
  });
  const root = project({ "tsconfig.json": tsconfig(), ...files, [name]: text });
  const [results] = fitTypes([{ path: join(root, name), text, splices }]);
  const shown = results.map(({ text, warnings }, i) => ({
    ...splices[i],
    text: text + warnings.map((warning) => ` ⚠ ${warning}`).join(""),
  }));
  return applySplices(text, shown).split("void;\n")[1].split("\n;;\n");
}

const ORDER = '«{ status: "paid", total: 620 }»';
const FITTED = '{ status: Status.Paid, total: 620 as Order["total"] }';
const MISFIT = " ⚠ The new value does not fit its declared type: ";

describe("a value with a declared type", () => {
  const cart = (before, after) => [`expect<Cart>(«{ ${before} }»)`, `expect<Cart>({ ${after} })`];
  const ofOrder = (row) => [row.replace("#", ORDER), row.replace("#", FITTED)];
  const rows = [
    ...[
      "expect<Order>(#)",
      "expect(# satisfies Order)",
      "const want: Order = #",
      "const list: readonly Order[] = [#]",
      "function check(want: Order) {} check(#)",
      "declare function each<T>(rows: T[]): number; each<{ want: Order }>([{ want: # }])",
    ].map(ofOrder),
    [`expect(${ORDER})`, 'expect({ status: "paid", total: 620 })'],
    ['expect<Status>(«"hold"»)', 'expect<Status>(Status["On hold"])'],
    ["expect<Order['total']>(«-1»)", "expect<Order['total']>(-1 as Order['total'])"],
    cart("level: 1", "level: Level.High"),
    cart('hidden: "only"', 'hidden: "only" as Cart["hidden"]'),
    cart('pair: ["paid", 1]', 'pair: [Status.Paid, 1 as NonNullable<Cart["pair"]>[1]]'),
    cart(
      'lines: [{ price: 1, sku: "a" }, { price: 1 as never, sku: null }]',
      'lines: [{ price: 1 as NonNullable<Cart["lines"]>[number]["price"], sku: "a" as Sku }, { price: 1 as never, sku: null }]',
    ),
    cart("byName: { a: 1 }", 'byName: { a: 1 as NonNullable<Cart["byName"]>[string] }'),
    cart("bySku: { a: 1 }", 'bySku: { a: 1 } as Cart["bySku"]'),
    cart('states: new Set(["paid"])', "states: new Set([Status.Paid])"),
    cart("checked: { n: 1 }", 'checked: { n: 1 } as Cart["checked"]'),
    cart("at: new Date(0)", 'at: new Date(0) as Cart["at"]'),
    cart("id: `user_${1 + 1}`.trim()", 'id: `user_${1 + 1}`.trim() as Cart["id"]'),
    // No index can name the type of a Map's value, or of a property of one member of a union.
    cart('prices: new Map([["a", 1]])', 'prices: new Map([["a", 1]]) as Cart["prices"]'),
    cart('pay: { kind: "paid", fee: 1 }', 'pay: { kind: Status.Paid, fee: 1 } as Cart["pay"]'),
    cart('pay: { kind: "pending", fee: "a" }', 'pay: { kind: Status.Pending, fee: "a" as Sku }'),
    cart(
      'pay: { kind: "paid", fee: 1, tags: [] }',
      "pay: { kind: Status.Paid, fee: 1 as never, tags: [] }",
    ),
    cart(
      'pay: { kind: "paid", fee: 1 } as Cart["pay"]',
      'pay: { kind: Status.Paid, fee: 1 } as Cart["pay"]',
    ),
    cart("byName: { __proto__: null }", "byName: { __proto__: null as never }"),
    cart("mode: 3", 'mode: 3 as Cart["mode"]'),
    cart('rest: ["a", 1]', 'rest: ["a" as Sku, 1 as never]'),
    cart("either: [1]", 'either: [1] as Cart["either"]'),
    cart('tags: ["a"]', 'tags: ["a"] as Cart["tags"]'),
    cart("tags: []", "tags: [] as never"),
    cart(
      'prices: new Map<unknown, unknown>([["a", 1], ["b", "paid"]])',
      'prices: new Map<unknown, unknown>([["a", 1], ["b", Status.Paid]]) as Cart["prices"]',
    ),
    // The cast is the old value's.
    ["expect<Sku>(«'a' as Order['gone']»)", "expect<Sku>('a' as Sku)"],
    ["expect<Sku | null>(«null as Sku»)", "expect<Sku | null>(null)"],
    [
      "expect<Sku | Status>(«1 as Sku»)",
      `expect<Sku | Status>(1${MISFIT}Argument of type '1' is not assignable to parameter of type 'Status | Sku | undefined'.)`,
    ],
    [
      'expect<Order>(«{ status: "lost", total: 1 }»)',
      `expect<Order>({ status: "lost", total: 1 as Order["total"] }${MISFIT}Type '"lost"' is not assignable to type 'Status'.)`,
    ],
    [
      '{ const Status = 1; expect<Order["status"]>(«"paid"») }',
      '{ const Status = 1; expect<Order["status"]>("paid" as Status) }',
    ],
    ["expect<Sku>(\n// @ts-expect-error\n«'a'»)", "expect<Sku>(\n// @ts-expect-error\n'a')"],
    // `autogold fix` may edit one part of a value.
    [
      'const old: Order = { status: «"paid"», total: 1 as never }',
      "const old: Order = { status: Status.Paid, total: 1 as never }",
    ],
  ];
  const head = 'import { type Cart, Level, type Order, type Sku, Status } from "./shop.js";\n';
  let results;
  test.each(rows.map((row, i) => [...row, i]))("%s", (_, after, i) => {
    results ??= fit(
      head,
      rows.map(([before]) => before),
    );
    expect(results[i]).toBe(after);
  });
});

describe("an enum's value", () => {
  const cast = '"paid" as Status';
  test.each([
    ['import * as shop from "./shop.js"', "shop.Status.Paid"],
    ['import { Status as State } from "./shop.js"', "State.Paid"],
    ['import type { Status } from "./shop.js"', cast],
    ['import { Status } from "./types.js"', cast],
    [
      'import { Status } from "./shop.js"; declare const vi: any; vi.mock("./shop", () => ({}))',
      cast,
    ],
  ])("after %s is %s", (imports, text) => {
    const files = { "types.ts": 'export type { Status } from "./shop.js";' };
    const head = `import type { Order } from "./shop.js"; ${imports};\n`;
    expect(fit(head, ['const want: Order["status"] = «"paid"»'], files)).toEqual([
      `const want: Order["status"] = ${text}`,
    ]);
  });
});

describe("the tsconfig", () => {
  const paths = { paths: { "@shop": ["./shop.ts"] } };
  const run = (files, name?) =>
    fit(
      'import { type Order, Status } from "@shop";\n',
      [`expect<Order>(${ORDER})`],
      files,
      name,
    )[0];
  const onlyShop = tsconfig({}, { include: ["shop.ts"] });

  test.each([
    ["has paths", { "tsconfig.json": tsconfig(paths) }],
    [
      "lies beside the main one",
      { "tsconfig.json": onlyShop, "tsconfig.test.json": tsconfig(paths) },
    ],
    ["does not list the file", { "tsconfig.json": tsconfig(paths, { include: ["shop.ts"] }) }],
    ["has an option that we do not know", { "tsconfig.json": tsconfig({ ...paths, novel: 1 }) }],
    [
      "is referred to, and refers to a project that is not built",
      {
        "tsconfig.json": '{ "files": [], "references": [{ "path": "./config/test.json" }] }',
        "config/test.json": tsconfig(
          { paths: { "@shop": ["../lib/dist/shop.d.ts"] } },
          { include: ["../*.test.ts"], references: [{ path: "../lib" }] },
        ),
        "lib/tsconfig.json": tsconfig({ composite: true, outDir: "dist" }),
        "lib/shop.ts": SHOP,
      },
    ],
  ])("counts if it %s", (_, files) => {
    expect(run(files)).toBe(`expect<Order>(${FITTED})`);
  });

  test.each([
    ['{ "files": [] }', "No tsconfig.json covers this file, so"],
    ["{ oops", "tsconfig.json cannot be read ("],
    ['{ "extends": "./gone.json" }', "gone.json"],
  ])("%s leaves the value as it is, with a warning", (text, warning) => {
    const result = run({ "tsconfig.json": text });
    expect(result).toContain('{ status: "paid", total: 620 } ⚠');
    expect(result).toContain(warning);
  });
});

describe("a stale name or call", () => {
  const Status = { Pending: "pending", Paid: "paid", "On hold": "hold" };
  const same = (value) => value;
  const scope = {
    Status,
    Role: { Admin: "admin" },
    LIMITS: { min: 1 },
    cents: same,
    sku: same,
    rounded: same,
  };
  const head = 'import { cents, LIMITS, Role, rounded, sku, Status } from "./shop.js";\n';
  const root = project({ "tsconfig.json": tsconfig() });
  const updated = (source, got, path = join(root, "a.test.ts")) =>
    update(source, got, { scope, path, head });

  test.each([
    ["expect(Status.Pending)", "paid", "expect(Status.Paid)"],
    ["expect([Status.Gone])", ["hold"], 'expect([Status["On hold"]])'],
    ['expect([Status["On hold"]])', ["paid"], "expect([Status.Paid])"],
    ["expect({ a: Role.Admin })", { a: "guest" }, "expect({ a: Role.Guest })"],
    ["expect([cents(-1), sku('a')])", [620, "b"], 'expect([cents(620), sku("b")])'],
    [
      "expect({ a: cents(1), b: Status.Paid })",
      { a: null, b: null },
      "expect({ a: null, b: null })",
    ],
    ["expect([0, { a: cents(1), b: Status.Paid }])", [0], "expect([0])"],
    ["expect(Status.Paid satisfies Status)", "lost", 'expect("lost" satisfies Status)'],
  ])("%s against %j becomes %s", (source, got, result) => {
    expect(updated(source, got)).toBe(result);
  });

  test.each([
    ["a constant that is no enum", "expect(LIMITS.min)", 2],
    ["a call that does more than brand", "expect(rounded(1))", 2],
    ["a value that the enum lacks", "expect(Status.Paid)", "lost"],
    ["swapped arguments", 'expect(Status.Pending)?.equal("paid")', "paid"],
  ])("%s is refused", (_, source, got) => {
    expect(updated(source, got)).toMatch(/^REFUSED.* your own code/);
  });

  test("with no tsconfig, the refusal says so", () => {
    expect(updated("expect(Status.Pending)", "paid", join(project({}), "a.test.ts"))).toContain(
      "No tsconfig.json covers this file",
    );
  });
});
