// Keeps what Vitest reports about a test file from the reporters, until it is known whether the file
// will run again. Reporters then hear of each file once, from its last round.
import type { RunnerTask, RunnerTaskEventPack, RunnerTaskResultPack } from "vitest";
import type { TestModule, Vitest } from "vitest/node";

/** A method of reporters, and its arguments. */
type Report = [name: string, ...args: unknown[]];

/** The private parts of Vitest that are used here. All reports go through `report`. */
interface Internals {
  report: (...report: Report) => Promise<void>;
}

/** Reports whose first argument is a module, a suite or a test, or holds one as its `entity`. */
const ABOUT_ONE_TASK = /^on(?:Test(?:Module(?!Queued)|Suite|Case)|Hook)/;

export interface HoldRules {
  /** Asked when a file has been collected. If false, its reports pass at once. */
  shouldHold(module: TestModule): boolean;
  /** Asked when a held file has ended. If false, its reports are released at once. */
  shouldKeepHolding(module: TestModule): boolean;
}

export class HeldReports {
  private readonly vitest: Vitest;
  private readonly rules: HoldRules;
  private readonly pass: Internals["report"];
  private readonly held = new Map<TestModule, Report[]>();

  /** Starts to intercept the reports. `close` ends that. */
  constructor(vitest: Vitest, rules: HoldRules) {
    this.vitest = vitest;
    this.rules = rules;
    const internals = vitest as unknown as Internals;
    this.pass = internals.report;
    internals.report = (...report) => this.intercept(report);
  }

  /** The files whose reports are being held. */
  get modules(): TestModule[] {
    return [...this.held.keys()];
  }

  async release(module: TestModule): Promise<void> {
    // More reports may arrive while a reporter is awaited. They join the end of the list.
    for (const report of this.held.get(module) ?? []) await this.pass.apply(this.vitest, report);
    this.held.delete(module);
  }

  discard(module: TestModule): void {
    this.held.delete(module);
  }

  async close(): Promise<void> {
    for (const module of this.modules) await this.release(module);
    (this.vitest as unknown as Internals).report = this.pass;
  }

  private moduleOfTask(id: string): TestModule | undefined {
    const { state } = this.vitest;
    const file = state.idMap.get(id)?.file;
    return file && (state.getReportedEntity(file) as TestModule | undefined);
  }

  /** The parts of a report that concern each file. The older kinds of report may mix several files. */
  private splitByModule(report: Report): [TestModule | undefined, Report][] {
    const [name, first, second] = report;
    if (name === "onCollected")
      return (first as RunnerTask[]).map((file) => [this.moduleOfTask(file.id), [name, [file]]]);
    if (name === "onTaskUpdate") {
      const [results, events] = [first as RunnerTaskResultPack[], second as RunnerTaskEventPack[]];
      const modules = new Set([...results, ...events].map(([id]) => this.moduleOfTask(id)));
      if (modules.size === 1) return [[[...modules][0], report]];
      return Array.from(modules, (module) => {
        const isOwn = ([id]: readonly [string, ...unknown[]]): boolean =>
          this.moduleOfTask(id) === module;
        return [module, [name, results.filter(isOwn), events.filter(isOwn)]];
      });
    }
    if (!ABOUT_ONE_TASK.test(name)) return [[undefined, report]];
    const { id } = (first as { entity?: { id: string } }).entity ?? (first as { id: string });
    return [[this.moduleOfTask(id), report]];
  }

  private async intercept(whole: Report): Promise<void> {
    for (const [module, report] of this.splitByModule(whole)) {
      const [name] = report;
      const isCollected = name === "onCollected" || name === "onTestModuleCollected";
      if (module && isCollected && !this.held.has(module) && this.rules.shouldHold(module))
        this.held.set(module, []);
      const reports = module && this.held.get(module);
      if (!reports) {
        await this.pass.apply(this.vitest, report);
        continue;
      }
      reports.push(report);
      if (name === "onTestModuleEnd" && !this.rules.shouldKeepHolding(module))
        await this.release(module);
    }
  }
}
