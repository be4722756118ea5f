// Runs a command in a real pseudo-terminal, which util-linux's `script` provides.
import { spawn, spawnSync } from "node:child_process";
import { stripVTControlCharacters } from "node:util";
import { expect, vi } from "vitest";
import type { Project } from "./project.js";

export const hasTerminal = /util-linux/.test(String(spawnSync("script", ["--version"]).stdout));

const quote = (word: string) => `'${word.replaceAll("'", `'\\''`)}'`;

/** Starts the command, gives it to `drive`, and stops it afterwards if it still runs. */
export async function inTerminal(
  app: Project,
  command: string,
  drive: (terminal: Terminal) => Promise<void>,
) {
  const terminal = new Terminal(app, command);
  try {
    await drive(terminal);
  } finally {
    await terminal.stop();
  }
}

export class Terminal {
  /** The exit code. */
  readonly exited: Promise<number | null>;
  /** All output so far, with its colours. */
  raw = "";
  private readonly child;
  private seen = 0;

  constructor(app: Project, command: string) {
    const line = [process.execPath, ...app.argv(command)].map(quote).join(" ");
    this.child = spawn("script", ["-qefc", `stty cols 200 rows 50; exec ${line}`, "/dev/null"], {
      cwd: app.root,
      env: { ...app.environment(), TERM: "xterm", SHELL: "/bin/sh" },
    });
    this.child.stdout.setEncoding("utf8").on("data", (chunk) => (this.raw += chunk));
    this.exited = new Promise((resolve) => this.child.on("close", resolve));
  }

  get output() {
    return stripVTControlCharacters(this.raw).replaceAll("\r", "");
  }

  /** Waits for text that follows the last wait's, and returns the output up to its end. */
  async waitFor(text: string) {
    const unseen = () => this.output.slice(this.seen);
    await vi.waitFor(() => expect(unseen()).toContain(text), { timeout: 60_000, interval: 20 });
    const part = unseen().slice(0, unseen().indexOf(text) + text.length);
    this.seen += part.length;
    return part;
  }

  press(keys: string) {
    this.child.stdin.write(keys);
  }

  /** Closing the terminal hangs up on the command. */
  async stop() {
    this.child.kill("SIGKILL");
    await this.exited;
  }
}
