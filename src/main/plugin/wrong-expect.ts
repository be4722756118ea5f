// Every `expect` of Vitest's has Chai's `.equal`, so a test that takes the wrong one fails with
// "expected { a: 1 } to equal { a: 1 }". This adds what to write instead. It works on the errors of a test
// file that has already failed, in the main process, so no result changes and a passing run pays nothing.
import { readFileSync } from "node:fs";
import type { TestModule } from "vitest/node";
import { isStandInName } from "../../core/value/stand-ins.js";
import { failuresOf, type ReportedFailure } from "./failures.js";

const FROM_US = 'from "vitest-autogold";';
const IMPORT = `  import { expect } ${FROM_US}`;
const IS_CHAIS = ".equal is Chai's, which compares objects by identity and is never updated.";
const USE_OURS = `Use the expect that you import, not Vitest's, the global one or a test's own:\n${IMPORT}`;

const chaiAfter = (what: string, example: string, imports = IMPORT): string =>
  `After ${what}, ${IS_CHAIS} To check a snapshot, write:\n${imports}\n  ${example}`;

const ADVICE = {
  direct: `This ${IS_CHAIS} Did you mean to check a snapshot?\n${USE_OURS}`,
  resolves: chaiAfter(".resolves", "expect(want).equal(await promise);"),
  rejects: chaiAfter(
    ".rejects",
    "expect(want).equal(await thrown(promise));",
    IMPORT.replace("expect", "expect, thrown"),
  ),
  poll: chaiAfter("expect.poll()", "await vi.waitFor(() => expect(want).equal(read()));"),
};

/** What Chai's `.equal` says, and what `.resolves` and `.rejects` say when `want` is no promise. */
const CHAI_MESSAGE = /\bexpected [^]* to (?:not )?equal |^You must provide a Promise to expect\(\)/;

/** `.equal(` right after a call. Whoever writes `.to.equal(` or `assert.equal(` does mean Chai's. */
const EQUAL_CALL = /\)\s*(?:\.(resolves|rejects)\s*)?(?:\.not\s*)?\.equal\s*\(/g;

/** The user's code that an error points at. Vitest 3.2 does not parse the stack for reporters. */
function topFrame({
  stacks,
  stack = "",
}: ReportedFailure): NonNullable<typeof stacks>[0] | undefined {
  if (stacks) return stacks.find(({ file }) => !file.includes("/node_modules/"));
  const match = /^ +at (?:[^(\n]* \()?(?!.*(?:node_modules|node:))(.+):(\d+):(\d+)\)?$/m.exec(
    stack,
  );
  return match ? { file: match[1], line: Number(match[2]), column: Number(match[3]) } : undefined;
}

/**
 * The call of `.equal` that an error points into, or the next one on the same line. After `.resolves` and
 * `.rejects`, an error of Vitest 3.2 points nowhere. Then any such call in the test file may be the one.
 */
function equalCallsOf(error: ReportedFailure, testFile: string): RegExpMatchArray[] {
  const frame = topFrame(error);
  let source: string;
  try {
    source = readFileSync(frame?.file ?? testFile, "utf8");
  } catch {
    // The code is not from a file, so there is no telling what was written.
    return [];
  }
  const calls = [...source.matchAll(EQUAL_CALL)];
  if (!frame) return calls.filter(([, modifier]) => modifier !== undefined);
  const lines = source.split("\n", frame.line);
  const lineEnd = lines.join("\n").length;
  const offset = lineEnd - (lines.at(-1) ?? "").length + frame.column - 1;
  const call = calls.find((match) => match.index + match[0].length > offset);
  const isNext =
    call && call.index <= lineEnd && !/\.equal\b/.test(source.slice(offset - 1, call.index));
  return isNext ? [call] : [];
}

function adviceFor(error: ReportedFailure, testFile: string): string | undefined {
  const texts = [error, Object(error.cause) as ReportedFailure].map(({ message }) =>
    String(message),
  );
  const missing = /\bexpect\)?\.(\w+)\)? is not a function$/.exec(texts[0])?.[1];
  if (missing !== undefined && isStandInName(missing))
    return `expect.${missing} comes from vitest-autogold. ${USE_OURS}`;
  if (error.snapshot || !texts.some((text) => CHAI_MESSAGE.test(text))) return undefined;
  const calls = equalCallsOf(error, testFile);
  if (calls.length === 0) return undefined;
  if (texts.some((text) => text.startsWith("Matcher did not succeed"))) return ADVICE.poll;
  const forms = new Set(calls.map(([, modifier = "direct"]) => modifier as keyof typeof ADVICE));
  return Array.from(forms, (form) => ADVICE[form]).join("\n");
}

export function explainWrongExpect(module: TestModule): void {
  for (const error of failuresOf(module)) {
    const { message, stack } = error;
    // An error in a merged report was explained by its shard.
    if (typeof message !== "string" || message.includes(FROM_US)) continue;
    const advice = adviceFor(error, module.moduleId);
    if (advice === undefined) continue;
    const explained = `${message}\n\n${advice}`;
    error.message = explained;
    // The JSON reporter shows only the stack.
    error.stack = stack?.includes(message)
      ? stack.replace(message, () => explained)
      : stack && `${explained}\n${stack}`;
  }
}
