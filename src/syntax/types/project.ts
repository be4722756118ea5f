// The user's TypeScript project, as the type checker needs it: the tsconfig that covers a test file, and
// a program of that file. Nothing here runs unless an expected value has a type or names an enum.
import { createRequire } from "node:module";
import { basename, dirname, join, resolve } from "node:path";
import { ts } from "../typescript.js";

export interface Tsconfig extends ts.ParsedCommandLine {
  readonly path: string;
}

/** Says why a file has no types, as the start of a sentence. */
export class NoTsconfig extends Error {}

export const messageOf = ({ messageText }: ts.Diagnostic): string =>
  ts.flattenDiagnosticMessageText(messageText, "\n");

/** The errors of a missing or malformed file. Any other is about one option, which a newer compiler may know. */
const isUnreadable = ({ code }: ts.Diagnostic): boolean =>
  code < 2000 || [5012, 5083, 5092, 6053, 18000].includes(code);

/** Our compiler is version 6, which has other defaults than a project on an older one. */
function defaultsFor(path: string): ts.CompilerOptions {
  try {
    const { version } = createRequire(path)("typescript/package.json") as { version: string };
    return parseInt(version) < 6 ? { strict: false, types: ["*"] } : {};
  } catch {
    return {};
  }
}

function readTsconfig(path: string): Tsconfig {
  const refuse = (error: ts.Diagnostic): never => {
    throw new NoTsconfig(`${basename(path)} cannot be read (${messageOf(error)})`);
  };
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: refuse };
  const parsed = ts.getParsedCommandLineOfConfigFile(path, {}, host) as ts.ParsedCommandLine;
  ts.getConfigFileParsingDiagnostics(parsed).filter(isUnreadable).forEach(refuse);
  // The options have a hidden property that a copy would lose.
  Object.assign(parsed.options, { ...defaultsFor(path), ...parsed.options });
  return { ...parsed, path };
}

/** Finds tsconfigs, and reads each once. */
export class Tsconfigs {
  private readonly read = new Map<string, Tsconfig>();

  private *withReferences(path: string, seen: Set<string>): Generator<Tsconfig> {
    if (seen.has(path) || !ts.sys.fileExists(path)) return;
    seen.add(path);
    const config = this.read.get(path) ?? readTsconfig(path);
    this.read.set(path, config);
    yield config;
    for (const reference of config.projectReferences ?? [])
      yield* this.withReferences(resolve(ts.resolveProjectReferencePath(reference)), seen);
  }

  /** In each folder above a file: tsconfig.json, what it refers to, then any such as tsconfig.test.json. */
  private *above(file: string, seen = new Set<string>()): Generator<Tsconfig> {
    const folder = dirname(file);
    if (folder === file) return;
    const others = ts.sys.readDirectory(folder, [".json"], [], ["tsconfig.*.json"], 1);
    for (const path of [join(folder, "tsconfig.json"), ...others])
      yield* this.withReferences(resolve(path), seen);
    yield* this.above(folder, seen);
  }

  /**
   * The nearest tsconfig that lists the file. A helper is often only imported, so failing that, the
   * nearest that lists any.
   *
   * @throws NoTsconfig
   */
  covering(file: string): Tsconfig {
    let nearest: Tsconfig | undefined;
    for (const config of this.above(file)) {
      if (config.fileNames.some((name) => resolve(name) === resolve(file))) return config;
      if (config.fileNames.length > 0) nearest ??= config;
    }
    if (!nearest) throw new NoTsconfig("No tsconfig.json covers this file");
    return nearest;
  }
}

const LIB_FOLDER = "/ts-morph-libs";
let libs: Map<string, string> | undefined;

/** The compiler in ts-morph has no lib.d.ts beside it: a package of ts-morph's holds those as strings. */
function libText(name: string): string | undefined {
  if (!libs) {
    const require = createRequire(createRequire(import.meta.url).resolve("ts-morph"));
    const common = require("@ts-morph/common") as {
      getLibFiles(): { fileName: string; text: string }[];
    };
    libs = new Map(common.getLibFiles().map(({ fileName, text }) => [fileName, text]));
  }
  return libs.get(basename(name));
}

/** The files that earlier programs have parsed. How a file is parsed depends on the options, so those are the key. */
const parsedFiles = new Map<string, Map<string, ts.SourceFile>>();

function hostFor({ path, options }: Tsconfig, texts: ReadonlyMap<string, string>): ts.CompilerHost {
  const key = JSON.stringify(options);
  const parsed = parsedFiles.get(key) ?? new Map<string, ts.SourceFile>();
  parsedFiles.set(key, parsed);
  const host = {
    ...ts.createCompilerHost(options),
    jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeErrors,
    getCurrentDirectory: () => dirname(path),
    getDefaultLibLocation: () => LIB_FOLDER,
    getDefaultLibFileName: () => `${LIB_FOLDER}/${ts.getDefaultLibFileName(options)}`,
    // As in an editor, a project that is referred to need not have been built.
    useSourceOfProjectReferenceRedirect: () => true,
    getSourceFile(name: string, how: ts.CreateSourceFileOptions) {
      const text = name.startsWith(LIB_FOLDER)
        ? libText(name)
        : (texts.get(resolve(name)) ?? ts.sys.readFile(name));
      if (text === undefined) return undefined;
      if (parsed.get(name)?.text !== text) parsed.set(name, ts.createSourceFile(name, text, how));
      return parsed.get(name);
    },
  };
  return host;
}

const declaresGlobals = (name: string): boolean =>
  /\.d\.[cm]?ts$/.test(name) || /^declare (?:global|module)/m.test(ts.sys.readFile(name) ?? "");

/**
 * A program of some files, with these texts in place of those on the disk. Of the rest of the project
 * it has only what they import, and what declares globals.
 *
 * @param texts By their paths.
 */
export function typedProgram(
  config: Tsconfig,
  texts: ReadonlyMap<string, string>,
  oldProgram?: ts.Program,
): ts.Program {
  return ts.createProgram({
    rootNames: oldProgram?.getRootFileNames() ?? [
      ...texts.keys(),
      ...config.fileNames.filter(declaresGlobals),
    ],
    options: config.options,
    projectReferences: config.projectReferences,
    host: hostFor(config, texts),
    oldProgram,
  });
}

/** A program that can tell what the names in a file refer to. It has no globals, and so is quick to make. */
export function namesProgram(config: Tsconfig, file: string, text: string): ts.Program {
  return ts.createProgram({
    rootNames: [file],
    options: { ...config.options, noLib: true, lib: undefined, types: [], allowJs: true },
    projectReferences: config.projectReferences,
    host: hostFor(config, new Map([[resolve(file), text]])),
  });
}
