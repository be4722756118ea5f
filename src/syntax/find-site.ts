// Finds the `expect(…)` call that a position from a stack trace means. A position is wrong if a Vite
// plugin moved code and gave no source map, and an edit would then land on another call. So a call is
// confirmed twice: by the source map as a whole, and by the value that the call was given.
import type { Position } from "../platform/stack.js";
import type { Tree } from "../core/value/tree.js";
import { CallPositions, type Compiled } from "./call-positions.js";
import { couldGive } from "./could-give.js";
import type { SourceIndex } from "./source-index.js";
import { dottedName, ts } from "./typescript.js";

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
  /** Each call by a plain or dotted name. */
  private readonly sites: Site[] = [];
  private readonly positions: CallPositions<Site>;
  private readonly fits = new Map<string, Fit>();

  constructor(index: SourceIndex, compiled: readonly Compiled[], hadMark: boolean) {
    this.index = index;
    this.compiled = compiled;
    this.positions = new CallPositions(index, compiled, hadMark);
    for (const call of index.calls) {
      const callee = dottedName(call.expression);
      if (!callee) continue;
      const site = { call, callee };
      this.sites.push(site);
      this.positions.add(site, index.startOf(call), call.arguments.pos);
    }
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
    // A bundler numbers a name that two of its files import: Angular's builder writes `expect2(…)`.
    const pattern = new RegExp(`(?<![\\w$])(?:${names.replaceAll("$", "\\$")})\\d*\\)?\\(`, "g");
    const fits = this.compiled.map((form): Fit => {
      const siteAt = this.positions.lookupIn(form);
      const unreached = new Set(wanted);
      let strays = 0;
      form.code.split("\n").forEach((text, line) => {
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
    return this.sites.filter((site) => this.compiledName(site) === name);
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
  find(position: Position): Site | undefined {
    const site = this.positions.at(position);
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
