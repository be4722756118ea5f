import { chmodSync, existsSync, readFileSync, statSync } from "node:fs";
import { messageOf } from "../../value/text.js";
import { realPath, removeAndPrune, writeAtomically } from "../disk.js";
import type { Problem } from "../plan.js";

/** A file that does not exist yet, and the outermost folder that will be made for it. */
export interface NewFile {
  readonly file: string;
  readonly top: string;
}

/** Remembers what one test file's migration changes, so that it can be undone. */
export class Journal {
  private readonly old = new Map<string, { bytes: Buffer; mode: number }>();
  private readonly created: NewFile[] = [];

  /** Call it before an existing file is written or removed. */
  note(path: string): void {
    const file = realPath(path);
    if (!this.old.has(file))
      this.old.set(file, { bytes: readFileSync(file), mode: statSync(file).mode });
  }

  noteNew(entry: NewFile): void {
    this.created.push(entry);
  }

  /** Puts every file back, and returns those that it could not. */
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
    for (const { file, top } of this.created.splice(0)) {
      if (existsSync(file)) attempt(file, () => removeAndPrune(file, top));
    }
    for (const [file, { bytes, mode }] of this.old) {
      attempt(file, () => {
        if (existsSync(file) && bytes.equals(readFileSync(file))) return;
        writeAtomically(file, bytes, true);
        chmodSync(file, mode);
      });
    }
    this.old.clear();
    return problems;
  }
}
