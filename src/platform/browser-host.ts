// The seam for a browser. In Node it stays empty; in a page, `browser.ts` fills it before anything else runs.
import type { CallFacts } from "./running-code.js";
import type { Position } from "./stack.js";

/** Where a page's questions go, on the Vite server that serves it. */
export const BRIDGE_PATH = "/__autogold__";

/** A frame of a stack as the browser has it, in the code that was served. */
export interface ServedFrame {
  readonly script: string;
  readonly line: number;
  readonly column: number;
}

/** What a page may ask of the main process. None of it writes. */
export interface Questions {
  /** The goldens in the test file's own folder, as Base64, by their paths. */
  ownGoldens(): { folder: string; contents: Record<string, string> };
  /** Any other golden, as Base64. `given` is the setting `file` as the test wrote it. */
  golden(file: string, given: string | null): string | null;
  position(frame: ServedFrame): Position | null;
  /** The file that holds this code. */
  fileWith(code: string): string;
  /** What the served code says about the call at this place. */
  callAt(frame: ServedFrame): CallFacts | null;
}

/** Who asks. Without the plugin there is no token, and nobody to ask. */
export interface Caller {
  readonly root: string;
  readonly testFile: string;
  readonly token: string | undefined;
}

/** What a page has in place of Node. */
export interface BrowserHost {
  readonly packages: Readonly<Record<string, unknown>>;
  enter(caller: Caller): void;
  /** `undefined` if there is nobody to ask. */
  ask<K extends keyof Questions>(
    question: K,
    ...args: Parameters<Questions[K]>
  ): ReturnType<Questions[K]> | undefined;
  readGolden(file: string, given: string | undefined): Uint8Array | undefined;
  fileOfUrl(url: string): string;
  resolvePath(from: string, path: string): string;
  relativePath(from: string, to: string): string;
  toBase64(bytes: Uint8Array): string;
  isProxy(value: object): boolean;
  hasBrand(value: object, brand: string): boolean;
}

export let browserHost: BrowserHost | undefined;

export function useBrowserHost(host: BrowserHost): void {
  browserHost ??= host;
}
