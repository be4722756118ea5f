// What the editor's thread gets in place of ts-morph, of which it uses only the compiler. Loading the
// wrappers around that would take as long again.
import { createRequire } from "node:module";

const fromTsMorph = createRequire(createRequire(import.meta.url).resolve("ts-morph"));

export const ts: unknown = fromTsMorph("@ts-morph/common/dist/typescript.js");
