import type { Tree } from "../../core/value/tree.js";
import type { OldKind } from "../matchers.js";
import type { AddedRule, KeyPath } from "../run/snapshot-call.js";
import type { AssertionParts, OldArguments } from "./old-sites.js";

/** What one old assertion becomes. plan/ decides that, and convert.ts writes it. */
export interface Conversion extends OldArguments {
  readonly kind: OldKind;
  readonly parts: AssertionParts;
  /** The inline value. Without one, the assertion gets a golden. */
  readonly want?: { readonly tree: Tree; readonly root: string | undefined };
  /** The golden is text, as it is. */
  readonly isRaw?: boolean;
  /** The hint names the golden. Otherwise a hint becomes a message. */
  readonly isNamed?: boolean;
  /** The paths of the matchers in `properties`. The golden ignores them, and a `toMatchObject` checks them. */
  readonly ignored?: readonly KeyPath[];
  readonly rules?: readonly AddedRule[];
}
