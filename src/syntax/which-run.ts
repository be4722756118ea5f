// One call of a matcher may run many times: for each row of a table, or for each call of a helper.
// This file says what tells those runs apart, so that an edit of one row is judged by that row's runs.
import type { Position } from "../platform/stack.js";

/** Where a test, or a suite around it, stands among those that the call at this position made. */
export interface RowOfTask extends Position {
  readonly index: number;
  readonly count: number;
}

export interface WhichRun {
  /** Vitest's id of the test, or outside one, of the test file. */
  readonly taskId: string;
  readonly rows: readonly RowOfTask[];
  /** The calls in the user's code that led to the matcher's, innermost first. */
  readonly callers: readonly Position[];
  /** How often the test had come this way before. Runs that pass share one record, and so have several. */
  readonly laps: readonly number[];
}

export const positionMark = ({ file, line, column }: Position): string =>
  `${file}:${line}:${column}`;

export const rowMark = (row: RowOfTask): string =>
  `row ${row.index} of ${row.count} at ${positionMark(row)}`;

export const lapMark = (lap: number): string => `lap ${lap}`;

/** All that is known of a run, as texts that are the same in each round. */
export const marksOf = ({ taskId, rows, callers, laps }: WhichRun): string[] => [
  `task ${taskId}`,
  ...rows.map(rowMark),
  ...[...callers, ...rows].map(positionMark),
  ...laps.map(lapMark),
];
