import { enterFile } from "../assert/attempt.js";

export { expectFile, raw } from "../assert/expect-file.js";
export { files, type FilesSettings } from "../assert/files.js";
export { thrown } from "../assert/thrown.js";
export { expect, type Assertion, type Expectation } from "../assert/expect.js";
export { configure } from "../assert/configure.js";
export type { GoldenSettings, Option } from "../assert/options.js";
export * from "./compare.js";
export * from "./print.js";

enterFile();
