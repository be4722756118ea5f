export const record = (id) => ({
  id,
  name: `user ${id}`,
  tags: [`team ${id % 7}`, "remote"],
  at: new Date(1_700_000_000_000 + id * 60_000),
  addr: { city: `city ${id % 100}`, zip: String(10_000 + id) },
});

/** As in real suites, whose snapshots are mostly text and instances. */
export const textOrInstance = (id) => {
  class Module {
    name = `module ${id}`;
    imports = [{ from: "vue", names: ["ref", `use${id}`] }];
    exports = new Map([["default", id]]);
  }
  return id % 2 === 0
    ? `import { ref } from "vue";\n\nexport const count${id} = ref(${id});\nexport default count${id};\n`
    : new Module();
};

export const records = (length) => Array.from({ length }, (_, id) => record(id));

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/**
 * Times each of the named functions once a round, in an order that alternates, and gives the
 * median of each and of the first one's ratio to the second in the same round.
 */
export async function interleave(contenders, rounds) {
  const names = Object.keys(contenders);
  const times = Object.fromEntries(names.map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const name of round % 2 === 0 ? names : names.toReversed()) {
      times[name].push(await contenders[name]());
    }
  }
  return {
    ...Object.fromEntries(names.map((name) => [name, median(times[name])])),
    ratio: median(times[names[0]].map((time, round) => time / times[names[1]][round])),
  };
}

export const card = ({ id, name, tags }) =>
  Object.assign(document.createElement("article"), {
    innerHTML: `<h2 id="user-${id}">${name}</h2><ul class="tags">${tags.map((tag) => `<li><a href="/tags/${tag}">${tag}</a></li>`).join("")}</ul><button type="button" disabled>Follow</button>`,
  });
