// Attaches a golden that is a picture to its failing test, old and new, for Vitest's UI to show.
import type { RunnerTestCase } from "vitest";
import { visibleLine } from "../core/base/text.js";
import { toBase64 } from "../platform/base64.js";
import { snapshotOf } from "../protocol/error-marks.js";
import { attachToFailedTest } from "../vitest-adapter/test-result.js";

/** How a file of each type starts, with each byte as one character. */
const SIGNATURES: [contentType: string, start: RegExp][] = [
  ["image/png", /^\x89PNG\r\n/],
  ["image/jpeg", /^\xff\xd8\xff/],
  ["image/gif", /^GIF8[79]a/],
  ["image/webp", /^RIFF[^]{4}WEBP/],
  ["image/svg+xml", /^(?:\xef\xbb\xbf)?\s*(?:<(?:\?xml|!DOCTYPE svg|!--)[^]*)?<svg[\s>/]/],
];

const SIGNATURE_BYTES = 1024;

/** Every reporter carries an attachment, in base64. */
const MAX_BYTES = 10_000_000;

function pictureType(bytes: Uint8Array): string | undefined {
  if (bytes.length > MAX_BYTES) return undefined;
  const start = String.fromCharCode(...bytes.subarray(0, SIGNATURE_BYTES));
  return SIGNATURES.find(([, signature]) => signature.test(start))?.[0];
}

/** For each test, the last picture that mismatched each golden. `waitFor` may try one many times. */
const mismatches = new WeakMap<RunnerTestCase, Map<string, object>>();

/** Whether the mismatch of this golden is among the errors that failed the test. */
const hasFailedAt = ({ result }: RunnerTestCase, path: string): boolean =>
  (result?.errors ?? []).some((error) => snapshotOf(error)?.path === path);

/** Waits for the test's end, since the mismatch may be caught, and attaches each side that is a picture. */
export function attachPictures(
  test: RunnerTestCase,
  path: string,
  sides: { want: Uint8Array | undefined; got: Uint8Array | string },
): void {
  const got = typeof sides.got === "string" ? new TextEncoder().encode(sides.got) : sides.got;
  const pictures = Object.entries({ want: sides.want, got }).flatMap(([side, bytes]) => {
    const contentType = bytes && pictureType(bytes);
    return contentType ? [{ side, contentType, body: toBase64(bytes) }] : [];
  });
  if (pictures.length === 0) return;
  const latest = mismatches.get(test) ?? new Map<string, object>();
  mismatches.set(test, latest.set(path, pictures));
  test.context.onTestFailed(async () => {
    if (latest.get(path) !== pictures || !hasFailedAt(test, path)) return;
    for (const { side, ...attachment } of pictures) {
      const message = `${side === "want" ? "Old picture (want)" : "New picture (got)"}: ${visibleLine(path)}`;
      await attachToFailedTest(test, message, attachment);
    }
  });
}
