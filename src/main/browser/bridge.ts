// Answers what the pages of a run ask, on the Vite servers that serve them.
import { randomUUID } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import type { IncomingMessage, ServerResponse } from "node:http";
import { json } from "node:stream/consumers";
import type { TestModule, TestProject } from "vitest/node";
import { messageOf, quoted } from "../../core/base/text.js";
import { BRIDGE_PATH, type Caller, type Questions } from "../../platform/browser-host.js";
import { GOLDEN_FILE } from "../../protocol/golden-name.js";
import type { FileRecord, Problem } from "../../protocol/record.js";
import { sourcesOf } from "../plugin/loaded-files.js";
import { PACKAGE_NAME } from "../plugin/options.js";
import { Access } from "./access.js";
import { servedCode } from "./running-code.js";
import { fileWithCode, sourcePosition } from "./served-code.js";

interface Request extends Caller {
  readonly question: keyof Questions;
  readonly args: unknown[];
}

/** Links are not followed. */
function goldensUnder(folder: string): [string, string][] {
  return (existsSync(folder) ? readdirSync(folder, { withFileTypes: true }) : []).flatMap(
    (entry): [string, string][] => {
      const path = folder + entry.name;
      if (entry.isDirectory()) return goldensUnder(`${path}/`);
      return entry.isFile() && GOLDEN_FILE.test(path) ? [[path, readFileSync(path, "base64")]] : [];
    },
  );
}

function answersFor(module: TestModule, access: Access): Questions {
  const { project } = module;
  return {
    ownGoldens: () => ({
      folder: access.folder,
      contents: Object.fromEntries(goldensUnder(access.folder)),
    }),
    golden(file, given) {
      const problem = access.goldenProblem(file, given ?? undefined);
      if (problem)
        throw new Error(
          `The golden of expectFile() is ${quoted(given ?? file)}, which ${problem}.`,
        );
      return existsSync(file) ? readFileSync(file, "base64") : null;
    },
    position: (frame) => sourcePosition(project, frame) ?? null,
    fileWith: (code) => fileWithCode(project, code),
    callAt: ({ script, line, column }) =>
      (sourcesOf(module).includes(script) && servedCode(project, script)?.callAt(line, column)) ||
      null,
  };
}

export class Bridge {
  private readonly tokens = new Map<TestProject, string>();
  private readonly servers = new WeakSet<object>();
  /** The test files that are running, by their project's token and their path. */
  private readonly running = new Map<string, { module: TestModule; access: Access }>();

  /** What the pages of a project must show. `undefined` for a project that has none. */
  tokenOf(project: TestProject): string | undefined {
    if (project.config.browser.enabled && !this.tokens.has(project))
      this.tokens.set(project, randomUUID());
    return this.tokens.get(project);
  }

  /** Call it before a test file loads. */
  open(module: TestModule): void {
    const server = module.project.browser?.vite;
    if (!server) return;
    this.running.set(`${this.tokenOf(module.project)} ${module.moduleId}`, {
      module,
      access: new Access(module),
    });
    if (this.servers.has(server)) return;
    this.servers.add(server);
    const handle = (request: IncomingMessage, response: ServerResponse): void =>
      void this.answer(request, response);
    server.middlewares.stack.unshift({ route: BRIDGE_PATH, handle });
    // If Vite first met the package during a test, it would bundle it and reload the page.
    server.environments.client.depsOptimizer?.options.exclude?.push(PACKAGE_NAME);
  }

  /** Ends a test file's access, and checks each path in its record. */
  close(module: TestModule, record: FileRecord): [FileRecord, Problem[]] {
    const key = `${this.tokenOf(module.project)} ${module.moduleId}`;
    const access = this.running.get(key)?.access ?? new Access(module);
    this.running.delete(key);
    return access.vet(record);
  }

  private async answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    try {
      const { token, testFile, question, args } = (await json(request)) as Request;
      const { module, access } = this.running.get(`${token} ${testFile}`) ?? {};
      const answers = module && access && answersFor(module, access);
      if (!answers || !Object.hasOwn(answers, question))
        throw new Error("This test file is not running, so its page gets no answer.");
      response.end(JSON.stringify(Reflect.apply(answers[question], undefined, args)));
    } catch (error) {
      response
        .writeHead(403, { "content-type": "text/plain; charset=utf-8" })
        .end(messageOf(error));
    }
  }
}
