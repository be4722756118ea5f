// Connects the tests whose host has no disk, pages and Cloudflare Workers, to the main process.
// Both ask the same `Questions`; only the way that a question travels differs.
import { randomUUID } from "node:crypto";
import type { IncomingMessage, ServerResponse } from "node:http";
import { text } from "node:stream/consumers";
import type { TestProject } from "vitest/node";
import { messageOf } from "../../core/base/text.js";
import { QUESTION_URL, type Question, type BridgeReply } from "../../platform/questions.js";
import { PACKAGE_NAME } from "../plugin/options.js";
import { answersFor } from "./answers.js";
import { listenToWorkers, runsInWorkerd } from "./workerd-questions.js";

export class Bridge {
  private readonly tokens = new Map<TestProject, string>();
  private readonly servers = new WeakSet<object>();

  /** The secret that a project's tests send with each question. `undefined` if they have a disk. */
  tokenOf(project: TestProject): string | undefined {
    const isDiskless = project.config.browser.enabled || runsInWorkerd(project);
    if (isDiskless && !this.tokens.has(project)) this.tokens.set(project, randomUUID());
    return this.tokens.get(project);
  }

  /** Call it before a test file of the project loads. A browser's server starts only shortly before that. */
  listenTo(project: TestProject): void {
    const server = runsInWorkerd(project) ? project.vitest.vite : project.browser?.vite;
    if (!server || this.servers.has(server)) return;
    this.servers.add(server);
    if (runsInWorkerd(project)) return listenToWorkers(project.vitest, (json) => this.reply(json));
    const handle = (request: IncomingMessage, response: ServerResponse): void =>
      void text(request).then(
        (json) => response.end(JSON.stringify(this.reply(json))),
        () => response.destroy(),
      );
    server.middlewares.stack.unshift({ route: QUESTION_URL, handle });
    // If Vite first met the package during a test, it would bundle it and reload the page.
    server.environments.client.depsOptimizer?.options.exclude?.push(PACKAGE_NAME);
  }

  /** @param json A `Question`, or from the network, anything. */
  private reply(json: string): BridgeReply {
    try {
      const { token, testFile, name, args } = JSON.parse(json) as Question;
      const [project] = [...this.tokens].find(([, known]) => known === token) ?? [];
      const answers = project && answersFor(project, testFile);
      if (!answers || !Object.hasOwn(answers, name))
        return { error: "This question does not come from a test of this run." };
      return { answer: Reflect.apply(answers[name], undefined, args) as unknown };
    } catch (error) {
      return { error: messageOf(error) };
    }
  }
}
