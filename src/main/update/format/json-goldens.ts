// Formats the JSON goldens that a run has just written. They are formatted on the disk, and not before,
// since starting Biome or oxfmt for each of a thousand goldens would take minutes.
import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { groupBy } from "../../../core/base/collect.js";
import { readJson } from "../../../core/format/json-text.js";
import type { Problem } from "../../../protocol/record.js";
import { realPath, writeAtomically } from "../disk.js";
import { formattersIn, notFormatted, type Format, type Formatter } from "./formatter.js";

export interface JsonGolden {
  readonly file: string;
  /** What was written. */
  readonly content: string;
  readonly format?: Format;
}

/** As many paths as fit on a command line of Windows. */
const BATCH = 100;

const keepsValue = ({ content }: JsonGolden, text: string): boolean =>
  isDeepStrictEqual(readJson(text), readJson(content));

/** @throws If the formatter fails or changes a value. The goldens are then as we wrote them. */
async function formatBatch(formatter: Formatter, goldens: readonly JsonGolden[]): Promise<void> {
  try {
    if (formatter.formatInPlace) await formatter.formatInPlace(goldens.map(({ file }) => file));
    for (const golden of goldens) {
      const onDisk = readFileSync(golden.file, "utf8");
      const text = formatter.formatInPlace ? onDisk : await formatter.format(onDisk, golden.file);
      if (!keepsValue(golden, text ?? onDisk)) throw new Error("its result changes a value");
      if (text !== undefined && text !== onDisk)
        writeAtomically(realPath(golden.file), text, false);
    }
  } catch (error) {
    for (const { file, content } of goldens) writeAtomically(realPath(file), content, false);
    throw error;
  }
}

/** Formatters whose configs are equally near all have their turn, since one may ignore what the other covers. */
async function formatFolder(folder: string, goldens: readonly JsonGolden[]): Promise<Problem[]> {
  const formatters = formattersIn(folder, goldens[0].format);
  const warnings: Problem[] = [];
  let nearest = Infinity;
  for (const formatter of formatters) {
    if (formatter.distance > nearest) break;
    const size = formatter.formatInPlace ? BATCH : 1;
    for (let start = 0; start < goldens.length; start += size) {
      const batch = goldens.slice(start, start + size);
      try {
        const isOff = start === 0 && (await isTurnedOff(formatter, formatters, batch[0]));
        if (isOff) break;
        nearest = formatter.distance;
        await formatBatch(formatter, batch);
      } catch (error) {
        nearest = -1;
        const message = notFormatted(formatter, error);
        warnings.push(...batch.map(({ file }) => ({ file, message })));
      }
    }
  }
  return warnings;
}

/** It is worth a call to ask only if another formatter could take this one's place. */
async function isTurnedOff(
  formatter: Formatter,
  all: readonly Formatter[],
  { file, content }: JsonGolden,
): Promise<boolean> {
  return formatter !== all.at(-1) && (await formatter.format(content, file)) === undefined;
}

/** Resolves to a warning for each golden that could not be formatted. */
export async function formatJsonGoldens(goldens: readonly JsonGolden[]): Promise<Problem[]> {
  // A value that JSON cannot hold is written as source text, whatever the file's name.
  const json = goldens.filter(({ content }) => readJson(content) !== undefined);
  const warnings: Problem[] = [];
  for (const [folder, own] of groupBy(json, ({ file }) => dirname(file)))
    warnings.push(...(await formatFolder(folder, own)));
  return warnings;
}
