// `expectFile` and `raw`: finds the golden, has golden.ts compare with it, and fails or records the result.
import type { RunnerTestFile } from "vitest";
import { toJson } from "../platform/json.js";
import { messageOf, visibleLine } from "../core/base/text.js";
import { readBytes } from "../platform/files.js";
import { askForGolden } from "../platform/ask-main.js";
import { toBase64 } from "../platform/base64.js";
import { hasDisk } from "../platform/host.js";
import { noteCaller, positionOf } from "../platform/stack.js";
import { checksum, type AssertionRecord } from "../protocol/record.js";
import { Raw } from "../core/value/stand-in.js";
import type { Attempt } from "./attempt.js";
import { resolveOptions } from "./configure.js";
import { changesIn, failure, reportOf, runAssertion, type UserCall } from "./failure.js";
import { nextGoldenPath, refuseOutOfBounds, type GoldenPath } from "./golden-path.js";
import { checkBytes, checkPrinted, checkText, type Stale } from "./golden.js";
import { ensureSettles, refusePromise, subjectOf } from "./subject.js";
import type { Option } from "./options.js";
import { recordUsedGolden, rootOf, testRefOf, type Scope } from "./scope.js";
import { recordMismatch, recordAssertion } from "./recording.js";
import { mismatchPart } from "./parts.js";

/**
 * Marks text or bytes to be stored in a golden file as they are, not printed as source.
 *
 * @example
 * expectFile(raw(renderPage()), { ext: "html" });
 */
export function raw(content: unknown): Raw {
  if (typeof content === "string") return new Raw(content);
  if (ArrayBuffer.isView(content)) {
    return new Raw(new Uint8Array(content.buffer, content.byteOffset, content.byteLength));
  }
  if (Object.prototype.toString.call(content) === "[object ArrayBuffer]")
    return new Raw(new Uint8Array(content as ArrayBuffer));
  refusePromise(content, "raw(await text)");
  throw new TypeError(
    `raw() takes a string or bytes, but got ${typeof content}. Pass any other value to expectFile() as it is.`,
  );
}

function readGolden({ file, path }: GoldenPath, given: string | undefined): Uint8Array | undefined {
  if (!hasDisk) return askForGolden(file, given);
  try {
    return readBytes(file);
  } catch (cause) {
    const problem = `The golden file ${visibleLine(path)} cannot be opened: ${messageOf(cause)}.`;
    throw new Error(`${problem} Make it a readable file, or remove what is in its way.`, { cause });
  }
}

/** Reads a golden. One that is still where it was before `beside` counts, until an update moves it. */
function findGolden(
  golden: GoldenPath,
  testFile: RunnerTestFile,
  given: string | undefined,
): { golden: GoldenPath; bytes: Uint8Array | undefined } {
  recordUsedGolden(testFile, golden.path);
  const bytes = readGolden(golden, given);
  const { former } = golden;
  const formerBytes = bytes || !former ? undefined : readGolden(former, given);
  if (!former || !formerBytes) return { golden, bytes };
  recordUsedGolden(testFile, former.path);
  return { golden: former, bytes: formerBytes };
}

const isJsonGolden = (path: string): boolean => /\.json$/i.test(path);

const callerKey = ({ entry }: UserCall): string => toJson(positionOf(noteCaller(entry)));

/** A call that threw and is made again, as by `waitFor`, is another try for the same golden. */
function retakeFailedGolden(attempt: Attempt, call: UserCall): void {
  if (attempt.failedGolden !== undefined && attempt.failedGolden === callerKey(call))
    attempt.goldens--;
  attempt.failedGolden = undefined;
}

