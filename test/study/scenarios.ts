// The material of the study: made-up values of four sorts, each with changes that a team might intend, and
// the bugs that are planted among them. The bugs know nothing of the values or of how changes are grouped.

/** A seeded generator (mulberry32). */
export function dice(seed: number) {
  const next = () => {
    seed = (seed + 0x6d2b79f5) | 0;
    let t = Math.imul(seed ^ (seed >>> 15), 1 | seed);
    t = (t + Math.imul(t ^ (t >>> 7), 61 | t)) ^ t;
    return ((t ^ (t >>> 14)) >>> 0) / 2 ** 32;
  };
  const int = (low: number, high: number) => low + Math.floor(next() * (high - low + 1));
  const pick = <T>(items: readonly T[]) => items[int(0, items.length - 1)];
  const hex = (length: number) => Array.from({ length }, () => int(0, 15).toString(16)).join("");
  return { int, pick, hex, chance: (p: number) => next() < p };
}
export type Dice = ReturnType<typeof dice>;

const FIRST = "Ada Bo Chen Dara Emil Fay Gus Hana Ivo June Kofi Lena Mika Noor Otto Pia".split(" ");
const LAST = "Berg Costa Diaz Eze Fox Gray Holm Ito Jung Khan Lund Moss".split(" ");
const GOODS = "tea cup kettle tray spoon filter jar scale timer cloth lid pot".split(" ");
const nameOf = (d: Dice) => `${d.pick(FIRST)} ${d.pick(LAST)}`;
const cents = (amount: number) => Math.round(amount * 100) / 100;

const order = (d: Dice, i: number) => ({
  id: 1000 + i,
  customer: {
    id: d.int(1, 900),
    name: nameOf(d),
    phone: d.chance(0.3) ? null : `0${d.int(1e8, 9e8)}`,
  },
  status: d.pick(["paid", "paid", "open", "shipped"]),
  placed_at: new Date(1.7e12 + d.int(0, 3e7) * 1000),
  lines: Array.from({ length: d.int(1, 3) }, () => ({
    item: d.pick(GOODS),
    count: d.int(1, 6),
    price: d.int(300, 24000) / 100,
  })),
});

const response = (d: Dice, i: number) => ({
  status: 200,
  headers: { "content-type": "application/json", etag: d.hex(12) },
  body: {
    id: `usr_${d.hex(8)}`,
    name: nameOf(d),
    active: d.chance(0.7),
    score: d.int(1, 4000),
    self: `http://api.test/v1/users/${i}`,
    tags: GOODS.filter(() => d.chance(0.15)),
  },
});

function code(d: Dice) {
  const [name, field] = [d.pick(GOODS) + d.pick(LAST), d.pick(GOODS)];
  return `import { request } from "./runtime";

export function ${name}(options) {
  var limit = options.limit || ${d.int(5, 500)};
  if (options.${field}) {
    return request("/${field}", { limit, retries: ${d.int(1, 4)} });
  }
  return request("/${name}", { limit });
}
`;
}

const markup = (d: Dice, i: number) => `<article class="card ${d.pick(["wide", "narrow"])}">
  <h2>${nameOf(d)}</h2>
  <img src="/img/${i}.png" width="${d.pick([64, 128])}">
  <p>Total: ${d.int(300, 24000) / 100} EUR</p>
  <a class="btn" href="/orders/${1000 + i}">Buy ${d.pick(GOODS)}</a>
</article>
`;

const scenarios = <T>(
  make: (d: Dice, i: number) => T,
  changes: Record<string, (old: T, d: Dice) => unknown>,
) =>
  Object.entries(changes).map(([name, change]) => ({
    name,
    versions(d: Dice, i: number): [unknown, unknown] {
      const old = make(d, i);
      return [old, change(structuredClone(old), d)];
    },
  }));

