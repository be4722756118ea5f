// Decides, from a suite's sources and from runs of it, which snapshots can be carried over, and how.
import { groupBy } from "../../core/base/collect.js";
import { toJson } from "../../platform/json.js";
import { messageOf } from "../../core/base/text.js";
import { ensureFitsInline } from "../../core/format/inline-depth.js";
import type { Problem } from "../../protocol/record.js";
import { REASONS } from "../reasons.js";
import { settlingOf } from "../source/awaiting.js";
import { hasRoomBeside, type Conversion } from "../source/convert.js";
import { argumentsOf, type OldSite } from "../source/old-sites.js";
import { Syntax } from "../source/syntax.js";
import { hintCheck, planGoldenFiles, type Golden, type Move } from "./goldens.js";
import { replaceMatchers, withMatchers } from "./properties.js";
import { steadyValue } from "./steady-value.js";
import { fileOfSite, usesBySite, type Evidence, type SeenUse } from "./suite.js";
import { unseenCheck } from "./unseen.js";

export interface Migration {
  readonly moves: readonly Move[];
  readonly goldens: ReadonlyMap<string, Golden>;
  /** The snapshots that stay, each with its reason. */
  readonly left: readonly Problem[];
}

const isMixed = (uses: readonly SeenUse[], trait: (use: SeenUse) => unknown): boolean =>
  new Set(uses.map(trait)).size > 1;

function inlineConversion(
  base: Conversion,
  uses: readonly SeenUse[],
  syntax: Syntax,
): Conversion | string {
  const steady = steadyValue(uses);
  if (typeof steady === "string") return steady;
  try {
    ensureFitsInline(steady.tree);
  } catch (error) {
    return REASONS.unstorable(messageOf(error));
  }
  const [{ root, matchers = [] }] = uses;
  const tree = base.properties && withMatchers(steady.tree, matchers, base.properties, syntax);
  return tree === undefined
    ? { ...base, want: { tree: replaceMatchers(steady.tree), root } }
    : { ...base, want: { tree, root }, properties: undefined };
}

/** What a site's own syntax and values allow. */
function conversionOf(
  site: OldSite,
  uses: readonly SeenUse[],
  hasOwnName: (use: SeenUse) => boolean,
): Conversion | string {
  const { kind, form, syntax } = site;
  if (typeof form === "string") return form;
  if (!kind || uses.length === 0) return REASONS.unreached;
  if (uses.some(({ isTrusted }) => !isTrusted)) return REASONS.untrusted;
  const refusal = uses.find((use) => use.refusal)?.refusal;
  if (refusal) return refusal;
  if (form.isPromise && !settlingOf(form, syntax)) return REASONS.unawaited;
  if (isMixed(uses, ({ matchers }) => !matchers)) return REASONS.indirect;
  const [{ matchers, isString }] = uses;
  const args = argumentsOf(site, matchers !== undefined);
  if (typeof args === "string") return args;
  const base = { ...args, kind, form };
  if (kind === "inline") return inlineConversion(base, uses, syntax);
  if (kind === "file")
    return isMixed(uses, (use) => use.isString) ? REASONS.mixed : { ...base, isRaw: isString };
  const isNamed = args.hint !== undefined && uses.every(hasOwnName);
  if (!isNamed && uses.some(({ golden }) => golden?.isFollowed)) return REASONS.renumbers;
  // Where the matchers differ from call to call, only the goldens can say what is ignored.
  return {
    ...base,
    isNamed,
    ignored: isMixed(uses, (use) => toJson(use.matchers)) ? [] : matchers,
  };
}

/** The uses that belong to no site: a custom matcher's, or those in a file that is not ours to edit. */
function strays(uses: readonly SeenUse[], { modules }: Evidence): Problem[] {
  return uses.map(({ position, run }) => ({
    file: position?.file ?? run.file,
    line: position?.line,
    message: !position || modules.has(position.file) ? REASONS.unknown : REASONS.foreign,
  }));
}

export function planMigration(evidence: Evidence): Migration {
  const order = evidence.runs.flatMap((run) => run.uses.map((use) => ({ ...use, run })));
  const bySite = usesBySite(order, evidence);
  const [hasOwnName, unseenProblem] = [hintCheck(order, evidence), unseenCheck(evidence, bySite)];
  const reasons = new Map<OldSite, string>();
  const sites = [...evidence.modules.values()].flatMap((module) => module.sites);
  let moves = sites.flatMap((site): Move[] => {
    const uses = bySite.get(site) ?? [];
    const conversion =
      evidence.barred.get(fileOfSite(site)) ?? conversionOf(site, uses, hasOwnName);
    const isCramped =
      typeof conversion !== "string" &&
      conversion.properties &&
      !hasRoomBeside(conversion.form, site.syntax);
    const decision =
      typeof conversion === "string"
        ? conversion
        : isCramped
          ? REASONS.indirect
          : (unseenProblem(site) ?? conversion);
    if (typeof decision !== "string") return [{ site, uses, conversion: decision }];
    reasons.set(site, decision);
    return [];
  });
  // A site that drops out changes the numbers of the goldens after it.
  for (;;) {
    const { goldens, refused } = planGoldenFiles(moves, order, evidence);
    for (const [site, reason] of refused) reasons.set(site, reason);
    moves = moves.filter(({ site }) => !refused.has(site));
    if (refused.size > 0) continue;
    const left = sites.flatMap((site) => {
      const message = reasons.get(site);
      return message === undefined ? [] : { file: fileOfSite(site), line: site.line, message };
    });
    const unplaced = groupBy(strays(bySite.get(undefined) ?? [], evidence), toJson);
    return {
      moves,
      goldens,
      left: [...left, ...Array.from(unplaced.values(), ([first]) => first)],
    };
  }
}
