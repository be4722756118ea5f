// The rounds of `autogold fix`. They are an update's rounds, in which a file also runs again whenever
// the planned edits change in it or in a module that it imports. So the last round of each test file
// runs the very text that would be written.
import type { TestModule, Vitest } from "vitest/node";
import { plural } from "../core/base/text.js";
import { errorsByTask, firstLineOf } from "../main/plugin/failures.js";
import { sourcesOf } from "../main/plugin/loaded-files.js";
import { optionsOf } from "../main/plugin/options.js";
import type { NextRound, RoundPlanner } from "../main/rounds/rounds.js";
import type { UpdateRounds } from "../main/rounds/update-rounds.js";
import type { EditedSource, SourceHost } from "../main/update/plan-sources.js";
import type { Plan } from "../main/update/plan.js";
import { errorIdOf, snapshotOf } from "../protocol/error-marks.js";
import { unhandledErrorsIn, unhandledErrorsOf } from "../vitest-adapter/run-again.js";
import { serveInstead } from "../vitest-adapter/serve-instead.js";
import { doubtsAbout, reasonOfDoubt } from "./doubtful-edits.js";
import {
  failedTasksOf,
  problemOfError,
  problemsOfRunError,
  recordsOf,
  uncaughtRecordsOf,
} from "./failures.js";
import { PlannedEdits, type PlannedEdit, type Verdict } from "./planned-edits.js";
import { FIX_CHANNEL, type FixContext } from "./protocol.js";
import { editedFileOf, Sources, type LocatedRecord } from "./sources.js";

/** A test file's latest round. */
interface FileRound extends Verdict {
  readonly module: TestModule;
  /** The errors that failed each task. They are read at once, since Vitest forgets them in the next round. */
  readonly errors: ReturnType<typeof errorsByTask>;
  /** The ids of all the errors of its matchers, also in later tries of a test. */
  readonly errorIds: ReadonlySet<string | undefined>;
  /** The tasks that failed in the file's first round. */
  readonly failedAtFirst: ReadonlySet<string>;
  /** The failures whose edits a skipped test of this file may read. */
  readonly readBySkipped: readonly LocatedRecord[];
}

interface FixRoundsOptions {
  /** Someone will decide on each edit, so one that may hide a bug is offered too. */
  readonly offersDoubtful: boolean;
  /** Called before each later round is announced, and with 0 when no round follows. */
  onRound(fileCount: number): void;
}

const UNPROVED =
  "No round ran this assertion with its new value, so the edit is not proved. Change it by hand.";

export class FixRounds implements RoundPlanner {
  readonly sources: Sources;
  private readonly vitest: Vitest;
  private readonly update: UpdateRounds;
  private readonly options: FixRoundsOptions;
  private readonly edits: PlannedEdits;
  /** By the id of the file's task. */
  private readonly files = new Map<string, FileRound>();

  /** @param update The planner for our own snapshots. */
  constructor(vitest: Vitest, update: UpdateRounds, host: SourceHost, options: FixRoundsOptions) {
    this.vitest = vitest;
    this.update = update;
    this.options = options;
    this.edits = new PlannedEdits(update.ledger, options.offersDoubtful);
    this.sources = new Sources(host);
    for (const project of vitest.projects) {
      const context: FixContext = { cacheDir: `${project.vite.config.cacheDir}/` };
      project.provide(FIX_CHANNEL as never, context as never);
    }
  }

  takesPart(): boolean {
    return true;
  }

  /** A file that passes may import a helper in which another file needs an edit. */
  mayRunAgain(): boolean {
    return true;
  }

  onInterrupt(): void {
    this.update.onInterrupt();
  }

  async prepareRound(held: readonly TestModule[], round: number): Promise<NextRound> {
    const { vitest, edits, sources } = this;
    // A file that ended in an earlier round may run again too, and then needs its planned snapshots.
    const ended = Array.from(this.files.values(), ({ module }) => module).filter(
      ({ id }) => !held.some((module) => module.id === id),
    );
    for (const module of held) await this.learn(module);
    const forSnapshots = await this.update.prepareRound([...held, ...ended], round);
    const changed = edits.serve();
    if (round === 2) {
      serveInstead(vitest, (file, code) => {
        const own = edits.served.filter(({ record }) => editedFileOf(record) === file);
        const splices = own.flatMap((edit) => edit.splices);
        return own.length > 0 ? sources.withSplices(file, code, splices) : undefined;
      });
    }
    const forEdits = Array.from(this.files.values(), ({ module }) => module).filter(
      (module) =>
        changed.size > 0 &&
        this.repeats(module) &&
        sourcesOf(module).some((file) => changed.has(file)),
    );
    for (const file of changed) vitest.invalidateFile(file);
    const modules = [...new Set([...forSnapshots.modules, ...forEdits])];
    this.options.onRound(modules.length);
    const ofMatchers = modules.flatMap(unhandledErrorsOf).filter((error) => errorIdOf(error));
    return {
      modules,
      reason:
        forEdits.length > 0 ? `with ${plural(edits.served.length, "edit")}` : forSnapshots.reason,
      explainedErrors: [...(forSnapshots.explainedErrors ?? []), ...ofMatchers],
    };
  }

