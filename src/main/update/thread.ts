// Calls of functions that run on another thread, which answers them one by one, in order.
import { parentPort, Worker, type WorkerOptions } from "node:worker_threads";
import { messageOf } from "../../core/base/text.js";

interface Reply {
  result?: unknown;
  error?: string;
}

export interface Thread {
  ask<T>(operation: string, args: unknown[]): Promise<T>;
  close(): void;
}

/** Starts a thread at once. It keeps the process alive only while it has work. */
export function startThread(entry: URL, options?: WorkerOptions): Thread {
  const worker = new Worker(entry, { execArgv: [], ...options });
  const waiting: ((reply: Reply) => void)[] = [];
  let failure: string | undefined;
  const fail = (error: string): void => {
    failure ??= error;
    for (const answer of waiting.splice(0)) answer({ error: failure });
  };
  worker.on("message", (reply: Reply) => waiting.shift()?.(reply));
  worker.on("error", (error) => fail(error.message));
  worker.on("exit", () => fail("it has stopped"));
  worker.unref();

  async function ask<T>(operation: string, args: unknown[]): Promise<T> {
    worker.ref();
    const { result, error } = await new Promise<Reply>((answer) => {
      waiting.push(answer);
      if (failure) fail(failure);
      else worker.postMessage([operation, args]);
    });
    if (waiting.length === 0) worker.unref();
    if (error !== undefined) throw new Error(error);
    return result as T;
  }
  return { ask, close: () => void worker.terminate() };
}

/** The thread's own side: answers each call with the function of that name. */
export function answerWith(operations: Record<string, (...args: never[]) => unknown>): void {
  async function answer([name, args]: [string, never[]]): Promise<void> {
    let reply: Reply;
    try {
      reply = { result: await operations[name](...args) };
    } catch (error) {
      reply = { error: messageOf(error) };
    }
    parentPort?.postMessage(reply);
  }
  let queue = Promise.resolve();
  parentPort?.on("message", (call: [string, never[]]) => {
    queue = queue.then(() => answer(call));
  });
}
