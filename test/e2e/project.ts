// A temporary project with the built package installed, in which real Vitest runs.
import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { stripVTControlCharacters } from "node:util";
import { expect, test as base } from "vitest";

const CHECKOUT = fileURLToPath(new URL("../..", import.meta.url));
/** Another installation of Vitest to test against, such as the next major version's. */
export const VITEST_FROM = process.env.TEST_VITEST_FROM ?? CHECKOUT;

const { version } = JSON.parse(
  fs.readFileSync(join(VITEST_FROM, "node_modules/vitest/package.json"), "utf8"),
);
/** Its major and minor version, such as 4.1. */
export const VITEST_VERSION = parseFloat(version);

export const IMPORTS = `import { describe, test } from "vitest";
import { expect, expectFile } from "vitest-autogold";
`;

/** A config with the plugin. Each argument is source text. */
export const config = (test = "{}", plugins = "autogold()") =>
  `import { autogold } from "vitest-autogold/plugin";
export default { plugins: [${plugins}], test: ${test} };
`;

/** A template's text, with its common indentation removed. Backslashes stay as they are typed. */
export function text(strings: TemplateStringsArray, ...values: unknown[]) {
  const margin = /\n( *)\S/.exec(strings.raw.join("x"))?.[1] ?? "";
  const raw = strings.raw.map((part) =>
    part.replaceAll(`\n${margin}`, "\n").replace(/\\(`|\$(?=\{))/g, "$1"),
  );
  return String.raw({ raw }, ...values)
    .replace(/^\n/, "")
    .replace(/ *$/, "");
}

/** A test file: the usual imports, then the template's text. */
export const source = (strings: TemplateStringsArray, ...values: unknown[]) =>
  IMPORTS + text(strings, ...values);

/** Compiling TypeScript's compiler anew in each project would take a fifth of each update. The hash is that of a project with no name. */
const COMPILE_CACHE = `node_modules/.vite/vitest/${createHash("sha1").digest("hex")}/autogold`;
const SHARED_COMPILE_CACHE = join(CHECKOUT, "node_modules/.cache/autogold-tests");
fs.mkdirSync(SHARED_COMPILE_CACHE, { recursive: true });

type Files = Record<string, string | Uint8Array>;

export class Project {
  readonly root = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "autogold-")));
  /** Variables for every run in this project. */
  env: Record<string, string> = {};

  constructor(files: Files = {}) {
    // A copy, not a link: Vitest treats linked packages as source, and users' is not.
    const installed = this.path("node_modules/vitest-autogold");
    fs.cpSync(join(CHECKOUT, "dist"), join(installed, "dist"), {
      recursive: true,
      preserveTimestamps: true,
      filter: (path) => !path.endsWith("types"),
    });
    fs.copyFileSync(join(CHECKOUT, "package.json"), join(installed, "package.json"));
    fs.symlinkSync(join(VITEST_FROM, "node_modules/vitest"), this.path("node_modules/vitest"));
    this.install("ts-morph", "diff", "picocolors", "picomatch", "std-env", "acorn", "magic-string");
    // Ours is a version of its own, whichever Vitest is tested.
    this.installFrom(CHECKOUT, "@vitest/pretty-format");
    fs.mkdirSync(dirname(this.path(COMPILE_CACHE)), { recursive: true });
    fs.symlinkSync(SHARED_COMPILE_CACHE, this.path(COMPILE_CACHE));
    this.write({ "package.json": '{ "type": "module" }', "vitest.config.js": config(), ...files });
  }

  path(name: string) {
    return join(this.root, name);
  }

  /** Makes some of the checkout's packages available. */
  install(...names: string[]) {
    for (const name of names) {
      const isThere = fs.existsSync(join(VITEST_FROM, "node_modules", name));
      this.installFrom(isThere ? VITEST_FROM : CHECKOUT, name);
    }
    return this;
  }

  private installFrom(root: string, name: string) {
    fs.mkdirSync(dirname(this.path(`node_modules/${name}`)), { recursive: true });
    fs.symlinkSync(join(root, "node_modules", name), this.path(`node_modules/${name}`));
  }

  write(files: Files) {
    for (const [name, content] of Object.entries(files)) {
      fs.mkdirSync(dirname(this.path(name)), { recursive: true });
      fs.writeFileSync(this.path(name), content);
    }
    return this;
  }

  /** Copies a file of the checkout to the project's root. */
  copy(path: string, from: string) {
    fs.copyFileSync(new URL(path, from), this.path(basename(path)));
    return this;
  }

  read(name: string) {
    return fs.readFileSync(this.path(name), "utf8");
  }

  /** Replaces text that must be in the file. */
  edit(name: string, from: string | RegExp, to: string) {
    expect(this.read(name)).toMatch(from);
    return this.write({ [name]: this.read(name).replace(from, () => to) });
  }

  remove(name: string) {
    fs.rmSync(this.path(name), { recursive: true });
    return this;
  }

  /** The files under a folder, sorted, as paths from it. */
  list(folder = "testdata"): string[] {
    const walk = (path: string) =>
      fs
        .readdirSync(path, { withFileTypes: true })
        .filter(({ name }) => name !== "node_modules")
        .flatMap((entry) =>
          entry.isDirectory() ? walk(join(path, entry.name)) : [join(path, entry.name)],
        );
    const top = this.path(folder);
    return fs.existsSync(top)
      ? walk(top)
          .map((path) => relative(top, path))
          .sort()
      : [];
  }

  /** Differs after any file is written, even with the same bytes. */
  stamp() {
    return this.list(".").map((name) => {
      const { ino, mtimeMs, size } = fs.lstatSync(this.path(name));
      return `${name} ${ino} ${mtimeMs} ${size}`;
    });
  }

  /** The environment of a user's shell: nothing of the Vitest that runs these tests. */
  environment() {
    return { PATH: process.env.PATH, HOME: process.env.HOME, NO_COLOR: "1", ...this.env };
  }

  /** Runs a script with Node. `output` is both streams, without colour. */
  node(args: string[], cwd = this.root) {
    const child = spawn(process.execPath, args, { cwd, env: this.environment() });
    let [raw, stdout] = ["", ""];
    child.stdout.setEncoding("utf8").on("data", (chunk) => {
      raw += chunk;
      stdout += chunk;
    });
    child.stderr.setEncoding("utf8").on("data", (chunk) => (raw += chunk));
    return new Promise<{ code: number | null; output: string; stdout: string; raw: string }>(
      (resolve) =>
        child.on("close", (code) =>
          resolve({ code, output: stripVTControlCharacters(raw), stdout, raw }),
        ),
    );
  }

  /** Runs a command line that starts with `vitest`, `autogold` or `autogold-diff`. */
  run(command: string, cwd = this.root) {
    return this.node(this.argv(command), cwd);
  }

  argv(command: string) {
    const [name, ...args] = command.split(" ");
    const own = name === "autogold-diff" ? "diff-cli" : "cli";
    const bin = name === "vitest" ? "vitest/vitest.mjs" : `vitest-autogold/dist/${own}.js`;
    return [this.path(`node_modules/${bin}`), ...args];
  }

  /** What `tsc --strict` says of the project's TypeScript, against the package's source. */
  async typeErrors() {
    const compilerOptions = {
      strict: true,
      noEmit: true,
      skipLibCheck: true,
      module: "nodenext",
      target: "es2023",
      types: ["node"],
      paths: {
        "vitest-autogold": [join(CHECKOUT, "src/entries/index.ts")],
        "vitest-autogold/*": [join(CHECKOUT, "src/entries/*.ts")],
        vitest: ["./node_modules/vitest/dist/index.d.ts"],
      },
    };
    this.install("typescript", "@types/node").write({
      "tsconfig.json": JSON.stringify({ compilerOptions, include: ["*.ts"] }),
    });
    return (await this.node([this.path("node_modules/typescript/bin/tsc")])).output;
  }

  /** Runs a command that must exit 0, and returns its output. */
  async pass(command = "vitest run") {
    const { code, output } = await this.run(command);
    expect(code, output).toBe(0);
    return output;
  }

  /** Runs a command that must exit 1, and returns its output. */
  async fail(command = "vitest run") {
    const { code, output } = await this.run(command);
    expect(code, output).toBe(1);
    return output;
  }

  /**
   * Updates, and checks that one update is enough: a second finds nothing to change. That is as
   * good as a passing plain run, since whatever a plain run fails on, an update writes or refuses.
   */
  async settle(command = "vitest run --update") {
    const output = await this.pass(command);
    const before = this.stamp();
    await this.pass(command);
    expect(this.stamp()).toEqual(before);
    return output;
  }
}

/** A concurrent test whose `project(files)` makes projects, which are removed when it ends. */
export const test = base.extend<{ project: (files?: Files) => Project }>({
  // eslint-disable-next-line no-empty-pattern -- Vitest reads the pattern to find dependencies.
  project: async ({}, use) => {
    const made: Project[] = [];
    await use((files) => made[made.push(new Project(files)) - 1]);
    for (const { root } of made) fs.rmSync(root, { recursive: true, force: true });
  },
}).concurrent;
