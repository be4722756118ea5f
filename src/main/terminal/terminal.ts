import { relative } from "node:path";
import picocolors from "picocolors";
import type { Vitest } from "vitest/node";
import { realPath } from "../update/disk.js";
import { visibleLine } from "../../core/base/text.js";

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

/** Names places by their way from a folder, which may be a link. */
export function placeFrom(folder: string): Terminal["place"] {
  const roots = [folder, realPath(folder)];
  return ({ file, line }) => {
    const [path] = roots.map((root) => relative(root, file)).sort((a, b) => a.length - b.length);
    return visibleLine(path.replaceAll("\\", "/") || ".") + (line === undefined ? "" : `:${line}`);
  };
}

export function terminalOf({ config, logger }: Vitest): Terminal {
  // These reporters write for a program to read, so anything of ours would spoil their output.
  const isStdoutTaken = config.reporters.some(
    (entry) => Array.isArray(entry) && /^(?:json|junit|tap)/.test(String(entry[0])),
  );
  return {
    colors: picocolors.createColors(wantsColor()),
    log: (text) => (isStdoutTaken ? logger.error(text) : logger.log(text)),
    error: (text) => logger.error(text),
    place: placeFrom(config.root),
  };
}
