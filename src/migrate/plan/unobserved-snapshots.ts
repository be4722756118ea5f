// Guards the snapshots that this run did not see: those of skipped tests, of branches that were not
// taken, and of other configs.
import { groupBy } from "../../core/base/collect.js";
import { dottedName, ts } from "../../syntax/typescript.js";
import { REASONS } from "../reasons.js";
import { isTestCall, type OldSite } from "../source/old-sites.js";
import type { ModuleSyntax } from "../source/module-syntax.js";
import {
  fileOfSite,
  type PlanInput,
  type SnapshotModule,
  type ObservedCall,
} from "./plan-input.js";

/** The name by which code calls the function around a node; `undefined` for a hook's callback. */
function functionNameAround(node: ts.Node, syntax: ModuleSyntax): string | undefined {
  const named = syntax
    .ancestorsOf(node)
    .find(
      (outer) =>
        ts.isFunctionDeclaration(outer) ||
        ts.isMethodDeclaration(outer) ||
        ((ts.isVariableDeclaration(outer) || ts.isPropertyAssignment(outer)) &&
          outer.initializer &&
          ts.isFunctionLike(outer.initializer)),
    ) as ts.NamedDeclaration | undefined;
  return named?.name && syntax.textOf(named.name);
}

const mentions = (text: string, name: string): boolean => text.split(/[^\w$]+/).includes(name);

/**
 * The names of the functions through which a helper's site is reached; `undefined` if any test may reach it.
 * For a site in `check`, which `checkAll` calls, they are both. If a hook calls either, any test reaches it.
 */
function namesLeadingTo(site: OldSite, testSyntax: ModuleSyntax): Set<string> | undefined {
  const first = functionNameAround(site.call, site.syntax);
  const names = new Set(first === undefined ? [] : [first]);
  for (const name of names) {
    for (const syntax of new Set([site.syntax, testSyntax])) {
      for (const call of syntax.calls.filter(
        ({ expression }) => dottedName(expression)?.at(-1) === name,
      )) {
        if (syntax.ancestorsOf(call).some(isTestCall)) continue;
        const caller = functionNameAround(call, syntax);
        if (caller === undefined) return undefined;
        names.add(caller);
      }
    }
  }
  return first === undefined ? undefined : names;
}

function testAt({ syntax }: SnapshotModule, line: number | undefined): ts.Node | undefined {
  const holds = (call: ts.Node): boolean =>
    line !== undefined &&
    syntax.lineOf(syntax.startOf(call)) <= line &&
    line <= syntax.lineOf(call.end);
  return syntax.calls.filter(holds).findLast(isTestCall);
}

/** Whether the test that is defined at a line may reach a site. */
function mayReach(
  module: SnapshotModule | undefined,
  line: number | undefined,
  site: OldSite,
): boolean {
  const test = module && testAt(module, line);
  if (!module || !test) return true;
  if (site.test) return site.test === test;
  const names = namesLeadingTo(site, module.syntax);
  return !names || [...names].some((name) => mentions(module.syntax.textOf(test), name));
}

const isKeyOf = (key: string, test: string): boolean =>
  key.startsWith(test) && /^ (?:\d+$|> )/.test(key.slice(test.length));

/** Gives the reason why converting a site could take a snapshot from a run that was not seen. */
export function unobservedCheck(
  input: PlanInput,
  calls: ReadonlyMap<OldSite | undefined, ObservedCall[]>,
): (site: OldSite) => string | undefined {
  const { modules } = input;
  const testFilesOf = (site: OldSite): string[] => [
    fileOfSite(site),
    ...input.importersOf(fileOfSite(site)),
  ];
  const unreached = [...modules.values()]
    .flatMap(({ sites }) => sites)
    .filter((site) => site.kind === "snap" && !calls.has(site));
  const files = new Map(
    Array.from(
      groupBy(input.runs, ({ file }) => file),
      ([file, runs]) => {
        const { own, others } = input.storedKeys(file);
        const used = new Set(runs.flatMap((run) => run.calls.map(({ key }) => key)));
        const unused = own.filter((key) => !used.has(key));
        const skipped = runs
          .flatMap((run) => run.skipped)
          .filter(({ name }) => unused.some((key) => isKeyOf(key, name)));
        const hasForeignKeys =
          unused.some((key) => !skipped.some(({ name }) => isKeyOf(key, name))) ||
          others.some((key) => used.has(key));
        return [file, { skipped, isShared: hasForeignKeys && input.isRunElsewhere(file) }];
      },
    ),
  );

  function skippedMayReach(file: string, site: OldSite): boolean {
    const module = modules.get(file);
    return (files.get(file)?.skipped ?? []).some(({ line }) => {
      const test = module && testAt(module, line);
      // A skipped test with `.snap` entries and no snapshot call must reach one in a shared function.
      const hasOwnSite = module?.sites.some((own) => own.kind === "snap" && own.test === test);
      return mayReach(module, line, site) || (!hasOwnSite && !site.test);
    });
  }

  const anySkippedMayReach = (file: string, site: OldSite): boolean =>
    input.runs
      .filter((run) => run.file === file)
      .some(({ skipped }) => skipped.some(({ line }) => mayReach(modules.get(file), line, site)));

  /** Whether the test that made a call may, on another run, reach a site that did not run. */
  const mayAlsoReach = ({ run: { file }, testLine }: ObservedCall, other: OldSite): boolean =>
    testFilesOf(other).includes(file) &&
    (other.test !== undefined || input.isRunElsewhere(file)) &&
    mayReach(modules.get(file), testLine, other);

  return (site) => {
    const own = calls.get(site) ?? [];
    // The skipped test would find its file as Vitest printed it, which the new assertion cannot read.
    if (site.kind === "file" && own.some(({ isString }) => !isString))
      return testFilesOf(site).some((file) => anySkippedMayReach(file, site))
        ? REASONS.skipped
        : undefined;
    if (site.kind !== "snap") return undefined;
    if (testFilesOf(site).some((file) => skippedMayReach(file, site))) return REASONS.skipped;
    if (own.some(({ run }) => files.get(run.file)?.isShared)) return REASONS.otherRun;
    return unreached.some((other) => own.some((call) => mayAlsoReach(call, other)))
      ? REASONS.besideUnreached
      : undefined;
  };
}