  private repeats({ id }: TestModule): boolean {
    return this.update.ledger.contradictionsOf(id).length === 0;
  }

  private async learn(module: TestModule): Promise<void> {
    const { edits, sources } = this;
    const failed = failedTasksOf(module);
    const failedAtFirst = this.files.get(module.id)?.failedAtFirst ?? failed;
    const ofBrokenTests = recordsOf(module).filter(
      ({ taskId }) => failed.has(taskId) && !failedAtFirst.has(taskId),
    );
    const excused = edits.blame(await sources.locate(module, ofBrokenTests));
    const sightings = edits.sightingsOf(await sources.locate(module, uncaughtRecordsOf(module)));
    this.update.learn(module, { sightings, excused });
    const verdict = edits.verdictOn(sightings);
    for (const edit of this.repeats(module) ? [] : verdict.proved.keys())
      if (!edits.isFromFirstRound(edit)) verdict.proved.delete(edit);
    const errors = errorsByTask(module);
    const errorIds = new Set(recordsOf(module).flatMap(({ errorId }) => errorId ?? []));
    const served = edits.served.map(({ record }) => record);
    const readBySkipped = await sources.readBySkipped(module, served);
    this.files.set(module.id, {
      ...verdict,
      module,
      errors,
      errorIds,
      failedAtFirst,
      readBySkipped,
    });
  }

  /** The first project that has run a source file. */
  projectOf(file: string): EditedSource["project"] {
    const { module } = [...this.files.values()].find((one) =>
      sourcesOf(one.module).includes(file),
    )!;
    return { root: module.project.config.root, format: optionsOf(module.project).format };
  }

  /**
   * The edits that the last rounds have proved, and each failure that is left.
   *
   * @param explained The tests for whose snapshots the update has given a reason already.
   */
  result(explained: ReadonlySet<string>): { proved: PlannedEdit[]; problems: Plan["problems"] } {
    const files = [...this.files.values()];
    const tasksOf = (edit: PlannedEdit): string[] =>
      files.flatMap(({ proved }) => proved.get(edit) ?? []);
    // The update has said which tests of a file did not repeat.
    const repeating = files.filter(({ module }) => this.repeats(module));
    const ofFiles = new Set<unknown>(files.flatMap(({ errors }) => [...errors.values()].flat()));
    const problems: Plan["problems"] = [
      ...repeating.flatMap((file) => problemsOf(file, explained)),
      ...unhandledErrorsIn(this.vitest)
        .filter((error) => !ofFiles.has(error))
        .flatMap((error) => problemsOfRunError(this.vitest.config.root, error)),
    ];
    const failing = new Set([...explained, ...problems.flatMap(({ taskIds = [] }) => taskIds)]);
    const proved = new Map<PlannedEdit, string[]>();
    for (const edit of this.edits.served) {
      const { file, line, taskId } = edit.record;
      const tasks = tasksOf(edit);
      if (tasks.length > 0) proved.set(edit, tasks);
      else if (!failing.has(taskId)) problems.push({ file, line, message: UNPROVED });
    }
    const readBySkipped = new Set(files.flatMap((file) => file.readBySkipped));
    const doubts = doubtsAbout({ proved, failing, readBySkipped });
    const offered: PlannedEdit[] = [];
    for (const edit of proved.keys()) {
      const record = { ...placeOfEdit(edit), doubt: doubts.get(edit) };
      const { file, line, taskId, doubt, changes } = record;
      if (!doubt || this.options.offersDoubtful) offered.push({ ...edit, record });
      else
        problems.push({ file, line, message: reasonOfDoubt(record), taskIds: [taskId], changes });
    }
    return { proved: offered, problems };
  }
}

/** An edit is shown at its assertion, unless that is in a helper of another file. */
function placeOfEdit({ record, splices }: PlannedEdit): LocatedRecord {
  return record.elsewhere ? { ...record, ...record.elsewhere, offset: splices[0].start } : record;
}

function problemsOf(round: FileRound, explained: ReadonlySet<string>): Plan["problems"] {
  const { module, errors, errorIds, left, stopped } = round;
  const all = [...errors.values()].flat();
  const ofMatchers = Array.from(left, ([record, reason]) => {
    const { file, line, taskId, errorId } = record;
    const error = all.find((one) => errorId !== undefined && errorIdOf(one) === errorId);
    const message = error ? `${firstLineOf(error)}\n${reason}` : reason;
    const changes = reason === reasonOfDoubt(record) ? record.changes : undefined;
    return { file, line, message, taskIds: [taskId], changes };
  });
  const others = [...errors].flatMap(([taskId, own]) =>
    own
      .filter((error) => !stopped.has(taskId) && !errorIds.has(errorIdOf(error)))
      .filter((error) => !(explained.has(taskId) && snapshotOf(error)))
      .map((error) => problemOfError(module, taskId, error)),
  );
  return [...ofMatchers, ...others];
}
