import type { Reporter, TestModule, Vitest } from "vitest/node";
import { sessionOf, type Session } from "./session.js";

/** Passes Vitest's events to the session. Of several such reporters, only the first does. */
export default class AutogoldReporter implements Reporter {
  #session: Session | undefined;
  readonly #onInit: ((session: Session) => void) | undefined;

  /** Vitest also makes one itself, with no arguments, when this module is named in `--reporter`. */
  constructor(given?: { session?: Session; onInit?: (session: Session) => void }) {
    this.#session = given?.session;
    this.#onInit = given?.onInit;
  }

  onInit(vitest: Vitest): void {
    const [session, isNew] = sessionOf(vitest);
    if (isNew) this.#session = session;
    this.#onInit?.(session);
  }

  onWatcherRerun(_files: string[], trigger?: string): void {
    this.#session?.onRerun(trigger);
  }

  onTestRunStart(): void {
    this.#session?.onRunStart();
  }

  onTestModuleCollected(module: TestModule): void {
    this.#session?.onModule(module);
  }

  onTestModuleEnd(module: TestModule): void {
    this.#session?.onModuleEnd(module);
  }

  async onTestRunEnd(_modules: readonly TestModule[], errors: readonly unknown[]): Promise<void> {
    await this.#session?.onRunEnd(errors.length > 0);
  }
}
