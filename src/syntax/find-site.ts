// Finds the `expect(…)` call that a position from a stack trace means. A position is wrong if a Vite
// plugin moved code and gave no source map, and an edit would then land on another call. So a call is
// confirmed twice: by the source map as a whole, and by the value that the call was given.
import { SourceMap, type SourceMapPayload, type SourceMapping } from "node:module";
import type { Position } from "../platform/stack.js";
import type { Tree } from "../core/value/tree.js";
import { couldGive } from "./could-give.js";
import type { SourceIndex } from "./source-index.js";
import { dottedName, ts } from "./typescript.js";

/** A module as it was run. */
export interface Compiled {
  readonly code: string;
  /** Empty if a plugin gave no map, so that positions in the code are taken for the source's. */
  readonly mappings: string;
}

/** A call of our `expect`. */
export interface Site {
  readonly call: ts.CallExpression;
  /** How the call spells `expect`: `want`, `autogold.expect`. */
  readonly callee: readonly string[];
}

/**
 * How the calls of one name in the compiled code map onto those in the source.
 *
 * - `"exact"`: each call in the source is reached from the compiled code.
 * - `"some dropped"`: some are not reached, but no compiled call maps to a wrong place.
 * - `"shifted"`: some are not reached, and some compiled calls map to no call. No position is trusted.
 */
type Fit = "exact" | "some dropped" | "shifted";

export class SiteFinder {
  private readonly index: SourceIndex;
  private readonly compiled: readonly Compiled[];
  private readonly hadMark: boolean;
  /** Each call by a plain name, under every offset that a stack trace may give for it. */
  private readonly sites = new Map<number, Site>();
  private mappers: ReturnType<SiteFinder["mapperOf"]>[] | undefined;
  private readonly fits = new Map<string, Fit>();

  constructor(index: SourceIndex, compiled: readonly Compiled[], hadMark: boolean) {
    this.hadMark = hadMark;
    this.index = index;
    this.compiled = compiled;
    for (const call of index.calls) {
      const callee = dottedName(call.expression);
      if (!callee) continue;
      // V8 points at the name or at the parenthesis, and a source map may round that down.
      const site = { call, callee };
      for (let at = index.startOf(call); at < call.arguments.pos; at++) this.sites.set(at, site);
    }
  }

  private at(line: number, column: number): Site | undefined {
    const starts = this.index.file.getLineStarts();
    const offset = starts[line] + column;
    if (!(offset < (starts[line + 1] ?? Infinity))) return undefined;
    // Some compilers count a byte-order mark as a column, and some do not.
    const afterMark = line === 0 && this.hadMark ? this.sites.get(offset - 1) : undefined;
    return afterMark ?? this.sites.get(offset);
  }

  /** Finds the call that a place in the compiled code comes from. */
  private mapperOf(mappings: string): (line: number, column: number) => Site | undefined {
    if (mappings === "") return (line, column) => this.at(line, column);
    const payload = { version: 3, sources: [""], names: [], mappings };
    const map = new SourceMap(payload as unknown as SourceMapPayload);
    return (line, column) => {
      const entry: Partial<SourceMapping> = map.findEntry(line, column);
      return this.at(entry.originalLine ?? NaN, entry.originalColumn ?? NaN);
    };
  }

  /** The call at a place in the compiled code. If projects compiled the file differently, all must agree. */
  private atCompiled(line: number, column: number): Site | undefined {
    this.mappers ??= this.compiled.map(({ mappings }) => this.mapperOf(mappings));
    const [site, ...others] = this.mappers.map((siteAt) => siteAt(line, column));
    return others.every((other) => other === site) ? site : undefined;
  }

  /** The name that a call has in the compiled code, where imports go by their original names. */
  private compiledName({ call, callee }: Site): string {
    if (callee.length > 1) return callee[callee.length - 1];
    return this.index.bindingAt(callee[0], call.expression.end)?.imported ?? callee[0];
  }

  /**
   * A plugin that shifts lines and gives no source map can land one `expect` exactly on the next.
   * No shift maps all such calls onto each other, though, so all of them are checked.
   *
   * @example
   * // The source has calls on lines 3 and 4, and a plugin adds a line at the top. The compiled call
   * // on line 4 then seems to be the second. But nothing maps to line 3, and line 5 maps to no call.
   */
  private fitOf(name: string): Fit {
    const wanted = this.sitesNamed(name);
    // In code that is compiled for a browser, an import keeps its local name.
    const names = [...new Set([name, ...wanted.flatMap(({ callee }) => callee.slice(-1))])].join(
      "|",
    );
    const pattern = new RegExp(`(?<![\\w$])(?:${names.replaceAll("$", "\\$")})\\)?\\(`, "g");
    const fits = this.compiled.map(({ code, mappings }): Fit => {
      const siteAt = this.mapperOf(mappings);
      const unreached = new Set(wanted);
      let strays = 0;
      code.split("\n").forEach((text, line) => {
        for (const { index } of text.matchAll(pattern)) {
          const site = siteAt(line, index);
          if (!site || !unreached.delete(site)) strays++;
        }
      });
      // Unreached calls alone may be dead code that was dropped, and strays alone may be text in strings.
      return unreached.size === 0 ? "exact" : strays === 0 ? "some dropped" : "shifted";
    });
    return fits.includes("shifted")
      ? "shifted"
      : fits.includes("some dropped")
        ? "some dropped"
        : "exact";
  }

  private sitesNamed(name: string): Site[] {
    return [...new Set(this.sites.values())].filter((site) => this.compiledName(site) === name);
  }

  /** Whether this call was given this value, as far as can be told. For a blank, `want` is `undefined`. */
  confirms(site: Site, want: Tree | undefined): boolean {
    const fits = ({ call: { arguments: args } }: Site): boolean =>
      args.some(ts.isSpreadElement) ||
      (want === undefined ? args.length === 0 : args.length > 0 && couldGive(args[0], want));
    const name = this.compiledName(site);
    // If calls were dropped, the lines after them may have shifted. The value must then fit no other call.
    const isAlone = (): boolean =>
      !this.sitesNamed(name).some((other) => other !== site && fits(other));
    return fits(site) && (this.fits.get(name) === "exact" || isAlone());
  }

  /** The call at a position, if it can be a call of our `expect`. */
  find({ line, column, isUnmapped }: Position): Site | undefined {
    const site = isUnmapped ? this.atCompiled(line - 1, column - 1) : this.at(line - 1, column - 1);
    if (!site) return undefined;
    const { call, callee } = site;
    const name = this.compiledName(site);
    const module = this.index.bindingAt(callee[0], call.expression.end)?.module;
    const isOtherCall =
      module === "vitest" || (callee.length > 1 && /^(?:call|apply|equal)$/.test(name));
    if (
      isOtherCall ||
      (module === "vitest-autogold" && name !== "expect" && name !== "soft") ||
      call.arguments.length > 2
    )
      return undefined;
    if (!this.fits.has(name)) this.fits.set(name, this.fitOf(name));
    return this.fits.get(name) === "shifted" ? undefined : site;
  }
}
