// A migration writes many files and then runs them. If one fails, or the user interrupts, all are put back.
import { chmodSync, copyFileSync, existsSync, mkdtempSync, readFileSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import type { Problem } from "../protocol/record.js";
import { messageOf } from "../core/base/text.js";
import { realPath, removeAndPrune, writeAtomically } from "../main/update/disk.js";

const firstMissing = (path: string): string =>
  existsSync(dirname(path)) ? path : firstMissing(dirname(path));

/** Remembers what a migration changes, so that it can be undone. */
export class Journal {
  private readonly old = new Map<string, { bytes: Buffer; mode: number }>();
  /** Each with the outermost folder that was made for it. */
  private readonly created = new Map<string, string>();
  private readonly sources = new Map<string, string>();

  /** Call it before a file is made, written or removed. */
  note(path: string): void {
    const file = realPath(path);
    if (this.old.has(file) || this.created.has(file)) return;
    if (!existsSync(file)) this.created.set(file, firstMissing(file));
    else this.old.set(file, { bytes: readFileSync(file), mode: statSync(file).mode });
  }

  /** Call it with what was written to a source file, which a person may be editing too. */
  noteSource(file: string, text: string): void {
    this.sources.set(file, text);
  }

  /** The source files that have been written since the last undo. */
  writtenSources(): string[] {
    return [...this.sources.keys()];
  }

  /** A source that has changed since may hold an edit of the user's, so a copy of it is kept. */
  private rescue(file: string): Problem[] {
    const written = this.sources.get(file);
    if (written === undefined || !existsSync(file) || readFileSync(file, "utf8") === written)
      return [];
    const copy = join(mkdtempSync(join(tmpdir(), "autogold-")), basename(file));
    copyFileSync(file, copy);
    return [{ file, message: `It was restored. What it held before that is in ${copy}` }];
  }

  /** Puts every file back, and returns what the user should know of that. */
  undo(): Problem[] {
    const problems: Problem[] = [];
    const attempt = (file: string, action: () => void): void => {
      try {
        action();
      } catch (error) {
        const message = `It could not be restored: ${messageOf(error)}. Take it from version control.`;
        problems.push({ file, message });
      }
    };
    for (const [file, top] of [...this.created].reverse()) {
      if (existsSync(file)) attempt(file, () => removeAndPrune(file, top));
    }
    for (const [file, { bytes, mode }] of this.old) {
      attempt(file, () => {
        if (existsSync(file) && bytes.equals(readFileSync(file))) return;
        problems.push(...this.rescue(file));
        writeAtomically(file, bytes, true);
        chmodSync(file, mode);
      });
    }
    for (const noted of [this.created, this.old, this.sources]) noted.clear();
    return problems;
  }
}
