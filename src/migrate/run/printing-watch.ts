// Notices what Vitest's printing of a value shows that ours would not. Two serializers that claim
// nothing stand before and after the user's: a value that meets only the first was claimed between.
import type { Mock, SnapshotSerializer } from "vitest";
import type { Loss } from "./observed.js";

interface Watch {
  first?: SnapshotSerializer;
  isBetween: boolean;
  loss?: Loss;
}

/** On the global object, because Vitest loads serializers and setup files by different routes. */
const watch = ((globalThis as Record<symbol, Watch | undefined>)[
  Symbol.for("vitest-autogold.printing")
] ??= { isBetween: false });

function lossOf(value: unknown): Loss | undefined {
  if (Object(value) !== value) return undefined;
  const { _isMockFunction, toJSON } = value as Record<string, unknown>;
  if (_isMockFunction === true && (value as Mock).mock.calls.length > 0) return "mock";
  if (typeof toJSON !== "function" || typeof value === "function") return undefined;
  // We read all the data of these, and Vitest does not call the toJSON of a DOM node.
  const tag = Object.prototype.toString.call(value);
  return /^\[object (?:Date|URL|Uint8Array|Temporal\.\w+|\w*Element)\]$/.test(tag)
    ? undefined
    : "toJSON";
}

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
  const serializer = listener(() => {
    if (watch.first !== serializer) return;
    if (watch.isBetween) watch.loss = "serializer";
    watch.isBetween = true;
  });
  return (watch.first = serializer);
}

export const lastSerializer: SnapshotSerializer = listener((value) => {
  watch.isBetween = false;
  watch.loss ??= lossOf(value);
});

export function watchPrinting<T>(print: () => T): [T, Loss | undefined] {
  Object.assign(watch, { isBetween: false, loss: undefined });
  const result = print();
  return [result, watch.isBetween ? "serializer" : watch.loss];
}
