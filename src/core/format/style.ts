// The options of `layout`: width, quotes, and what the surrounding file requires.
import type { Quote } from "../base/text.js";
import type { Dialect } from "./mixed-map.js";

/** How text should look where it is going. */
export interface Style {
  readonly width: number;
  /** One level of indentation. */
  readonly indent: string;
  readonly quote: Quote;
  readonly dialect: Dialect;
  /** Respells code that starts with a global or with `expect`, for the scope it goes into. */
  readonly qualify?: (code: string) => string;
  /** The text goes into a module that Vitest will load. */
  readonly isInline?: boolean;
  /** Text of several lines is an `expect.text` block. Where it is only `shown`, its tabs are escaped. */
  readonly blocks?: "stored" | "shown";
  /** The path to write as `expect.root`. */
  readonly root?: string;
  /** The parameter of each enclosing `expect.cyclic`, by its depth. */
  readonly selves?: ReadonlyMap<number, string>;
}

export const DEFAULT_STYLE: Style = { width: 80, indent: "  ", quote: '"', dialect: "js" };

/** The style of what an update stores. A root of one segment is too easily other text. */
export function storedStyle(root: string | undefined): Style {
  const isDistinct = root !== undefined && /^(?:[A-Za-z]:)?[\\/]+[^\\/]+[\\/][^\\/]/.test(root);
  return { ...DEFAULT_STYLE, blocks: "stored", root: isDistinct ? root : undefined };
}
