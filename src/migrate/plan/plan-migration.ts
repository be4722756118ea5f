// Decides, from a suite's sources and from runs of it, which snapshots can be carried over, and how.
import { groupBy } from "../../core/base/collect.js";
import { toJson } from "../../platform/json.js";
import { messageOf } from "../../core/base/text.js";
import { ensureFitsInline } from "../../core/format/inline-depth.js";
import type { Problem } from "../../protocol/record.js";
import { REASONS } from "../reasons.js";
import type { AddedRule } from "../run/snapshot-call.js";
import { promiseHandlingOf } from "../source/awaiting.js";
import { hasRoomBeside } from "../source/assertion-splices.js";
import type { Conversion } from "../source/conversion.js";
import { argumentsOf, type OldSite } from "../source/old-sites.js";
import type { ModuleSyntax } from "../source/module-syntax.js";
import {
  hintCheck,
  planGoldenFiles,
  type PlannedGolden,
  type PlannedConversion,
} from "./goldens.js";
import { replaceMatchers, withMatchers } from "./property-matchers.js";
import { mergeObservations } from "./merge-observations.js";
import { fileOfSite, callsBySite, type PlanInput, type ObservedCall } from "./plan-input.js";
import { jsonValueOf, wantsJsonRule } from "./nested-views.js";
import { serializerFinder } from "./serializers.js";
import { findSharedFiles } from "./shared-files.js";
import { unobservedCheck } from "./unobserved-snapshots.js";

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
  const merged = mergeObservations(calls);
  if (typeof merged === "string") return merged;
  try {
    ensureFitsInline(merged.tree);
  } catch (error) {
    return REASONS.unstorable(messageOf(error));
  }
  const [{ root, matchers = [] }] = calls;
  const tree = base.properties && withMatchers(merged.tree, matchers, base.properties, syntax);
  return tree === undefined
    ? { ...base, want: { tree: replaceMatchers(merged.tree), root } }
    : { ...base, want: { tree, root }, properties: undefined };
}

/** What a site becomes, as far as its own syntax and values decide; or the reason why it stays. */
function conversionOf(
  site: OldSite,
  calls: readonly ObservedCall[],
  rules: readonly AddedRule[],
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
  const base = { ...args, kind, parts, rules };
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

/** The calls that belong to no site: a custom matcher's, or those in a file that is not ours to edit. */
function strays(calls: readonly ObservedCall[], { modules }: PlanInput): Problem[] {
  return calls.map(({ position, run }) => ({
    file: position?.file ?? run.file,
    line: position?.line,
    message: !position || modules.has(position.file) ? REASONS.unknown : REASONS.foreign,
  }));
}

/** The rules that a site's assertion needs. With `byJson`, the values of its calls are changed to match. */
function applyRules(calls: readonly ObservedCall[]): AddedRule[] {
  const isJson = wantsJsonRule(calls);
  if (isJson) for (const call of calls) Object.assign(call, { value: jsonValueOf(call) });
  return [
    ...(isJson ? ["byJson" as const] : []),
    ...(calls.some(({ needsKeyOrder }) => needsKeyOrder) ? ["ordered" as const] : []),
  ];
}

export function planMigration(input: PlanInput): MigrationPlan {
  const allCalls = input.runs.flatMap((run) => run.calls.map((call) => ({ ...call, run })));
  const bySite = callsBySite(allCalls, input);
  const hasOwnName = hintCheck(allCalls, input);
  const unobservedProblem = unobservedCheck(input, bySite);
  const serializersOf = serializerFinder(input);

  function decide(site: OldSite): PlannedConversion | string {
    const calls = bySite.get(site) ?? [];
    const conversion =
      input.barred.get(fileOfSite(site)) ??
      conversionOf(site, calls, applyRules(calls), hasOwnName);
    if (typeof conversion === "string") return conversion;
    if (conversion.properties && !hasRoomBeside(conversion.parts, site.syntax))
      return REASONS.indirect;
    const serializers = serializersOf(calls);
    if (typeof serializers === "string") return serializers;
    return unobservedProblem(site) ?? { site, calls, conversion, serializers };
  }

  const sites = [...input.modules.values()].flatMap((module) => module.sites);
  const decisions = new Map(sites.map((site) => [site, decide(site)]));
  // A site that drops out changes the numbers of the goldens after it, and may share a file with another.
  for (;;) {
    const conversions = [...decisions.values()].filter((one) => typeof one !== "string");
    const { goldens, refused } = planGoldenFiles(conversions, allCalls, input);
    const dropped = [...findSharedFiles(conversions, allCalls, input), ...refused];
    for (const [site, reason] of dropped) decisions.set(site, reason);
    if (dropped.length > 0) continue;
    const left = [...decisions].flatMap(([site, message]) =>
      typeof message === "string" ? { file: fileOfSite(site), line: site.line, message } : [],
    );
    const unplaced = groupBy(strays(bySite.get(undefined) ?? [], input), toJson);
    return {
      conversions,
      goldens,
      left: [...left, ...Array.from(unplaced.values(), ([first]) => first)],
    };
  }
}
