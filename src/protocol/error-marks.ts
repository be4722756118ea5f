// What our errors carry for the main process: the id of their record, and the snapshot that mismatched.

/** The hidden property of a recorded error that holds its id. Vitest sends it along with the error. */
export const ERROR_ID = "autogoldId";

const MAX_CAUSES = 10;

/** An error, its cause, and so on. A helper or a library may wrap our error in one of its own. */
export function causesOf(error: unknown): Record<string, unknown>[] {
  const chain = [Object(error) as Record<string, unknown>];
  for (let { cause } = chain[0]; cause && chain.length <= MAX_CAUSES; { cause } = chain.at(-1)!)
    chain.push(Object(cause) as Record<string, unknown>);
  return chain;
}

export const errorIdOf = (error: unknown): string | undefined =>
  causesOf(error).find((one) => ERROR_ID in one)?.[ERROR_ID] as string | undefined;

/** Whether an error is this mismatch. Only a wrapper that has dropped our error, and so its id, is known by quoting the report. */
export function isErrorOf(thrown: { id: string; report: string }, error: unknown): boolean {
  const id = errorIdOf(error);
  if (id !== undefined) return id === thrown.id;
  return causesOf(error).some(({ message }) => String(message).includes(thrown.report));
}

/** What the error of a mismatch holds as its property `snapshot`. It travels with the test's result. */
export interface FailedSnapshot {
  /** The golden, or the source file of the inline value. The path starts at the project's root. */
  readonly path: string;
  readonly line?: number;
  /** The result of `changedParts`. A blank and a missing golden have none. */
  readonly changes?: string;
}

/** The snapshot whose mismatch an error reports. */
export function snapshotOf(error: unknown): FailedSnapshot | undefined {
  const chain = causesOf(error) as { name?: string; snapshot?: FailedSnapshot }[];
  return chain.find(
    ({ name, snapshot }) => name === "AssertionError" && typeof snapshot?.path === "string",
  )?.snapshot;
}
