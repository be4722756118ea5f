import type { TestModule, TestSpecification } from "vitest/node";
import { groupBy } from "../base/collect.js";

/**
 * Vitest 4 finds a merged test file by its path from the root. If the shard ran in another folder,
 * it finds none, and fails with "No test files found" or overlooks that shard's failures.
 *
 * @returns A function that points the specification of a module at that module.
 */
export function relinker(
  specifications: readonly TestSpecification[],
): (module: TestModule) => void {
  const byFile = groupBy(specifications, ({ moduleId }) => moduleId);
  return (module) => {
    const lost = byFile
      .get(module.moduleId)
      ?.find(({ project, testModule }) => project === module.project && !testModule);
    if (lost) Reflect.set(lost, "taskId", module.id);
  };
}
