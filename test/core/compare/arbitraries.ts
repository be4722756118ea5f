// Small values from few ingredients, so that two of them are often equal or nearly so.
import fc from "fast-check";

export class Point {}

const leaf = fc.constantFrom(
  0,
  -0,
  1,
  1.4,
  2,
  NaN,
  "",
  "a",
  "a1",
  "b\nc",
  true,
  null,
  undefined,
  1n,
);
const key = fc.constantFrom("a", "b", "id", "0", "x-y");

export const { value } = fc.letrec((tie) => {
  const part = tie("value");
  const list = fc.array(part, { maxLength: 4 });
  const fields = fc.dictionary(key, part, { maxKeys: 4, noNullPrototype: true });
  return {
    value: fc.oneof(
      { maxDepth: 3, depthSize: "medium" },
      { arbitrary: leaf, weight: 3 },
      { arbitrary: list, weight: 3 },
      { arbitrary: fields, weight: 3 },
      fc.constantFrom(0, 1, 5000).map((time) => new Date(time)),
      list.map((items) => new Set(items)),
      fields.map((object) => new Map(Object.entries(object))),
      fields.map((object) => Object.assign(new Point(), object)),
      fc
        .tuple(fc.constantFrom("", "m", "n"), fields)
        .map(([text, object]) => Object.assign(new Error(text), object)),
      fc.sparseArray(leaf, { maxLength: 3 }),
      fc.uint8Array({ maxLength: 3, max: 2 }),
      fields.map((object) => Object.assign(object, { self: object })),
    ),
  };
});

/** A copy of a value in which `pick` decides which parts are dropped, moved or replaced. */
function vary(old, pick, spare, copies = new Map()) {
  if (copies.has(old)) return copies.get(old);
  if (pick(9) === 0) return spare();
  if (typeof old !== "object" || old === null || old instanceof Date || old instanceof Uint8Array)
    return old;
  const reorder = (parts, added) => {
    const kept = parts.filter(() => pick(7) > 0);
    if (pick(5) === 0) kept.splice(pick(kept.length + 1), 0, added());
    return pick(6) === 0 ? kept.reverse() : kept;
  };
  const again = (part) => vary(part, pick, spare, copies);
  const entries = (pairs) =>
    reorder(
      pairs.map(([name, part]) => [name, again(part)]),
      () => [["a", "c", "7"][pick(3)], spare()],
    );
  if (Array.isArray(old)) return reorder(Array.from(old, again), spare);
  if (old instanceof Set) return new Set(reorder(Array.from(old, again), spare));
  if (old instanceof Map) return new Map(entries([...old]));
  const copy = old instanceof Error ? new Error(old.message) : new old.constructor();
  copies.set(old, copy);
  return Object.assign(copy, Object.fromEntries(entries(Object.entries(old))));
}

/** A value and a second one: unrelated, or a variation of it. */
export const pair = fc.oneof(fc.tuple(value, value), {
  weight: 4,
  arbitrary: fc
    .tuple(
      value,
      fc.array(value, { minLength: 1, maxLength: 3 }),
      fc.infiniteStream(fc.noBias(fc.nat())),
    )
    .map(([old, spares, dice]) => {
      const pick = (count) => dice.next().value % count;
      return [old, vary(old, pick, () => spares[pick(spares.length)])];
    }),
});
