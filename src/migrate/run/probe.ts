// A setup file that notes each of Vitest's snapshot assertions. It changes no verdict.
import { AsyncLocalStorage } from "node:async_hooks";
import { createHash } from "node:crypto";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { beforeEach, chai, expect, type RunnerTestCase } from "vitest";
import { isDependency, parseFrame, type Position } from "../../host/stack.js";
import { goldenText } from "../../print/golden-text.js";
import { MIGRATION } from "../../record/record.js";
import type { Use } from "./observed.js";
import { capture } from "../../value/capture.js";
import { hasMethod } from "../../value/shape.js";
import { messageOf } from "../../base/text.js";
import { contains, type Node } from "../../value/tree.js";
import { newFirstSerializer, watchPrinting } from "./printing-watch.js";

type SnapshotState = ReturnType<typeof expect.getState>["snapshotState"];
type Method = (this: object, ...args: unknown[]) => unknown;

const OWN_FOLDER = `${dirname(fileURLToPath(import.meta.url)).replaceAll("\\", "/")}/`;

function wrapMethod(owner: object, name: string, wrap: (original: Method) => Method): void {
  Reflect.set(owner, name, wrap(Reflect.get(owner, name) as Method));
}

/** Wraps what outlives a test file. Returns where a file snapshot, which is checked later, began. */
function install(): AsyncLocalStorage<Error> {
  const origins = new AsyncLocalStorage<Error>();
  wrapMethod(
    chai.Assertion.prototype,
    "toMatchFileSnapshot",
    (original) =>
      function (...args) {
        const origin = (chai.util.flag(this, "error") as Error | undefined) ?? new Error();
        return origins.run(origin, () => original.apply(this, args));
      },
  );
  // A test's own `expect` is a copy of Chai's.
  for (const owner of [expect, chai.expect]) {
    wrapMethod(owner, "addSnapshotSerializer", (original) => (serializer) => {
      original.call(owner, serializer);
      original.call(owner, newFirstSerializer());
    });
  }
  return origins;
}

const origins = ((globalThis as Record<symbol, AsyncLocalStorage<Error> | undefined>)[
  Symbol.for("vitest-autogold.probe")
] ??= install());

function userPosition({ stack = "" }: Error): Position | undefined {
  for (const frame of stack.split("\n")) {
    const position = parseFrame(frame);
    if (position && !isDependency(position.file) && !position.file.startsWith(OWN_FOLDER))
      return position;
  }
  return undefined;
}

/** Vitest shows nothing of promises and weak collections either, but may of other opaque objects. */
function hidesData(node: Node): boolean {
  if (node.type !== "call" || node.callee !== "expect.opaque") return false;
  const [type, ...readable] = node.args;
  return readable.length === 0 && !(typeof type === "string" && /^(?:Promise$|Weak)/.test(type));
}

function measure(value: unknown): Pick<Use, "digest" | "refusal" | "loss"> {
  try {
    if (hasMethod(value, "then")) return { refusal: "It is a promise. Await it first." };
    const tree = capture(value);
    if (contains(tree, hidesData)) return { loss: "opaque" };
    return { digest: createHash("sha256").update(goldenText(tree)).digest("base64") };
  } catch (error) {
    return { refusal: messageOf(error) };
  }
}

function observe(state: SnapshotState, tests: Map<string, RunnerTestCase>, uses: Use[]): void {
  const match = state.match.bind(state);
  state.match = (options) => {
    const { testId, testName, received, rawSnapshot, error } = options;
    const [result, loss] = watchPrinting(() => match(options));
    const test = tests.get(testId);
    const prefix = `${test?.fullTestName} > `;
    uses.push({
      position: userPosition((rawSnapshot && origins.getStore()) ?? error ?? new Error()),
      key: result.key,
      hint: testName.startsWith(prefix) ? testName.slice(prefix.length) : undefined,
      snapFile: state.snapshotPath,
      ownFile: rawSnapshot?.file,
      isTrusted: result.pass && test?.fails !== true,
      isString: typeof received === "string",
      loss,
      ...(!loss && measure(received)),
    });
    return result;
  };
}

expect.addSnapshotSerializer(newFirstSerializer());

const tests = new Map<string, RunnerTestCase>();
beforeEach(({ task }) => {
  tests.set(task.id, task);
  const meta = task.file.meta as Record<string, Use[] | undefined>;
  if (!meta[MIGRATION]) observe(expect.getState().snapshotState, tests, (meta[MIGRATION] = []));
});
