// A `toMatchFileSnapshot` of anything but a string holds Vitest's printing of the value, which the
// migration replaces with ours. Any other assertion on that file would then fail, so this file finds them.
import { basename } from "node:path";
import { foldCase } from "../../protocol/golden-name.js";
import { ts, unwrap } from "../../syntax/typescript.js";
import { REASONS } from "../reasons.js";
import type { OldSite } from "../source/old-sites.js";
import type { PlannedConversion } from "./goldens.js";
import { fileOfSite, type ObservedCall, type PlanInput } from "./plan-input.js";

/** The text with which a path surely ends: `.txt` for `${name}.txt`, and nothing for a variable. */
function knownEnding(expression: ts.Expression | undefined): string {
  const node = expression && unwrap(expression);
  if (!node) return "";
  if (ts.isStringLiteralLike(node)) return node.text;
  if (ts.isTemplateExpression(node)) return node.templateSpans.at(-1)?.literal.text ?? "";
  const isSum = ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.PlusToken;
  return isSum ? knownEnding(node.right) : "";
}

/** Judges by the file's own name alone, since the folder depends on the test file that runs the site. */
function mayName({ call }: OldSite, file: string): boolean {
  const pieces = foldCase(knownEnding(call.arguments.at(0))).split(/[\\/]/);
  const [name, ending] = [foldCase(basename(file)), pieces.at(-1) ?? ""];
  return pieces.length > 1 ? name === ending : name.endsWith(ending);
}

/**
 * The converted sites whose file something else may still read in Vitest's format, each with the reason.
 *
 * @param calls All that were observed.
 */
export function findSharedFiles(
  conversions: readonly PlannedConversion[],
  calls: readonly ObservedCall[],
  input: PlanInput,
): Map<OldSite, string> {
  const reprinted = conversions.filter(
    ({ conversion }) => conversion.kind === "file" && !conversion.isRaw,
  );
  if (reprinted.length === 0) return new Map();
  const converted = new Set(conversions.map(({ site }) => site));
  const staying = input.allFileSites().filter((site) => !converted.has(site));
  const reprintedCalls = new Set(reprinted.flatMap((planned) => planned.calls));
  const otherCalls = calls.filter((call) => call.ownFile && !reprintedCalls.has(call));
  function otherReaderOf({ ownFile = "" }: ObservedCall): string | undefined {
    const site = staying.find((one) => mayName(one, ownFile));
    if (site) return input.describePlace({ file: fileOfSite(site), line: site.line });
    const call = otherCalls.find((other) => other.ownFile === ownFile);
    return call && input.describePlace(call.position ?? call.run);
  }
  return new Map(
    reprinted.flatMap(({ site, calls: own }) => {
      const reader = own.map(otherReaderOf).find(Boolean);
      return reader ? [[site, REASONS.sharedFile(reader)] as const] : [];
    }),
  );
}