export const SCENARIOS = {
  records: scenarios(order, {
    "a constant key": (o) => ({ ...o, currency: "EUR" }),
    "a computed key": (o) => ({
      ...o,
      total: cents(o.lines.reduce((sum, l) => sum + l.count * l.price, 0)),
    }),
    "a new object": (o, d) => ({
      ...o,
      shipping: {
        carrier: d.pick(["dhl", "ups"]),
        days: d.int(1, 9),
        cost: d.int(200, 3000) / 100,
        note: d.chance(0.5) ? null : "fragile",
      },
    }),
    "prices rise by a tenth": (o) => ({
      ...o,
      lines: o.lines.map((l) => ({ ...l, price: cents(l.price * 1.1) })),
    }),
    "dates move by an hour": (o) => ({ ...o, placed_at: new Date(+o.placed_at + 36e5) }),
    "a renamed key": ({ placed_at, ...o }) => ({ ...o, placedAt: placed_at }),
  }),
  "API responses": scenarios(response, {
    "an envelope": (r) => ({ ...r, body: { data: r.body } }),
    "a role": (r) => ({ ...r, body: { ...r.body, role: "user" } }),
    "new etags": (r, d) => ({ ...r, headers: { ...r.headers, etag: d.hex(12) } }),
    "a new version in links": (r) => ({
      ...r,
      body: { ...r.body, self: r.body.self.replace("v1", "v2") },
    }),
    "numbers become text": (r) => ({ ...r, body: { ...r.body, score: `${r.body.score}` } }),
    "a lost header": (r) => ({ ...r, headers: { etag: r.headers.etag } }),
  }),
  "generated code": scenarios(code, {
    "another keyword": (text) => text.replace("var", "const"),
    "a new statement": (text) =>
      text.replace(/^( +)return request\(("[^"]*").*\n/gm, "$1trace($2);\n$&"),
    "a new argument": (text) => text.replaceAll(" });", " }, options.signal);"),
    "limits double": (text) => text.replace(/(?<=\|\| )\d+/, (n) => `${2 * +n}`),
    "a header": (text, d) => `// Generated from schema ${d.hex(7)}\n${text}`,
  }),
  markup: scenarios(markup, {
    "a renamed class": (text) => text.replace('"btn"', '"button"'),
    "a new attribute": (text, d) => text.replace("<img", `<img alt="${nameOf(d)}"`),
    "a new element": (text, d) =>
      text.replace("</p>\n", `$&  <small>${d.int(2, 90)} in stock</small>\n`),
    "totals rise by a fifth": (text) =>
      text.replace(/(?<=Total: )[\d.]+/, (n) => `${cents(+n * 1.2)}`),
    "another tag": (text) => text.replaceAll("h2>", "h3>"),
  }),
};

const DROP = Symbol("drop");

const BUGS = {
  any: [() => null, () => undefined, () => DROP],
  number: [() => NaN, () => 0, (n) => -n, (n) => n * 100, (n) => n + 1, (n) => `${n}`],
  string: [
    () => "",
    () => "[object Object]",
    () => "admin",
    (s) => s.toUpperCase(),
    (s) => s.slice(0, 2),
    (s) => `${s} `,
  ],
  boolean: [(b) => !b, (b) => `${b}`],
  date: [() => new Date(NaN), () => new Date(0), (at) => new Date(+at + 864e5), (at) => +at],
};

function leavesOf(value, path: string[] = []): string[][] {
  if (typeof value !== "object" || value === null || value instanceof Date) return [path];
  return Object.entries(value).flatMap(([key, part]) => leavesOf(part, [...path, key]));
}

const at = (value, path: string[]) => path.reduce((part, key) => part?.[key], value);

function spoilData(old, fresh, d: Dice, isInChange: boolean) {
  const isChanged = (path) => JSON.stringify(at(old, path)) !== JSON.stringify(at(fresh, path));
  const changed = leavesOf(fresh).filter(isChanged);
  const path = d.pick(isInChange && changed.length > 0 ? changed : leavesOf(fresh));
  const spoiled = structuredClone(fresh);
  const [owner, key] = [at(spoiled, path.slice(0, -1)), path.at(-1)!];
  const sort = owner[key] instanceof Date ? "date" : typeof owner[key];
  owner[key] = d.pick([...BUGS.any, ...(BUGS[sort] ?? [])])(owner[key]);
  if (owner[key] === DROP && Array.isArray(owner)) owner.splice(+key, 1);
  else if (owner[key] === DROP) delete owner[key];
  return spoiled;
}

function spoilText(old: string, fresh: string, d: Dice, isInChange: boolean) {
  const lines = fresh.split("\n");
  const all = [...lines.keys()].filter((i) => lines[i] !== "");
  const i = d.pick(isInChange ? all.filter((i) => !old.split("\n").includes(lines[i])) : all);
  const word = d.pick([...lines[i].matchAll(/\d+(?:\.\d+)?\b|\w+|\}/g)]);
  const bugs = /^[\d.]+$/.test(word[0]) ? BUGS.number : BUGS.string;
  const wrong = d.pick([() => undefined, ...bugs])(bugs === BUGS.number ? +word[0] : word[0]);
  const withWrongWord =
    lines[i].slice(0, word.index) + wrong + lines[i].slice(word.index + word[0].length);
  const ofLine = [[], [lines[i], lines[i]], [`  ${lines[i]}`]];
  return lines.toSpliced(i, 1, ...(d.chance(0.7) ? [withWrongWord] : d.pick(ofLine))).join("\n");
}

/** `fresh` with one bug, which half the time is in the very part that was meant to change. */
export function withBug(old: unknown, fresh: unknown, d: Dice): unknown {
  const isInChange = d.chance(0.5);
  return typeof fresh === "string"
    ? spoilText(old as string, fresh, d, isInChange)
    : spoilData(old, fresh, d, isInChange);
}
