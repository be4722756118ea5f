// The list of all kinds of value. To add one, write its file beside this and add its family here.
import type { Kind, KindFamily } from "../shape.js";
import { byteFamily } from "./bytes.js";
import { collectionFamily } from "./collections.js";
import { domFamily } from "./dom.js";
import { errorFamily } from "./errors.js";
import { functionFamily } from "./functions.js";
import { opaqueFamily } from "./opaque.js";
import { reactFamily } from "./react.js";
import { scalarFamily } from "./scalars.js";
import { temporalFamily } from "./temporal.js";

const LIST = [
  byteFamily,
  collectionFamily,
  domFamily,
  errorFamily,
  functionFamily,
  opaqueFamily,
  reactFamily,
  scalarFamily,
  temporalFamily,
] as const;

export const KIND_FAMILIES: readonly KindFamily[] = LIST;

/** The built-in classes that are written as the call that rebuilds them, by name. */
export const BUILT_IN_KINDS: ReadonlyMap<string, Kind> = new Map(
  KIND_FAMILIES.flatMap(({ kinds = [] }) => kinds.map((kind) => [kind.name, kind])),
);

/** The `standIns` of all families in a list, as one type. */
type StandInsOf<Families> = Families extends readonly [infer First, ...infer Rest]
  ? (First extends { standIns: infer Own } ? Own : unknown) & StandInsOf<Rest>
  : unknown;

export const KIND_STAND_INS = Object.assign(
  {},
  ...KIND_FAMILIES.map(({ standIns }) => standIns),
) as StandInsOf<typeof LIST>;
