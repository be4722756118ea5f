/** A place in a source file. Lines and columns start at 1; columns count UTF-16 units. */
export interface Position {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** It is a place in the compiled code, which only the main process can map. */
  readonly isUnmapped?: boolean;
}
