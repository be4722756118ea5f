// A setup file for projects without isolation, where a worker evaluates the package only once.
// It imports nothing, so a worker that has not met the package pays nothing for it.
const host = globalThis as Record<symbol, { enterFile(): void } | undefined>;
host[Symbol.for("vitest-autogold.worker")]?.enterFile();

export {};
