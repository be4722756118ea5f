// The key `i` of watch mode, from Vitest 5.1 on. It reviews only the snapshots that Vitest itself can write.
import type { TestModule, Vitest } from "vitest/node";

const DENIAL = "No snapshots to review.";

/** Has `answer` speak in place of Vitest's "No snapshots to review", unless it gives `undefined`. */
export function answerReviewKey(
  vitest: Vitest,
  answer: (modules: readonly TestModule[]) => string | undefined,
): void {
  const { logger, state } = vitest;
  if (parseInt(vitest.version) < 5 || typeof state?.getTestModules !== "function") return;
  const log = logger.log.bind(logger);
  logger.log = (...args: unknown[]) => {
    const isDenial = typeof args[0] === "string" && args[0].includes(DENIAL);
    const own = isDenial ? answer(state.getTestModules()) : undefined;
    log(...(own === undefined ? args : [own]));
  };
}
