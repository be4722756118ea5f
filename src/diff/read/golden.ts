// Reads a file that is one snapshot: a golden, or a file of `toMatchFileSnapshot`.
import { decode } from "../../core/format/encoding.js";
import { readJson } from "../../core/format/json-text.js";
import { ReadError } from "../../core/format/scanner.js";
import { plural } from "../../core/base/text.js";
import { GOLDEN_FILE } from "../../protocol/golden-name.js";
import { checksum } from "../../protocol/record.js";
import { inertCode, readAsWritten } from "./as-written.js";
import { NOT_DATA, type Stored } from "./stored.js";

/** `undefined` for a file of bytes. */
export function textOf(bytes: Uint8Array): string | undefined {
  const { text } = decode(bytes);
  return text?.includes("\0") ? undefined : text?.replace(/^\ufeff/, "");
}

/** Nothing in a file says whether it is raw text, so any text that spells a value is taken for one. */
function valueOf(file: string, text: string): unknown {
  const json = file.endsWith(".json") ? readJson(text) : undefined;
  if (json !== undefined) return json;
  try {
    return readAsWritten(text);
  } catch (error) {
    if (error instanceof ReadError) return NOT_DATA;
    throw error;
  }
}

/** A golden's path is the folder of its test file, and then its titles. */
const TEST_FILE_AND_TITLE = /(?:^|\/)([^/]+\.[cm]?[jt]sx?)\/(.+)$/s;

export function readGolden(file: string, bytes: Uint8Array): Stored {
  const stem = file.replace(GOLDEN_FILE, "").replace(/@\d+$/, "");
  const [, testFile = "", title = stem] = TEST_FILE_AND_TITLE.exec(stem) ?? [];
  const text = textOf(bytes);
  if (text !== undefined) return { file, testFile, title, text, read: () => valueOf(file, text) };
  const brief = `${plural(bytes.length, "byte")} (checksum ${checksum(bytes)})`;
  return { file, testFile, title, text: brief, read: () => inertCode(brief) };
}
