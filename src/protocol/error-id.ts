// How the main process knows that the error which failed a test is one that a worker has recorded.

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
