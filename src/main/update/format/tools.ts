// The formatters that we know, and how each is run. None is our dependency: the project's own copy is used.
import { execFile } from "node:child_process";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { startThread, type Thread } from "../thread.js";

/** One project's copy of a tool, as it is seen from one file. */
export interface Installation {
  /** The tool's `module`, resolved. */
  readonly entry: string;
  /** Where to run it: the nearest folder with a package.json or a config of the tool's. */
  readonly folder: string;
  /** The nearest `.prettierignore` and `.gitignore`, where there are any. */
  readonly ignoreFiles: { readonly prettier?: string; readonly git?: string };
}

/** One call of a tool. The signal is aborted when the tool has taken too long. */
export interface Job extends Installation {
  readonly signal: AbortSignal;
}

export interface Tool {
  readonly name: string;
  /** The module whose presence shows that the project has the tool. */
  readonly module: string;
  readonly configFile: RegExp;
  /** The key of package.json that can hold its config. */
  readonly configKey?: string;
  /** The text of an ignored file comes back as it is. `undefined` says that formatting is turned off. */
  format(job: Job, file: string, code: string): Promise<string | undefined>;
  /** For a tool that is slow to start: formats many files on the disk in one go. */
  formatInPlace?(job: Job, files: readonly string[]): Promise<unknown>;
  /** A quick look at a file, which may prove that it is not clean. */
  opensUnclean?(job: Job, file: string, text: string): Promise<boolean>;
}

/** Resolves to what a program prints. If it fails, rejects with what it says of that. */
function run([command, ...args]: string[], { folder, signal }: Job, input = ""): Promise<string> {
  const options = { cwd: folder, signal, killSignal: "SIGKILL", maxBuffer: Infinity } as const;
  return new Promise((resolve, reject) => {
    const { stdin } = execFile(command, args, options, (error, stdout, stderr) => {
      const said = stripVTControlCharacters(stderr).replaceAll("━", "").replace(/\s+\n/g, "\n");
      if (error) reject(new Error(said.trim() || error.message));
      else resolve(stdout);
    });
    // A program that fails may not read its input. Its exit code tells of that.
    stdin?.on("error", () => {}).end(input);
  });
}

let prettierThread: Thread | undefined;

async function askPrettier<T>(name: string, { signal, ...job }: Job, args: string[]): Promise<T> {
  const thread = (prettierThread ??= startThread(new URL("./prettier-thread.js", import.meta.url)));
  signal.addEventListener("abort", () => {
    thread.close();
    prettierThread = undefined;
  });
  return thread.ask(name, [job, ...args]);
}

/** Biome's own program. The script that starts it takes five times as long, so it is only the fallback. */
function biome({ entry }: Job): string[] {
  const { platform, arch, env } = process;
  const name = `@biomejs/cli-${platform}-${arch}`;
  const program = resolveFrom(entry, `${name}/biome${platform === "win32" ? ".exe" : ""}`);
  // Where the build for musl is installed too, only the script knows which of the two runs.
  return program && !env.BIOME_BINARY && !resolveFrom(entry, `${name}-musl/biome`)
    ? [program, "format"]
    : [process.execPath, join(dirname(entry), "bin/biome"), "format"];
}

function oxfmt({ entry, ignoreFiles }: Job): string[] {
  const ignore = ignoreFiles.prettier ? [`--ignore-path=${ignoreFiles.prettier}`] : [];
  return [process.execPath, join(dirname(entry), "bin/oxfmt"), ...ignore];
}

export function resolveFrom(file: string, module: string): string | undefined {
  try {
    return createRequire(file).resolve(module);
  } catch {
    return undefined;
  }
}

export const TOOLS: readonly Tool[] = [
  {
    name: "Prettier",
    module: "prettier",
    configFile: /^(?:\.prettierrc(?:\.\w+)?|prettier\.config\.\w+)$/,
    configKey: "prettier",
    format: (job, ...args) => askPrettier("format", job, args),
    opensUnclean: (job, ...args) => askPrettier("opensUnclean", job, args),
  },
  {
    name: "Biome",
    module: "@biomejs/biome/package.json",
    configFile: /^\.?biome\.jsonc?$/,
    // Without colours, older versions print "√" for "✔", also in code. With them, they add resets.
    format: (job, file, code) =>
      run([...biome(job), "--colors=force", `--stdin-file-path=${file}`], job, code).then(
        (text) => text.replaceAll("\x1b[0m", ""),
        (error: Error) => {
          if (!error.message.includes("formatter is currently disabled")) throw error;
          return undefined;
        },
      ),
    formatInPlace: (job, files) =>
      run([...biome(job), "--write", "--no-errors-on-unmatched", ...files], job),
  },
  {
    name: "oxfmt",
    module: "oxfmt/package.json",
    configFile: /^(?:\.oxfmtrc\.jsonc?|oxfmt\.config\.\w+)$/,
    format: (job, file, code) => run([...oxfmt(job), `--stdin-filepath=${file}`], job, code),
    formatInPlace: (job, files) =>
      run([...oxfmt(job), "--no-error-on-unmatched-pattern", ...files], job),
  },
];
