// A repair that `--merge-reports` needs, for shards that ran in different folders.
import type { TestModule, TestSpecification } from "vitest/node";

/**
 * Vitest 4 finds a merged test file by its path from the root. If the shard ran in another folder,
 * it finds none, and fails with "No test files found" or overlooks that shard's failures.
 *
 * @returns A function that points the specification of a module at that module.
 */
export function relinker(
  specifications: readonly TestSpecification[],
): (module: TestModule) => void {
  return (module) => {
    const lost = specifications.find(
      ({ moduleId, project, testModule }) =>
        moduleId === module.moduleId && project === module.project && !testModule,
    );
    if (lost) Reflect.set(lost, "taskId", module.id);
  };
}
