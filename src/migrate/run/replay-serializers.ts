// Runs the user's snapshot serializers as rules of ours, as they will run once the migration has added
// them, and finds out which of them one snapshot needs.
import { picks, pluginOf, serializer } from "../../core/compare/rules/serializer.js";
import type { Rule } from "../../core/compare/rules/rule.js";
import { isObject } from "../../core/value/shape.js";
import type { SnapshotFormat } from "../../vitest-adapter/old-snapshots.js";
import { REASONS } from "../reasons.js";
import type { SerializerActivity } from "./printing-watch.js";
import type { SerializerOrigin } from "./snapshot-call.js";

export interface SerializerReplay {
  /** The rules under which to capture the value. */
  readonly rules: readonly Rule[];
  /** Call it after the capture. */
  outcome(): {
    /** The serializers that the value needs. */
    serializers: SerializerOrigin[];
    /** Some part is stored as it is, though Vitest showed what a serializer made of it. */
    hasRawParts: boolean;
    /** Why the rules would check less than Vitest did. */
    problem?: string;
  };
}

/** @param own The rules that the user has configured. A serializer that those stand in for is not needed. */
export function replaySerializers(
  { serializers, picked, format }: SerializerActivity & { readonly format: SnapshotFormat },
  own: readonly Rule[],
): SerializerReplay {
  const configured = own.map(pluginOf);
  const missing = [...serializers].filter(([plugin]) => !configured.includes(plugin));
  const seen = new Set<unknown>();
  // The last serializer is asked first, so this one sees each value, and each part that another prints.
  const listener = { test: (value: unknown) => !seen.add(value), serialize: () => "" };
  const isUncovered = (value: unknown): boolean =>
    !own.some(({ effect }) => effect.type === "transformer" && effect.covers(value));
  const plugins = missing.length > 0 ? [...missing.map(([plugin]) => plugin), listener] : [];
  return {
    rules: plugins.map((plugin) => serializer(plugin)),
    outcome() {
      const [theirs, ours] = [new Set(picked), seen].map((values) =>
        [...values].filter(isUncovered),
      );
      const used = missing.filter(([plugin]) =>
        [...theirs, ...ours].some((value) => picks(plugin, value)),
      );
      // Where we do not ask a serializer about a string, as in a key, we store that string whole. An object
      // is different: the serializer may have shown more of it than we do. Objects are counted, not
      // matched, since a getter or a `toJSON` may give each reader a new one.
      const onObjects = used
        .map(
          ([plugin]) =>
            (value: unknown) =>
              isObject(value) && picks(plugin, value),
        )
        .filter((isPicked) => theirs.some(isPicked));
      const problem = onObjects.some(
        (isPicked) => ours.filter(isPicked).length < theirs.filter(isPicked).length,
      )
        ? REASONS.serializedPart
        : onObjects.length > 0 && format.showsMore
          ? REASONS.serializedFormat
          : undefined;
      const hasRawParts = theirs.some((value) => !seen.has(value));
      return { serializers: used.map(([, origin]) => origin), hasRawParts, problem };
    },
  };
}
