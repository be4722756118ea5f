// Adds a file of this package to a project's setup files, after its config has been resolved.
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import type { TestProject } from "vitest/node";
import { forwardSlashes } from "../../platform/paths.js";

/** A file of this package, with forward slashes. */
export const ownFile = (name: string): string =>
  forwardSlashes(fileURLToPath(new URL(name, import.meta.url)));

/** Has a file of this package run before the project's own setup files. */
export function addSetupFile({ config, vite, browser }: TestProject, name: string): void {
  const file = ownFile(name);
  if (config.setupFiles.includes(file)) return;
  config.setupFiles.unshift(file);
  // The package may be installed above the project, where Vite serves nothing to a DOM environment.
  for (const server of [vite, browser?.vite]) server?.config.server.fs.allow.push(dirname(file));
}
