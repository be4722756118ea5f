// After `beside` has been turned on, tests still find their goldens in the store at the root.
// An update moves those files, as they are, so that comments and edits by hand come along.
import { existsSync, lstatSync, mkdirSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type { TestModule, Vitest } from "vitest/node";
import { goldenFolderOf } from "../../protocol/golden-name.js";
import { relativeIdOf } from "../../vitest-adapter/versions.js";
import { optionsOf } from "../plugin/options.js";
import { goldensUnder } from "../plugin/own-folder.js";
import { removeEmptyFolders, rename } from "../update/disk.js";
import type { FilePlan } from "../update/plan.js";
import type { RunResult } from "./ownership.js";
import { usageTest } from "./unused.js";

function planMove(from: string, to: string, store: string): FilePlan {
  return {
    file: to,
    proposals: [{ action: "move", file: to }],
    apply() {
      if (lstatSync(to, { throwIfNoEntry: false }))
        throw new Error("This file appeared while the tests ran, so the old one was not moved.");
      mkdirSync(dirname(to), { recursive: true });
      rename(from, to);
      removeEmptyFolders(dirname(from), store);
      return undefined;
    },
  };
}

/** A golden moves only if a test looked for it at the new place, and then read it at the old one. */
export function planMoves(vitest: Vitest, { modules, usedGoldens }: RunResult): FilePlan[] {
  const storeOf = (project: TestModule["project"]): string =>
    resolve(project.config.root, optionsOf(project).dir);
  const stillInUse = vitest.projects.filter((project) => !optionsOf(project).beside).map(storeOf);
  const moving = modules.filter(({ project }) => !stillInUse.includes(storeOf(project)));
  if (moving.length === 0) return [];
  // Moving the target of a link would leave the link dangling.
  const isLinkedTo = usageTest(
    new Set(
      [...usedGoldens].filter((path) =>
        lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink(),
      ),
    ),
  );
  const moves = new Map<string, FilePlan>();
  for (const module of moving) {
    const { project } = module;
    const { dir } = optionsOf(project);
    const [oldFolder, newFolder] = [false, true].map((beside) =>
      resolve(project.config.root, goldenFolderOf(relativeIdOf(module), { dir, beside })),
    );
    for (const golden of goldensUnder(`${oldFolder}/`)) {
      const [from, to] = [resolve(golden), resolve(newFolder + golden.slice(oldFolder.length))];
      if (usedGoldens.has(from) && usedGoldens.has(to) && !existsSync(to) && !isLinkedTo(from))
        moves.set(from, planMove(from, to, storeOf(project)));
    }
  }
  return [...moves.values()];
}
