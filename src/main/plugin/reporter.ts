// Only a reporter hears of a run's start and end, so the plugin adds one. It prints nothing itself.
import type { Reporter, TestModule, TestSpecification, Vitest } from "vitest/node";
import { sessionOf, type Session } from "./session.js";

/** Passes Vitest's events to the session. Of several such reporters, only the first does. */
export default class AutogoldReporter implements Reporter {
  #session: Session | undefined;

  /** Vitest also makes one itself, with no session, when this module is named in `--reporter`. */
  constructor(given?: { session?: Session }) {
    this.#session = given?.session;
  }

  // eslint-disable-next-line @typescript-eslint/no-misused-promises -- Vitest awaits it, as it does every hook.
  async onInit(vitest: Vitest): Promise<void> {
    const [session, isNew] = sessionOf(vitest);
    if (isNew) this.#session = session;
    await this.#session?.onInit();
  }

  onWatcherRerun(_files: string[], trigger?: string): void {
    this.#session?.onRerun(trigger);
  }

  onTestRunStart(specifications: readonly TestSpecification[]): void {
    this.#session?.onRunStart(specifications, this);
  }

  onTestModuleQueued(module: TestModule): void {
    this.#session?.onModuleQueued(module);
  }

  onTestModuleCollected(module: TestModule): void {
    this.#session?.onModuleCollected(module);
  }

  async onTestModuleEnd(module: TestModule): Promise<void> {
    await this.#session?.onModuleEnd(module);
  }

  async onTestRunEnd(_modules: readonly TestModule[], errors: readonly unknown[]): Promise<void> {
    await this.#session?.onRunEnd(errors);
  }
}
