import type { Kind } from "../shape.js";
import { BYTE_KINDS } from "./bytes.js";
import { COLLECTION_KINDS } from "./collections.js";
import { ERROR_KINDS } from "./errors.js";
import { SCALAR_KINDS } from "./scalars.js";
import { TEMPORAL_KINDS } from "./temporal.js";

/** The built-in classes that are written as the call that rebuilds them, by name. */
export const BUILT_IN_KINDS: ReadonlyMap<string, Kind> = new Map(
  [...COLLECTION_KINDS, ...BYTE_KINDS, ...SCALAR_KINDS, ...ERROR_KINDS, ...TEMPORAL_KINDS].map(
    (kind) => [kind.name, kind],
  ),
);
