import { relative } from "node:path";
import picocolors from "picocolors";
import type { Vitest } from "vitest/node";
import { realPath } from "../update/disk.js";
import { visibleLine } from "../value/text.js";

export interface Terminal {
  readonly colors: ReturnType<typeof picocolors.createColors>;
  log(text: string): void;
  error(text: string): void;
  /** A file as a person would name it, safe to show. */
  place(at: { file: string; line?: number }): string;
}

export function wantsColor(): boolean {
  const { NO_COLOR, FORCE_COLOR } = process.env;
  return !NO_COLOR && !/^(?:0|false)$/.test(FORCE_COLOR ?? "") && picocolors.isColorSupported;
}

export function terminalOf({ config, logger }: Vitest): Terminal {
  // These reporters write for a program to read, so anything of ours would spoil their output.
  const isStdoutTaken = config.reporters.some(
    (entry) => Array.isArray(entry) && /^(?:json|junit|tap)/.test(String(entry[0])),
  );
  const roots = [config.root, realPath(config.root)];
  return {
    colors: picocolors.createColors(wantsColor()),
    log: (text) => (isStdoutTaken ? logger.error(text) : logger.log(text)),
    error: (text) => logger.error(text),
    place({ file, line }) {
      const [path] = roots.map((root) => relative(root, file)).sort((a, b) => a.length - b.length);
      return (
        visibleLine(path.replaceAll("\\", "/") || ".") + (line === undefined ? "" : `:${line}`)
      );
    },
  };
}
