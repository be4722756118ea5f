// What a test may ask of the main process when its host has no disk: a page, or a Cloudflare Worker.
// `ask-main.ts` asks, and `main/bridge/` answers. No question writes to the project.
import type { Position } from "./position.js";
import type { CallFacts } from "./running-code.js";

/** A frame of a stack before source maps: a place in the code that Vite served. */
export interface ServedFrame {
  readonly script: string;
  readonly line: number;
  readonly column: number;
}

export interface Questions {
  /** The goldens in the test file's own folder, by their paths: as Base64, or `null` if access is denied. */
  ownGoldens(): { folder: string; contents: Record<string, string | null | undefined> };
  /** Any golden, as Base64; `null` if there is none. `given` is the setting `file` as the test wrote it. */
  golden(file: string, given: string | null): string | null;
  /** Why no update may write a golden at this path, as the end of a sentence. */
  boundsProblem(file: string): string | null;
  position(frame: ServedFrame): Position | null;
  /** The source file whose served code holds this text. */
  fileWith(code: string): string;
  /** What the served code says about the call at this place. */
  callAt(frame: ServedFrame): CallFacts | null;
}

/** The test file that asks. The token names its project; without the plugin there is none. */
export interface Asker {
  readonly root: string;
  readonly testFile: string;
  readonly token: string | undefined;
}

export interface Question extends Omit<Asker, "root"> {
  readonly name: keyof Questions;
  readonly args: unknown[];
}

export type BridgeReply = { readonly answer: unknown } | { readonly error: string };

/** Where a page posts its questions, on the Vite server that serves it. */
export const QUESTION_URL = "/__autogold__";

/** How the name of a module starts that carries a part of a Worker's question. */
export const QUESTION_MODULE = "autogold-question";
