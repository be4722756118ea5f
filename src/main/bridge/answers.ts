// The answers to what a test may ask from a host with no disk.
import { existsSync, readFileSync } from "node:fs";
import type { TestProject } from "vitest/node";
import { quoted } from "../../core/base/text.js";
import type { Questions } from "../../platform/questions.js";
import { goldensUnder, ownFolderOf } from "../plugin/own-folder.js";
import { DENIED, isServable, outOfBounds } from "./page-access.js";
import { fileWithCode, runningCodeOf, sourcePosition } from "./served-code.js";

/** A Worker is trusted as a test in Node is: its pool lets it import any file. A page is not. */
export function answersFor(project: TestProject, testFile: string): Questions {
  const isPage = project.config.browser.enabled;
  return {
    ownGoldens() {
      const folder = ownFolderOf(project, testFile);
      const contents = goldensUnder(folder, { includesLinks: true }).map((file) => [
        file,
        existsSync(file) && (!isPage || isServable(project, file))
          ? readFileSync(file, "base64")
          : null,
      ]);
      return { folder, contents: Object.fromEntries(contents) as Record<string, string | null> };
    },
    golden(file, given) {
      if (isPage && !isServable(project, file))
        throw new Error(`The golden of expectFile() is ${quoted(given ?? file)}, which ${DENIED}.`);
      return existsSync(file) ? readFileSync(file, "base64") : null;
    },
    boundsProblem: (file) => outOfBounds(project, testFile, file) ?? null,
    position: (frame) => sourcePosition(project, frame) ?? null,
    fileWith: (code) => fileWithCode(project, code),
    callAt: ({ script, line, column }) =>
      runningCodeOf(project, script)?.callAt(line, column) ?? null,
  };
}
