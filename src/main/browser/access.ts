// A page is not trusted with the disk. This decides which paths one test file's page may name.
import { readFileSync } from "node:fs";
import { relative, resolve } from "node:path";
import type { TestModule } from "vitest/node";
import { quoted } from "../../core/base/text.js";
import { forwardSlashes } from "../../platform/paths.js";
import { relativeIdOf } from "../../vitest-adapter/versions.js";
import { boundsProblem } from "../../protocol/golden-bounds.js";
import { folderOfTestFile, GOLDEN_FILE } from "../../protocol/golden-name.js";
import {
  isStale,
  type FileRecord,
  type Problem,
  type AssertionRecord,
} from "../../protocol/record.js";
import { isInside, realPath } from "../update/disk.js";
import { sourcesOf } from "../plugin/loaded-files.js";
import { ownFolderOf } from "../plugin/own-folder.js";

const escaped = (text: string): string => text.replace(/[.*+?^${}()|[\]\\]/g, "\\$&");

/** What a `${…}` may stand for: no `..`, and no hidden file. */
const GAP = String.raw`(?:\./)?(?:[^./\\]|(?<=[^/.])\.|/)*`;

/** Whether source text spells this path: as a string, or as a template that ends in its extension. */
function spells(source: string, given: string): boolean {
  const quotedPath = new RegExp(
    String.raw`(?<!\b(?:from|import|mock)[\s(]*)(["'\`])${escaped(given)}\1`,
  );
  return (
    quotedPath.test(source) ||
    Array.from(source.matchAll(/`([^`\n]*\$\{[^`\n]*\.\w+)`/g)).some(([, template]) =>
      new RegExp(
        `^${template
          .split(/\$\{[^}]*\}/)
          .map(escaped)
          .join(GAP)}$`,
      ).test(given),
    )
  );
}

export class Access {
  /** Where the test file's goldens are by default, with a final slash. */
  readonly folder: string;
  private readonly module: TestModule;
  private readonly ownPart: string;
  private readonly granted = new Set<string>();

  constructor(module: TestModule) {
    this.module = module;
    this.ownPart = `${folderOfTestFile(relativeIdOf(module))}/`;
    this.folder = ownFolderOf(module.project, module.moduleId);
  }

  /** Why the path is out of bounds, whatever it is for. */
  boundsProblem(file: string): string | undefined {
    const { moduleId, project } = this.module;
    return boundsProblem(file, moduleId, {
      project: project.config.root,
      run: project.vitest.config.root,
    });
  }

  /** A golden's name, in this test file's folder or in none. */
  private isNamedAsGolden(file: string): boolean {
    const way = `/${forwardSlashes(relative(this.module.project.config.root, file))}`;
    return (
      GOLDEN_FILE.test(way) && (way.includes(`/${this.ownPart}`) || !/\.[cm]?[jt]sx?\//.test(way))
    );
  }

  private isSpelled(file: string, given: string): boolean {
    const sources = sourcesOf(this.module).map((source) => readFileSync(source, "utf8"));
    return (
      resolve(this.module.moduleId, "..", forwardSlashes(given)) === file &&
      sources.some(
        (source) => /\bexpectFile\b/.test(source) && /[{,]\s*file\s*[:,}]/.test(source),
      ) &&
      sources.some((source) => spells(source, given))
    );
  }

  /** Why the test file has no claim to a path outside its own folder. */
  private claimProblem(file: string, given: string | undefined): string | undefined {
    if (given === undefined)
      return this.isNamedAsGolden(file) ? undefined : "is no golden of this test file";
    return this.isSpelled(file, given)
      ? undefined
      : "the test's source does not spell. In a browser, write the path as a string, or as a template that ends in its extension";
  }

  /**
   * Why this is no golden of the test file; `undefined` if it is one.
   *
   * @param given The setting `file`, if the path comes from that.
   */
  goldenProblem(path: string, given?: string): string | undefined {
    const file = resolve(path);
    if (this.granted.has(file)) return undefined;
    const isOwn =
      forwardSlashes(file).startsWith(this.folder) &&
      GOLDEN_FILE.test(file) &&
      isInside(realPath(this.folder), realPath(file));
    const problem = isOwn
      ? undefined
      : (this.boundsProblem(file) ?? this.claimProblem(file, given));
    if (problem === undefined) this.granted.add(file);
    return problem;
  }

  /** The record without the paths that the page may not name, and a problem for each change that goes. */
  vet(record: FileRecord): [FileRecord, Problem[]] {
    const { moduleId, project } = this.module;
    const sources = new Set(record.assertions?.length ? sourcesOf(this.module) : []);
    const isAllowed = (assertion: AssertionRecord): boolean =>
      assertion.type === "site"
        ? sources.has(assertion.file)
        : this.goldenProblem(assertion.file) === undefined;
    const { usedGoldens, assertions = [] } = record;
    return [
      {
        ...record,
        usedGoldens: usedGoldens.filter(
          (claim) => this.goldenProblem(resolve(project.config.root, claim)) === undefined,
        ),
        assertions: assertions
          .filter(isAllowed)
          .map((assertion) =>
            assertion.type === "site" ? assertion : { ...assertion, file: resolve(assertion.file) },
          ),
      },
      assertions
        .filter((assertion) => !isAllowed(assertion) && isStale(assertion))
        .map(({ file, taskId }) => ({
          file: moduleId,
          taskIds: [taskId],
          message: `Its page asked to write ${quoted(file)}, which is neither a golden of this test file nor a module that it loads. Nothing was written there.`,
        })),
    ];
  }
}
