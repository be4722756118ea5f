// What passes between the probe in a test's worker and the main process of `autogold fix`.
import type { Turn } from "../protocol/record.js";
import type { MatcherRun } from "../syntax/edit-matchers.js";

/** The key of `FixContext` in Vitest's provided context, and of a file's `MatcherRecord`s in its meta. */
export const FIX_CHANNEL = "autogoldFix";

export interface FixContext {
  /** Where Vite keeps the dependencies that it has bundled for a page. It need not be in node_modules. */
  readonly cacheDir: string;
}

/** One run of a matcher in the table. If it failed, it has a `difference` or a `whyLeft`. */
export interface MatcherRecord extends MatcherRun, Turn {
  /** The `changedParts` of the difference, by which the review groups it. */
  readonly changes?: string;
  readonly whyLeft?: string;
  /** What the edit does that is more likely a bug than a stale value, as the end of a sentence. */
  readonly doubt?: string;
  readonly isSoft?: boolean;
  /** Set if the error went its usual way. The failure then counts only if that error failed its test. */
  readonly errorId?: string;
}

export const hasFailed = ({ difference, whyLeft }: MatcherRecord): boolean =>
  difference !== undefined || whyLeft !== undefined;