function check(got: unknown, options: readonly Option[], call: UserCall, scope: Scope): void {
  const { rules, settings } = resolveOptions(options, "expectFile");
  refusePromise(got, "expectFile(await got)");
  const { file, attempt } = scope;
  if (!file) throw new Error("expectFile() works only in a Vitest run.");
  if (attempt) retakeFailedGolden(attempt, call);
  const { golden, bytes } = findGolden(nextGoldenPath(scope, file, settings), file, settings.file);
  const content = got instanceof Raw ? got.content : undefined;
  const subject = subjectOf(content ?? got, rules, rootOf(scope));
  const checkAgainst = (stored: Uint8Array | undefined): Stale | undefined =>
    content === undefined
      ? checkPrinted(stored, subject, isJsonGolden(golden.path))
      : typeof content === "string"
        ? checkText(stored, subject)
        : checkBytes(stored, content);
  const stale = checkAgainst(bytes);
  const passed = { type: "golden", file: golden.file, ...testRefOf(scope) } as const;
  if (!stale) return scope.update === "all" ? recordAssertion(scope, passed) : undefined;

  // A plain run shows a mere mismatch as its diff, wherever the file is.
  if (settings.file !== undefined && (!bytes || stale.problem || scope.update === "all"))
    refuseOutOfBounds(settings.file, scope, file);
  const mismatch = mismatchPart();
  const finding = { ...stale.finding, message: settings.message, place: { path: golden.path } };
  const isNamedByTest = settings.name === undefined && settings.file === undefined;
  const error = (): Error => {
    if (attempt && isNamedByTest && !call.isSoft) attempt.failedGolden = callerKey(call);
    if (attempt && content !== undefined)
      mismatch.attachPictures(attempt.test, golden.path, { want: bytes, got: content });
    return failure(finding, scope, [
      ...mismatch.hintsAbout(finding.difference ?? stale.difference, scope),
      `want: ${visibleLine(golden.path)}${stale.problem ?? ""}`,
    ]);
  };
  if (scope.update !== "all" && !(scope.update === "new" && !bytes)) throw error();
  if (content === undefined) ensureSettles(subject);
  const fresh = stale.content();
  const warnings = mismatch.warningsAbout(
    finding.difference ?? stale.difference ?? null,
    content === undefined ? subject : undefined,
    scope,
  );
  const assertion: AssertionRecord = {
    ...passed,
    ...(typeof fresh === "string"
      ? { content: fresh }
      : { content: toBase64(fresh), encoding: "base64" }),
    isRaw: content !== undefined,
    found: checksum(bytes),
    warnings: [...warnings, ...(stale.warnings?.() ?? [])],
    changes: changesIn(finding, scope),
    report: scope.context.review ? reportOf(finding, scope) : undefined,
  };
  // Raw content has no tolerance: it is the planned text, or it does not pass.
  const passesAgainst = (planned: string): boolean =>
    content === undefined && !checkAgainst(new TextEncoder().encode(planned));
  const format = content !== undefined ? "raw" : isJsonGolden(golden.path) ? "json" : "source";
  recordMismatch(scope, {
    assertion: mismatch.withSample(assertion, stale.difference, format, subject, scope),
    isNew: !bytes,
    isNamedByTest,
    call,
    error,
    passesAgainst,
  });
}

/**
 * Fails with a diff unless `got` is what its golden file holds. Under `--update`, records it
 * instead. The file is `testdata/<test file>/<suites>/<title>.golden`.
 *
 * @example
 * expectFile(loadOrders(7), ignore("*.createdAt"));
 */
export function expectFile(got: unknown, ...options: Option[]): void {
  const call = { entry: expectFile, isSoft: false };
  runAssertion(call, (scope) => check(got, options, call, scope));
}

/**
 * Like `expectFile`, but a mismatch fails the test at its end, so that all of them show.
 *
 * @example
 * for (const page of pages) expectFile.soft(render(page), { name: page.name });
 */
expectFile.soft = function soft(got: unknown, ...options: Option[]): void {
  const call = { entry: soft, isSoft: true };
  runAssertion(call, (scope) => check(got, options, call, scope));
};
