import { enterFile } from "../worker/attempt.js";

export { expectFile, raw } from "../worker/expect-file.js";
export { files, type FilesSettings } from "../worker/files.js";
export { thrown } from "../worker/thrown.js";
export { expect, type Assertion, type Expectation } from "../worker/expect.js";
export { configure } from "../worker/configure.js";
export type { GoldenSettings, Option } from "../worker/options.js";
export * from "./compare.js";
export * from "./print.js";

enterFile();
