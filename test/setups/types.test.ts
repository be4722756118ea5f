// The life of typed values in a strict project: `tsc` and `biome check` must be content after each step.
import ts from "typescript";
import { expect } from "vitest";
import { config, test, text } from "../e2e/project.js";
import { withHeavyPackages } from "./setup.js";

const compilerOptions = {
  strict: true,
  exactOptionalPropertyTypes: true,
  noUncheckedIndexedAccess: true,
  noUnusedLocals: true,
  verbatimModuleSyntax: true,
  noEmit: true,
  skipLibCheck: true,
  module: "nodenext",
  types: [],
};

const SHOP = text`
  import { z } from "zod";

  export enum Status { Pending = "pending", Paid = "paid" }
  export enum Rank { Low, High }
  const Cents = z.number().int().brand<"Cents">();
  export type Cents = z.infer<typeof Cents>;
  export const cents = (n: number) => n as Cents;
  const Line = z.object({ sku: z.string().brand<"Sku">(), price: Cents, tip: Cents.optional() }).readonly();

  export class Customer {
    readonly #name: string;
    constructor(name: string) { this.#name = name; }
    get name() { return this.#name; }
  }

  export interface Order {
    readonly id: string & z.$brand<"OrderId">;
    readonly status: Status;
    readonly rank: Rank;
    readonly total: Cents;
    readonly lines: readonly z.infer<typeof Line>[];
    readonly payment: { kind: "card"; fee: Cents } | { kind: "gift"; left: Cents; state: Status } | null;
    readonly customer: Customer;
    readonly history: ReadonlySet<Status>;
  }

  export const checkout = (): Order => ({
    id: crypto.randomUUID() as Order["id"],
    status: Status.Pending,
    rank: Rank.Low,
    total: cents(610),
    lines: [Line.parse({ sku: "tea", price: 610, tip: 5 })],
    payment: { kind: "card", fee: cents(30) },
    customer: new Customer("Ada"),
    history: new Set([Status.Pending]),
  });
`;

const OURS = text`
  import { test } from "vitest";
  import { expect } from "vitest-autogold";
  import { cents, checkout, type Order, Status } from "./shop.js";

  test("typed", () => {
    expect<Order>().equal(checkout());
    expect([] satisfies Order["lines"]).equal(checkout().lines);
  });

  test("untyped", () => {
    const { status, total } = checkout();
    expect([Status.Pending, cents(610)]).equal([status, total]);
  });
`;

const PLAIN = text`
  import { expect, test } from "vitest";
  import { checkout, type Order, Status } from "./shop.js";

  test("plain", () => {
    const want: Partial<Order> = { status: Status.Pending, lines: [] };
    const { status, lines } = checkout();
    expect({ status, lines }).toEqual(want);
  });
`;

/** Renames a property as an editor does. */
function rename(app, declaration, name) {
  const files = app.list(".").filter((file) => file.endsWith(".ts"));
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCompilationSettings: () => ts.convertCompilerOptionsFromJson(compilerOptions, "").options,
    getScriptFileNames: () => files.map((file) => app.path(file)),
    getScriptVersion: () => "1",
    getScriptSnapshot: (file) => ts.ScriptSnapshot.fromString(ts.sys.readFile(file) ?? ""),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
  });
  const at = app.read("shop.ts").indexOf(declaration);
  const places = service.findRenameLocations(app.path("shop.ts"), at, false, false, {
    providePrefixAndSuffixTextForRename: true,
  });
  for (const { fileName, textSpan, prefixText = "", suffixText = "" } of places.toSorted(
    (a, b) => b.textSpan.start - a.textSpan.start,
  )) {
    const old = ts.sys.readFile(fileName);
    const [before, after] = [old.slice(0, textSpan.start), old.slice(ts.textSpanEnd(textSpan))];
    ts.sys.writeFile(fileName, before + prefixText + name + suffixText + after);
  }
}

test("typed values are filled, updated and renamed", async ({ project }) => {
  const app = withHeavyPackages(project()).write({
    "vitest.config.js": config(),
    "tsconfig.json": JSON.stringify({ compilerOptions }),
    "biome.json": "{}",
    "shop.ts": SHOP,
    "ours.test.ts": OURS,
    "plain.test.ts": PLAIN,
  });
  async function check(...flags) {
    for (const args of [
      ["node_modules/@biomejs/biome/bin/biome", "check", "--error-on-warnings", ...flags],
      ["node_modules/typescript/bin/tsc"],
    ]) {
      const { code, output } = await app.node(args);
      expect(code, output + app.read("ours.test.ts")).toBe(0);
    }
  }
  async function step(command) {
    expect(await app.pass(command)).not.toContain("warning");
    await check();
  }
  function expectWritten(...lines) {
    for (const line of lines) expect(app.read("ours.test.ts")).toContain(line);
  }
  await check("--write");

  await step("vitest run ours -- --stabilize");
  await step("autogold fix --yes");
  expectWritten(
    'id: expect.some("uuid"),',
    'total: 610 as Order["total"],',
    'customer: expect.instance("Customer", { "#name": "Ada" }),',
    "history: new Set([Status.Pending]),",
  );

  app
    .edit("shop.ts", "status: Status.Pending", "status: Status.Paid")
    .edit("shop.ts", "Rank.Low,", "Rank.High,")
    .edit("shop.ts", "total: cents(610)", "total: cents(620)")
    .edit("shop.ts", "tip: 5 })", 'tip: 5 }), Line.parse({ sku: "jam", price: 10 })')
    .edit("shop.ts", '"card", fee: cents(30)', '"gift", left: cents(7), state: Status.Paid')
    .edit("shop.ts", "[Status.Pending]", "[Status.Pending, Status.Paid]");
  await check("--write");
  await step("vitest run ours --update");
  await step("autogold fix --yes");

  rename(app, "total: Cents", "sum");
  rename(app, "price: Cents", "cost");
  // These are arguments of a parser, which have no type.
  app.write({ "shop.ts": app.read("shop.ts").replaceAll("price:", "cost:") });
  await check();
  await app.pass();
  expectWritten(
    'sum: 620 as Order["sum"],',
    'cost: 10 as Order["lines"][number]["cost"],',
    'payment: { kind: "gift", left: 7, state: Status.Paid } as Order["payment"],',
    "expect([Status.Paid, cents(620)])",
  );
  expect(app.read("plain.test.ts")).toContain("status: Status.Paid,");
});
