// Notices the values that a custom serializer prints. Two serializers that claim nothing stand before
// and after the user's: a value that meets only the first was claimed between.
import type { SnapshotSerializer } from "vitest";

interface Watch {
  first?: SnapshotSerializer;
  claimed: unknown[];
}

/** On the global object, because Vitest loads serializers and setup files by different routes. */
const watch = ((globalThis as Record<symbol, Watch | undefined>)[
  Symbol.for("vitest-autogold.printing")
] ??= { claimed: [] });

function listener(onValue: (value: unknown) => void): SnapshotSerializer {
  return {
    test(value) {
      onValue(value);
      return false;
    },
    serialize: () => "",
  };
}

/** A serializer to add after any of the user's, so that Vitest asks it first. */
export function newFirstSerializer(): SnapshotSerializer {
  const serializer = listener((value) => {
    if (watch.first === serializer) watch.claimed.push(value);
  });
  return (watch.first = serializer);
}

export const lastSerializer: SnapshotSerializer = listener(() => watch.claimed.pop());

export function watchPrinting<T>(print: () => T): [T, claimed: unknown[]] {
  watch.claimed = [];
  return [print(), watch.claimed];
}
