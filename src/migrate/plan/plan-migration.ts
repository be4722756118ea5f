// Decides, from a suite's sources and from runs of it, which snapshots can be carried over, and how.
import { groupBy } from "../../core/base/collect.js";
import { toJson } from "../../platform/json.js";
import { messageOf } from "../../core/base/text.js";
import { ensureFitsInline } from "../../core/format/inline-depth.js";
import type { Problem } from "../../protocol/record.js";
import { REASONS } from "../reasons.js";
import { promiseHandlingOf } from "../source/awaiting.js";
import { hasRoomBeside, type Conversion } from "../source/convert.js";
import { argumentsOf, type OldSite } from "../source/old-sites.js";
import { ModuleSyntax } from "../source/module-syntax.js";
import {
  hintCheck,
  planGoldenFiles,
  type PlannedGolden,
  type PlannedConversion,
} from "./goldens.js";
import { replaceMatchers, withMatchers } from "./property-matchers.js";
import { mergeObservations } from "./merge-observations.js";
import { fileOfSite, callsBySite, type PlanInput, type ObservedCall } from "./plan-input.js";
import { unseenCheck } from "./unobserved-snapshots.js";

export interface MigrationPlan {
  readonly conversions: readonly PlannedConversion[];
  readonly goldens: ReadonlyMap<string, PlannedGolden>;
  /** The snapshots that stay, each with its reason. */
  readonly left: readonly Problem[];
}

const isMixed = (calls: readonly ObservedCall[], trait: (call: ObservedCall) => unknown): boolean =>
  new Set(calls.map(trait)).size > 1;

function inlineConversion(
  base: Conversion,
  calls: readonly ObservedCall[],
  syntax: ModuleSyntax,
): Conversion | string {
  const steady = mergeObservations(calls);
  if (typeof steady === "string") return steady;
  try {
    ensureFitsInline(steady.tree);
  } catch (error) {
    return REASONS.unstorable(messageOf(error));
  }
  const [{ root, matchers = [] }] = calls;
  const tree = base.properties && withMatchers(steady.tree, matchers, base.properties, syntax);
  return tree === undefined
    ? { ...base, want: { tree: replaceMatchers(steady.tree), root } }
    : { ...base, want: { tree, root }, properties: undefined };
}

/** What a site's own syntax and values allow. */
function conversionOf(
  site: OldSite,
  calls: readonly ObservedCall[],
  hasOwnName: (call: ObservedCall) => boolean,
): Conversion | string {
  const { kind, parts, syntax } = site;
  if (typeof parts === "string") return parts;
  if (!kind || calls.length === 0) return REASONS.unreached;
  if (calls.some(({ isTrusted }) => !isTrusted)) return REASONS.untrusted;
  const refusal = calls.find((call) => call.refusal)?.refusal;
  if (refusal) return refusal;
  if (parts.isPromise && !promiseHandlingOf(parts, syntax)) return REASONS.unawaited;
  if (isMixed(calls, ({ matchers }) => !matchers)) return REASONS.indirect;
  const [{ matchers, isString }] = calls;
  const args = argumentsOf(site, matchers !== undefined);
  if (typeof args === "string") return args;
  const base = { ...args, kind, parts };
  if (kind === "inline") return inlineConversion(base, calls, syntax);
  if (kind === "file")
    return isMixed(calls, (call) => call.isString) ? REASONS.mixed : { ...base, isRaw: isString };
  const isNamed = args.hint !== undefined && calls.every(hasOwnName);
  if (!isNamed && calls.some(({ golden }) => golden?.isFollowed)) return REASONS.renumbers;
  // Where the matchers differ from call to call, only the goldens can say what is ignored.
  return {
    ...base,
    isNamed,
    ignored: isMixed(calls, (call) => toJson(call.matchers)) ? [] : matchers,
  };
}

/** The uses that belong to no site: a custom matcher's, or those in a file that is not ours to edit. */
function strays(calls: readonly ObservedCall[], { modules }: PlanInput): Problem[] {
  return calls.map(({ position, run }) => ({
    file: position?.file ?? run.file,
    line: position?.line,
    message: !position || modules.has(position.file) ? REASONS.unknown : REASONS.foreign,
  }));
}

export function planMigration(input: PlanInput): MigrationPlan {
  const order = input.runs.flatMap((run) => run.calls.map((call) => ({ ...call, run })));
  const bySite = callsBySite(order, input);
  const [hasOwnName, unseenProblem] = [hintCheck(order, input), unseenCheck(input, bySite)];
  const reasons = new Map<OldSite, string>();
  const sites = [...input.modules.values()].flatMap((module) => module.sites);
  let conversions = sites.flatMap((site): PlannedConversion[] => {
    const calls = bySite.get(site) ?? [];
    const conversion = input.barred.get(fileOfSite(site)) ?? conversionOf(site, calls, hasOwnName);
    const isCramped =
      typeof conversion !== "string" &&
      conversion.properties &&
      !hasRoomBeside(conversion.parts, site.syntax);
    const decision =
      typeof conversion === "string"
        ? conversion
        : isCramped
          ? REASONS.indirect
          : (unseenProblem(site) ?? conversion);
    if (typeof decision !== "string") return [{ site, calls, conversion: decision }];
    reasons.set(site, decision);
    return [];
  });
  // A site that drops out changes the numbers of the goldens after it.
  for (;;) {
    const { goldens, refused } = planGoldenFiles(conversions, order, input);
    for (const [site, reason] of refused) reasons.set(site, reason);
    conversions = conversions.filter(({ site }) => !refused.has(site));
    if (refused.size > 0) continue;
    const left = sites.flatMap((site) => {
      const message = reasons.get(site);
      return message === undefined ? [] : { file: fileOfSite(site), line: site.line, message };
    });
    const unplaced = groupBy(strays(bySite.get(undefined) ?? [], input), toJson);
    return {
      conversions,
      goldens,
      left: [...left, ...Array.from(unplaced.values(), ([first]) => first)],
    };
  }
}
