// Looks up the call that a position from a stack trace points at, in the source or in compiled code.
import { SourceMap, type SourceMapPayload, type SourceMapping } from "node:module";
import type { Position } from "../platform/stack.js";
import type { SourceIndex } from "./source-index.js";

/** A module as it was run. */
export interface Compiled {
  readonly code: string;
  /** Empty if a plugin gave no map, so that positions in the code are taken for the source's. */
  readonly mappings: string;
}

/** Lines and columns count from 0 here, as in a source map. */
type Lookup<Call> = (line: number, column: number) => Call | undefined;

export class CallPositions<Call> {
  private readonly index: SourceIndex;
  private readonly compiled: readonly Compiled[];
  private readonly hadMark: boolean;
  private readonly byOffset = new Map<number, Call>();
  private lookups: Lookup<Call>[] | undefined;

  /** @param hadMark The file starts with a byte-order mark, which the index's text lacks. */
  constructor(index: SourceIndex, compiled: readonly Compiled[], hadMark: boolean) {
    this.index = index;
    this.compiled = compiled;
    this.hadMark = hadMark;
  }

  /** A range is needed because V8 points at the name or at the parenthesis, and a map may round that down. */
  add(call: Call, start: number, end: number): void {
    for (let offset = start; offset < end; offset++) this.byOffset.set(offset, call);
  }

  private inSource(line: number, column: number): Call | undefined {
    const starts = this.index.file.getLineStarts();
    const offset = starts[line] + column;
    if (!(offset < (starts[line + 1] ?? Infinity))) return undefined;
    // Some compilers count a byte-order mark as a column, and some do not.
    const afterMark = line === 0 && this.hadMark ? this.byOffset.get(offset - 1) : undefined;
    return afterMark ?? this.byOffset.get(offset);
  }

  /** Finds the call that a place in one compiled form of the file comes from. */
  lookupIn({ mappings }: Compiled): Lookup<Call> {
    if (mappings === "") return (line, column) => this.inSource(line, column);
    const payload = { version: 3, sources: [""], names: [], mappings };
    const map = new SourceMap(payload as unknown as SourceMapPayload);
    return (line, column) => {
      const entry: Partial<SourceMapping> = map.findEntry(line, column);
      return this.inSource(entry.originalLine ?? NaN, entry.originalColumn ?? NaN);
    };
  }

  /** For a position in compiled code, all the forms in which projects compiled the file must agree. */
  at({ line, column, isUnmapped }: Position): Call | undefined {
    if (!isUnmapped) return this.inSource(line - 1, column - 1);
    this.lookups ??= this.compiled.map((form) => this.lookupIn(form));
    const [call, ...others] = this.lookups.map((lookup) => lookup(line - 1, column - 1));
    return others.every((other) => other === call) ? call : undefined;
  }
}
