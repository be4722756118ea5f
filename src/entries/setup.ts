// A setup file for updates, and for projects without isolation, where a worker evaluates the package
// only once. It imports nothing, so a worker that has not met the package pays nothing for it.
const host = globalThis as Record<symbol, { enterFile?(): void; formatter?: unknown } | undefined>;
host[Symbol.for("vitest-autogold.stack")] ??= { formatter: Error.prepareStackTrace };
host[Symbol.for("vitest-autogold.worker")]?.enterFile?.();

export {};
