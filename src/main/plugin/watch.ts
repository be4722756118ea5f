// What watch mode needs beyond a single run.
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import type { TestModule, Vitest } from "vitest/node";
import { plural } from "../../core/base/text.js";
import { commandWith } from "../../protocol/commands.js";
import { answerReviewKey } from "../../vitest-adapter/review-key.js";
import { isInside, stampOf } from "../update/disk.js";
import { failedSnapshots } from "./failures.js";

function reviewKeyAnswer(modules: readonly TestModule[]): string | undefined {
  const { length } = failedSnapshots(modules);
  if (length === 0) return undefined;
  return `autogold: ${plural(length, "snapshot")} mismatched, but i reviews only Vitest's own. Press u to accept all, or quit and run: ${commandWith("review")}\n`;
}

/** In watch mode, reruns a test file when one of its goldens changes, unless we changed it. */
export class Watch {
  private readonly vitest: Vitest;
  private readonly users = new Map<string, Set<string>>();
  private readonly written = new Map<string, string>();

  constructor(vitest: Vitest) {
    this.vitest = vitest;
    answerReviewKey(vitest, reviewKeyAnswer);
    (vitest.config.watchTriggerPatterns ??= []).push({
      // With the setting `file`, a golden may have any name.
      pattern: /./,
      testsToRun: (file) => this.testsFor(file),
    });
    // Vitest consults those patterns when a file is changed or added, but not when it is removed.
    vitest.vite.watcher.on("unlink", (file) => {
      if (this.testsFor(file)) vitest.vite.watcher.emit("change", file);
    });
  }

  private testsFor(golden: string): string[] | undefined {
    const users = [...(this.users.get(resolve(golden)) ?? [])].filter(existsSync);
    return users.length > 0 && !this.isOwnWrite(golden) ? users : undefined;
  }

  noteUsedGolden(golden: string, testFile: string): void {
    const users = this.users.get(golden) ?? new Set();
    this.users.set(golden, users.add(testFile));
    if (!isInside(this.vitest.config.root, golden)) this.vitest.vite.watcher.add(golden);
  }

  noteWrite(file: string): void {
    this.written.set(resolve(file), stampOf(file));
  }

  /** Whether the file is still as we left it. */
  isOwnWrite(file: string): boolean {
    const path = resolve(this.vitest.config.root, file);
    return this.written.has(path) && this.written.get(path) === stampOf(path);
  }
}
