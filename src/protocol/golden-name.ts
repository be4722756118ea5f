// How the titles of tests become the paths of goldens. Workers use this to name a golden, and
// cleaning uses it to find the test that owns one.
import { lazyPattern } from "../core/base/lazy-pattern.js";
import { toJson } from "../platform/json.js";
import { checksum } from "./record.js";

const MAX_CHARACTERS = 80;
const MAX_BYTES = 160;
/** The devices of Windows, and a folder that version control would ignore. */
const RESERVED = /^(?:con|prn|aux|nul|com[\d¹²³]|lpt[\d¹²³]|node_modules$)(?=\.|$)/i;

const INVISIBLE = lazyPattern(String.raw`\p{Default_Ignorable_Code_Point}`, "gu");
const UNFIT = lazyPattern(String.raw`(?:[^\p{L}\p{M}\p{N}._-]|\.{2,})+`, "gu");

const encoder = new TextEncoder();

/** UTF-8 would merge all lone surrogates, so the hash is of the escaped text. */
const suffixOf = (title: string): string => `~${checksum(encoder.encode(toJson(title)))}`;

/** A title as a file name: letters, digits, `.`, `-` and `_`. A long one is cut and marked. */
export function cleanTitle(title: string): string {
  const clean = title
    .replace(INVISIBLE(), "")
    .normalize("NFC")
    .replace(UNFIT(), " ")
    .replace(/^[ .]+|[ .]+$/g, "")
    .replaceAll(" ", "_")
    .replace(/\.(?=golden)/gi, "_")
    .replace(RESERVED, "$&_");
  if (clean.length * 3 <= MAX_BYTES) return clean || "_";
  const characters = Array.from(clean).slice(0, MAX_CHARACTERS);
  while (encoder.encode(characters.join("")).length > MAX_BYTES) characters.pop();
  const cut = characters.join("");
  return cut === clean ? clean : cut + suffixOf(title);
}

/** The same text for names that a case-insensitive disk takes for one. */
export function foldCase(name: string): string {
  return name.normalize("NFC").toLowerCase().toUpperCase();
}

/**
 * The file names of the tests, or of the suites, that share a parent, given in the order of their
 * definition. Different titles that would collide get a hash; a repeated title gets a number.
 */
export function nameSiblings(titles: readonly string[]): string[] {
  const names = titles.map(cleanTitle);
  const folded = names.map(foldCase);
  const firstTitle = new Map<string, string>();
  const contested = new Set<string>();
  folded.forEach((key, i) => {
    if (!firstTitle.has(key)) firstTitle.set(key, titles[i]);
    else if (firstTitle.get(key) !== titles[i]) contested.add(key);
  });
  const counts = new Map<string, number>();
  return names.map((clean, i) => {
    const name = contested.has(folded[i]) ? clean + suffixOf(titles[i]) : clean;
    const count = (counts.get(foldCase(name)) ?? 0) + 1;
    counts.set(foldCase(name), count);
    return count === 1 ? name : `${name}~${count}`;
  });
}

const PARENT = "@parent";

/** Where a project keeps its goldens. These are the plugin's options of the same names. */
export interface GoldenLayout {
  readonly dir: string;
  readonly beside?: boolean;
}

/** A test file's path as the name of a folder in a store. One above the root still stays inside. */
export function folderOfTestFile(pathFromRoot: string): string {
  return pathFromRoot.replace(/(?<=^|\/)\.\.(?=\/)/g, PARENT);
}

/**
 * The folder of a test file's goldens. Both paths start at the project's root. For `src/a.test.ts`
 * it is `testdata/src/a.test.ts`, or with `beside`, `src/testdata/a.test.ts`.
 */
export function goldenFolderOf(testFile: string, { dir, beside }: GoldenLayout): string {
  const start = beside ? testFile.lastIndexOf("/") + 1 : 0;
  return `${testFile.slice(0, start)}${dir}/${folderOfTestFile(testFile.slice(start))}`;
}

export function testFileOfFolder(folder: string): string {
  return folder.replace(/(?<=^|\/)@parent(?=\/)/g, "..");
}

export const EXTENSION: RegExp = /^[a-z\d][\w-]*(?:\.[\w-]+)*$/i;

export const GOLDEN_FILE: RegExp = /\.golden(?:\.[\w.-]+)?$/;

export function goldenFileName(stem: string, count: number, extension: string | undefined): string {
  return `${stem}${count > 1 ? `@${count}` : ""}.golden${extension ? `.${extension.replace(/^\./, "")}` : ""}`;
}

/** Endings that editors and merge tools add to their copies of a file. */
const BACKUP = /\.(?:orig|bak|rej|swp|swo|tmp)$/i;

/** Only what a title can become. Newer versions of Unicode have more letters, hence `Cn`. */
const GOLDEN = lazyPattern(
  String.raw`^(@?(?!\.)[\p{L}\p{M}\p{N}\p{Cn}._-]+?(?:~[\da-f]+)*)(?:@\d+)?\.golden(?:\.(.+))?$`,
  "u",
);

/** The stem in a golden's file name (`@name` for a named one); `undefined` for any other file. */
export function stemOf(fileName: string): string | undefined {
  const match = GOLDEN().exec(fileName);
  if (!match || BACKUP.test(fileName)) return undefined;
  return match[2] === undefined || EXTENSION.test(match[2]) ? match[1] : undefined;
}
