// Finds out what the user's snapshot serializers do while Vitest prints a value. Two serializers of ours,
// which change no text, stand before and after the user's. A value that the first is asked about and
// the last is not was picked by one between them.
import type { SnapshotSerializer } from "vitest";
import { sharedState } from "../../platform/shared-state.js";
import type { Position } from "../../platform/stack.js";
import type { SerializerOrigin } from "./snapshot-call.js";

type Listener = SnapshotSerializer & { readonly autogold?: "first" | "last" };

interface PrintingWatch {
  /** The newest of our first serializers. Those that it has replaced stay in Vitest's list. */
  first?: Listener;
  picked: unknown[];
  /** Vitest's list of serializers, in the order in which it asks them. */
  list?: readonly Listener[];
  readonly calls: WeakMap<object, Position | undefined>;
}

/** Shared, because Vitest loads serializers and setup files by different routes. */
const watch = sharedState<PrintingWatch>("printing", () => ({
  picked: [],
  list: [],
  calls: new WeakMap(),
}));

/** A serializer to add after each of the user's, so that Vitest asks it first. */
export function newFirstSerializer(): SnapshotSerializer {
  const first: Listener = {
    autogold: "first",
    test(value) {
      if (watch.first !== first) return false;
      // Vitest shows its list only to a serializer that prints, so this one picks the whole value once.
      if (!watch.list) return true;
      watch.picked.push(value);
      return false;
    },
    serialize(value, config, indentation, depth, refs, printer) {
      watch.list = config.plugins;
      return printer(value, config, indentation, depth, refs);
    },
  };
  return (watch.first = first);
}

export const lastSerializer: Listener = {
  autogold: "last",
  test() {
    watch.picked.pop();
    return false;
  },
  serialize: () => "",
};

/** Notes where the user has called `addSnapshotSerializer` with a plugin. */
export function noteSerializerCall(plugin: object, position: Position | undefined): void {
  watch.calls.set(plugin, position);
}

/** What the user's serializers did while one snapshot was printed. */
export interface SerializerActivity {
  /** The serializers, in the order in which they were added. */
  readonly serializers: ReadonlyMap<SnapshotSerializer, SerializerOrigin>;
  /** The value, or the parts of it, that any of them printed. */
  readonly picked: readonly unknown[];
}

/**
 * From its end, Vitest's list holds its own serializers, our last, those of the option
 * `snapshotSerializers`, a first of ours, and then each that a call has added, with another first.
 */
function serializersIn(list: readonly Listener[]): Map<SnapshotSerializer, SerializerOrigin> {
  const added = list.toReversed();
  const start = added.findIndex(({ autogold }) => autogold === "last");
  const serializers = new Map<SnapshotSerializer, SerializerOrigin>();
  let isInOption = false;
  for (const plugin of start < 0 ? [] : added.slice(start)) {
    if (plugin.autogold) isInOption = plugin.autogold === "last";
    else serializers.set(plugin, isInOption ? "option" : (watch.calls.get(plugin) ?? "unknown"));
  }
  return serializers;
}

export function watchPrinting<T>(print: () => T): [T, SerializerActivity] {
  [watch.picked, watch.list] = [[], undefined];
  try {
    return [print(), { serializers: serializersIn(watch.list ?? []), picked: watch.picked }];
  } finally {
    watch.list ??= [];
  }
}
