// The pages of the manual, and the code blocks in them.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

export const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

export const read = (path: string) => readFileSync(join(ROOT, path), "utf8");

/**
 * A page's code blocks. The words after a block's language, which readers do not see, say how it is tested:
 * "ts write order.ts" has the role "write" and the details ["order.ts"].
 */
export function blocksOf(page: string) {
  const text = read(page);
  return Array.from(text.matchAll(/^(`{3,})(.*)\n([^]*?)^\1$/gm), (match) => {
    const [language, role = "", ...details] = match[2].split(" ");
    const before = text.slice(0, match.index);
    const heading = before.match(/(?<=^## ).*/gm)?.at(-1);
    return {
      page,
      line: before.split("\n").length,
      heading,
      language,
      role,
      details,
      code: match[3],
    };
  });
}
