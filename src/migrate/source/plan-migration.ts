// Decides, from a file's text and from runs of it, which of its snapshots can be carried over.
import { dirname, extname, relative } from "node:path";
import { cleanTitle, EXTENSION, foldCase, stemOf } from "../../record/golden-name.js";
import type { Problem } from "../../record/record.js";
import { groupBy } from "../../base/collect.js";
import { isInside } from "../../update/disk.js";
import { dottedName, ts, unwrap } from "../../update/source/typescript.js";
import { convert, type Conversion } from "./convert.js";
import type { Observed, SkippedTest, Use } from "../run/observed.js";
import { findOldSites, siteAt, type Form, type OldSite } from "./old-sites.js";
import { REASONS } from "./reasons.js";
import { Syntax } from "./syntax.js";

export interface MigrationRequest {
  readonly file: string;
  /** With no byte-order mark. */
  readonly text: string;
  /** Passing runs of the file. It takes two to tell which values are volatile. */
  readonly runs: readonly Observed[];
  /** The keys in the file's `.snap`. */
  readonly storedKeys: readonly string[];
}

export interface Moved {
  readonly line: number;
  readonly kind: OldSite["kind"];
  readonly uses: readonly Use[];
}

export interface Migration {
  /** The new text, with blanks for inline values. */
  readonly text: string;
  readonly moved: Moved[];
  /** The snapshots that stay, each with its reason. */
  readonly left: Problem[];
}

const SNAPSHOT_FOLDER = /snap|golden|expect|fixture|output|testdata/i;

const distinct = <T>(items: readonly T[]): number => new Set(items).size;

const fingerprint = (uses: readonly Use[]): string =>
  JSON.stringify([...new Set(uses.map(({ key, digest }) => `${key} ${digest}`))].sort());

/** What the runs of one site have against it. */
function valueProblem({ kind }: OldSite, form: Form, runs: readonly Use[][]): string | undefined {
  const [uses] = runs;
  if (uses.length === 0) return REASONS.unreached;
  if (runs.flat().some(({ isTrusted }) => !isTrusted)) return REASONS.untrusted;
  if (kind === "snap" && form.hint && uses.some(({ hint }) => hint === undefined)) {
    if (!ts.isStringLiteralLike(unwrap(form.hint))) return REASONS.properties;
  }
  for (const { loss, refusal } of uses) {
    if (loss) return REASONS[loss];
    if (refusal) return `Its value cannot be stored. ${refusal}`;
  }
  if (distinct(runs.map(fingerprint)) > 1) return REASONS.volatile;
  const sharing = kind === "inline" ? [uses] : [...groupBy(uses, ({ key }) => key).values()];
  if (sharing.some((group) => distinct(group.map(({ digest }) => digest)) > 1))
    return REASONS.conflict;
  if (kind === "file" && distinct(uses.map(({ isString }) => isString)) > 1) return REASONS.mixed;
  return undefined;
}

/** A README or a generated module is kept current by its snapshot, and a golden would end that. */
function isLivingFile({ ownFile }: Use, testFile: string): boolean {
  if (ownFile === undefined) return false;
  const folder = dirname(testFile);
  return !isInside(folder, ownFile) && !SNAPSHOT_FOLDER.test(relative(folder, ownFile));
}

function mayReach({ line }: SkippedTest, { test }: OldSite, syntax: Syntax): boolean {
  if (!test || line === undefined) return true;
  return syntax.lineOf(syntax.startOf(test)) <= line && line <= syntax.lineOf(test.end);
}

/** The calls of `expectFile` that the file has already, and whose goldens go by their order. */
function countedGoldens(syntax: Syntax): ts.CallExpression[] {
  return syntax.calls.filter((call) => {
    const callee = dottedName(call.expression) ?? [""];
    const name = syntax.bindingAt(callee[0], call.end - 1)?.imported ?? callee.at(-1);
    const isNamed = call.arguments.slice(1).some((arg) => /\bname\b/.test(syntax.textOf(arg)));
    return name === "expectFile" && !isNamed;
  });
}

function extensionOf(uses: readonly Use[]): string | undefined {
  const [ext, ...others] = new Set(uses.map(({ ownFile = "" }) => extname(ownFile).slice(1)));
  const isUsable =
    EXTENSION.test(ext) && !/^(?:snap|golden)$/.test(ext) && stemOf(`a.golden.${ext}`);
  return isUsable && others.length === 0 ? ext : undefined;
}

export function planMigration({ file, text, runs, storedKeys }: MigrationRequest): Migration {
  const syntax = new Syntax(file, text);
  const sites = findOldSites(syntax);
  const usesBySite = runs.map(({ uses }) =>
    groupBy(uses, ({ position }) =>
      position?.file === file.replaceAll("\\", "/") ? siteAt(sites, position, syntax) : undefined,
    ),
  );
  const { uses: all, skipped } = runs[0];
  const skippedWithEntries = skipped.filter(({ name }) =>
    storedKeys.some((key) => key.startsWith(name) && /^ (?:\d+$|> )/.test(key.slice(name.length))),
  );
  const goldens = countedGoldens(syntax);
  // A hint belongs to one test, but a name is shared by all the tests of a file.
  const nameOf = ({ hint }: Use): string | undefined => hint && foldCase(cleanTitle(hint));
  const byName = groupBy(all, nameOf);
  const hasOwnName = (use: Use): boolean =>
    use.hint !== undefined && byName.get(nameOf(use))?.every(({ key }) => key === use.key) === true;

  function decide(site: OldSite, own: Use[][]): Conversion | string {
    const { kind, form, test, call } = site;
    if (typeof form === "string") return form;
    const problem = valueProblem(site, form, own);
    if (problem) return problem;
    if (kind === "inline") return { form, target: "inline" };
    const [uses] = own;
    const unchecked = kind === "snap" ? skippedWithEntries : skipped;
    if (unchecked.some((other) => mayReach(other, site, syntax))) return REASONS.skipped;
    if (uses.some((use) => isLivingFile(use, file))) return REASONS.livingFile;
    const isNamed = form.hint !== undefined && uses.every(hasOwnName);
    if (!isNamed && test && goldens.some(({ end }) => call.end < end && end <= test.end))
      return REASONS.renumbers;
    return kind === "file" && uses[0].isString
      ? { form, isNamed, target: "raw", ext: extensionOf(uses) }
      : { form, isNamed, target: "golden" };
  }

  const conversions: Conversion[] = [];
  const moved: Moved[] = [];
  const left: Problem[] = [];
  for (const site of sites) {
    const own = usesBySite.map((bySite) => bySite.get(site) ?? []);
    const decision = decide(site, own);
    if (typeof decision === "string") {
      left.push({ file, line: site.line, message: decision });
    } else {
      conversions.push(decision);
      moved.push({ line: site.line, kind: site.kind, uses: own[0] });
    }
  }
  const strays = groupBy(usesBySite[0].get(undefined) ?? [], (use) => JSON.stringify(use.position));
  for (const [{ position }] of strays.values()) {
    const isElsewhere = position && position.file !== file.replaceAll("\\", "/");
    left.push({
      file: isElsewhere ? position.file : file,
      line: position?.line,
      message: isElsewhere ? REASONS.elsewhere : REASONS.indirect,
    });
  }
  return { text: convert(conversions, syntax), moved, left };
}
