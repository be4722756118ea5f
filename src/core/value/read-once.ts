// One assertion may go over a value several times: on the fast path, for the verdict, to pair items, and for
// the report. A getter may answer differently each time, and then some pass would agree by chance. So each
// getter runs once, and later passes get its first answer.
import { findProperty, type Holder, type Key } from "./shape.js";

type Answer = { readonly value: unknown } | { readonly error: unknown };

interface Answers {
  readonly byOwner: WeakMap<object, Map<Key, Answer>>;
  count: number;
}

/** Those of the running assertion. Comparing is synchronous, so no other assertion can see them. */
let answers: Answers | undefined;

/** Runs one assertion or comparison, during which `readOnce` remembers. */
export function rememberingGetters<T>(compare: () => T): T {
  // A matcher or a comparer may make a comparison of its own.
  const outer = answers;
  answers = { byOwner: new WeakMap(), count: 0 };
  try {
    return compare();
  } finally {
    answers = outer;
  }
}

/** How many getters the running assertion has run. */
export const gettersRun = (): number => answers?.count ?? 0;

function remember(all: Answers, owner: object, key: Key, answer: Answer): void {
  all.byOwner.set(owner, (all.byOwner.get(owner) ?? new Map<Key, Answer>()).set(key, answer));
  all.count++;
}

/** Reads a property of the user's value. */
export function readOnce(owner: object, key: Key): unknown {
  const all = answers;
  if (!all) return (owner as Holder)[key];
  const known = all.count > 0 ? all.byOwner.get(owner)?.get(key) : undefined;
  if (known && "error" in known) throw known.error;
  if (known) return known.value;
  const property = findProperty(owner, key);
  try {
    const value = (owner as Holder)[key];
    // A proxy that answers with something other than what it holds counts as a getter.
    if (property?.get || !Object.is(value, property?.value)) remember(all, owner, key, { value });
    return value;
  } catch (error) {
    remember(all, owner, key, { error });
    throw error;
  }
}
