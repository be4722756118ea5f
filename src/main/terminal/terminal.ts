// Where our own output goes in the main process, with its colours and its way of naming files.
import { relative } from "node:path";
import picocolors from "picocolors";
import type { Vitest } from "vitest/node";
import { hasMachineReporter } from "../../vitest-adapter/reporters.js";
import { realPath } from "../update/disk.js";
import { visibleLine } from "../../core/base/text.js";

export interface Terminal {
  readonly colors: ReturnType<typeof picocolors.createColors>;
  /** Nothing is cut: Vitest's `expandSnapshotDiff` is on. */
  readonly isExpanded?: boolean;
  log(text: string): void;
  error(text: string): void;
  /** A file as a person would name it, safe to show. */
  place(at: { file: string; line?: number }): string;
}

export function wantsColor(): boolean {
  const { NO_COLOR, FORCE_COLOR } = process.env;
  return !NO_COLOR && !/^(?:0|false)$/.test(FORCE_COLOR ?? "") && picocolors.isColorSupported;
}

/** Names files relative to a folder. If the folder is a link, the shorter of the two paths is used. */
export function placeFrom(folder: string): Terminal["place"] {
  const roots = [folder, realPath(folder)];
  return ({ file, line }) => {
    const [path] = roots.map((root) => relative(root, file)).sort((a, b) => a.length - b.length);
    return visibleLine(path.replaceAll("\\", "/") || ".") + (line === undefined ? "" : `:${line}`);
  };
}

export function terminalOf(vitest: Vitest): Terminal {
  const { config, logger } = vitest;
  // Text of ours on stdout would spoil a report that a program is to read from there.
  const isStdoutTaken = hasMachineReporter(vitest);
  return {
    colors: picocolors.createColors(wantsColor()),
    isExpanded: config.expandSnapshotDiff,
    log: (text) => (isStdoutTaken ? logger.error(text) : logger.log(text)),
    error: (text) => logger.error(text),
    place: placeFrom(config.root),
  };
}
