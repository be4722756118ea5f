// What `--stabilize` says of a value that varies where no placeholder can be written: the place, two
// of its samples, and the rule to add.
import { quoted, sharedStart, shorten, visibleLine } from "../../core/base/text.js";
import { matchTokens } from "../../core/compare/placeholders/match-text.js";
import {
  mergeSamples,
  type Replacement,
  type Unmerged,
} from "../../core/compare/samples/merge-samples.js";
import { layout } from "../../core/format/layout.js";
import { parsePattern, withShortPlaceholders } from "../../core/value/placeholders/some.js";
import type { TokenKindName } from "../../core/value/placeholders/token-kinds.js";
import type { Tree } from "../../core/value/tree.js";
import { ruleAt, valueAt } from "../../protocol/advice/wording.js";

const MAX_PLACES = 5;
const SAMPLE_WIDTH = 80;

/** Two samples that differ, each from just before the place where they part. */
function twoSamples(samples: readonly Tree[]): string {
  const texts = samples.map((sample) =>
    typeof sample === "string"
      ? quoted(withShortPlaceholders(sample))
      : visibleLine(layout(sample).replace(/\n */g, " ")),
  );
  const [one, other = one] = new Set(texts);
  const start = Math.max(0, sharedStart(one, other) - SAMPLE_WIDTH / 2);
  const shown = (text: string): string =>
    shorten((start > 0 ? "…" : "") + text.slice(start), SAMPLE_WIDTH);
  return `  one run:  ${shown(one)}\n  another:  ${shown(other)}`;
}

function adviceAt({ path, difference, samples }: Unmerged): string {
  const ignore =
    path.length > 0 ? ruleAt("ignore", path) : "a transformer() that keeps what is steady";
  const [problem, remedy] = {
    members: ["has members that come and go", ignore],
    order: ["has its members in another order each time", "a transformer() that sorts them"],
    text: [
      "differs in more than single tokens",
      `a scrub() for the text that varies, or ${ignore}`,
    ],
    value: ["differs in a way that no placeholder covers", ignore],
  }[difference];
  return `${valueAt(path)} ${problem}. Add ${remedy}.\n${twoSamples(samples)}`;
}

export function adviceForUnmerged(left: readonly Unmerged[]): string {
  // The items of a list that need the same rule get one piece of advice between them.
  const byRule = new Map(left.toReversed().map((one) => [ruleAt(one.difference, one.path), one]));
  const places = [...byRule.values()].reverse();
  const more = places.length - MAX_PLACES;
  return [
    ...places.slice(0, MAX_PLACES).map(adviceAt),
    ...(more > 0 ? [`… and ${more} more.`] : []),
    "Then run --stabilize again.",
  ].join("\n");
}

const listOfRules = (rules: readonly string[]): string =>
  [...new Set(rules)]
    .slice(0, 2 * MAX_PLACES)
    .map((rule) => `\n  ${rule}`)
    .join("");

export function adviceForJson(replaced: readonly Replacement[]): string {
  const rules = replaced.map(({ placeholder, path }) =>
    placeholder.startsWith("expect.anyOrder")
      ? ruleAt("unordered", path)
      : path.length > 0
        ? ruleAt("ignore", path)
        : 'scrub(/…/, "…")',
  );
  return `The value varies, and JSON cannot hold a placeholder. Give the golden another extension, or add:${listOfRules(rules)}`;
}

export const RAW_BYTES =
  "These raw bytes differ from run to run, and raw content cannot hold a placeholder. Make them steady, or check the data that they are made from.";

const TOKEN_PATTERNS: Record<Exclude<TokenKindName, "uuid" | "time">, string> = {
  number: String.raw`\d+(?:\.\d+)?`,
  hex: String.raw`[\da-f]+`,
  word: String.raw`[\w-]+`,
  base64: String.raw`[\w+/%=-]+`,
  path: String.raw`\/\S+`,
};

const escaped = (text: string): string => visibleLine(text.replace(/[.*+?^${}()|[\]\\/]/g, "\\$&"));

/** The rule for one token. It names the text next to the token, so that steady ones are not scrubbed too. */
function scrubFor(kind: TokenKindName, token: string, before: string, after: string): string {
  if (kind === "uuid") return 'numbered("uuid")';
  const label = quoted(`<${kind}>`);
  if (kind === "time" && /^\d{4}-\d\d-\d\d[T ]/.test(token))
    return String.raw`scrub(/\d{4}-\d\d-\d\d[T ][\d:.]+Z?/, ${label})`;
  if (kind === "time" && /^\w{3}, /.test(token))
    return String.raw`scrub(/\w{3}, \d\d.\w{3}.\d{4} [\d:]{8}/, ${label})`;
  // Any other time is matched by its shape: "24/Dec/2026" gives \d+\/[A-Za-z]+\/\d+.
  const pattern =
    kind === "time"
      ? escaped(token).replace(/\d+|[a-z]+/gi, (run) =>
          /\d/.test(run) ? String.raw`\d+` : "[A-Za-z]+",
        )
      : TOKEN_PATTERNS[kind];
  const lead = /[^\W\d]*[^\w\n]{0,4}$/.exec(before.slice(-30))?.[0] ?? "";
  const unit = /^[a-z%]{1,5}\b/i.exec(after)?.[0] ?? "";
  return `scrub(/${lead && `(?<=${escaped(lead)})`}${pattern}${unit && `(?=${unit})`}/, ${label})`;
}

export function adviceForRaw(samples: readonly Tree[]): string {
  const { tree } = mergeSamples(samples);
  const problem = "The text varies, and raw content cannot hold a placeholder.";
  const { literals, placeholders } = parsePattern(typeof tree === "string" ? tree : "");
  if (placeholders.length === 0)
    return `${problem} Add a scrub() for the text that varies.\n${twoSamples(samples)}`;
  const tokens = matchTokens({ literals, placeholders }, samples[0] as string) ?? [];
  const rules = placeholders.map(({ kind }, i) =>
    scrubFor(kind, tokens[i] ?? "", literals[i], literals[i + 1]),
  );
  return `${problem} Pass the text without raw(), or add:${listOfRules(rules)}`;
}
