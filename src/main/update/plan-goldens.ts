// Turns the records of stale goldens into a plan of writes.
import { relative } from "node:path";
import { readBytes } from "../../platform/files.js";
import { foldCase } from "../../protocol/golden-name.js";
import { checksum, isStale, tasksOf, type GoldenRecord } from "../../protocol/record.js";
import { ascending, groupBy } from "../../core/base/collect.js";
import { plural, visibleLine } from "../../core/base/text.js";
import { realPath, realPathFinder, refuseDependency, writeAtomically } from "./disk.js";
import { conflictMessage } from "../../protocol/conflict-message.js";
import { problemOf, type FilePlan, type Plan } from "./plan.js";

const contentOf = ({ content = "", encoding }: GoldenRecord): Buffer =>
  Buffer.from(content, encoding);

function shown(assertion: GoldenRecord): string {
  if (assertion.content === undefined) return "what the file holds now";
  if (!assertion.encoding) return assertion.content.trimEnd();
  const bytes = contentOf(assertion);
  return `${plural(bytes.length, "byte")}, checksum ${checksum(bytes)}`;
}

function planGolden(
  stale: GoldenRecord,
  assertions: readonly GoldenRecord[],
  root: string,
): FilePlan {
  const { file, found, report, changes, placeholders } = stale;
  const twin = assertions.find(
    (assertion) => assertion.file !== file && foldCase(assertion.file) === foldCase(file),
  );
  if (twin) {
    throw new Error(
      `This golden and ${visibleLine(relative(root, twin.file))} differ only in case, so some disks would take them for one file. Rename one of them.`,
    );
  }
  const content = contentOf(stale);
  const other = assertions.find(
    (assertion) =>
      assertion !== stale &&
      (assertion.content === undefined || !contentOf(assertion).equals(content)),
  );
  if (other) {
    const remedy =
      "Give each value a golden of its own, with the setting `name` or a `dir` for each project, or ignore() what varies.";
    throw new Error(
      conflictMessage("golden", [stale.test, shown(stale)], [other.test, shown(other)], remedy),
    );
  }
  return {
    file,
    proposals: [
      {
        action: found === checksum(undefined) ? "create" : "replace",
        file,
        report,
        changes,
        placeholders,
        taskIds: tasksOf(assertions),
      },
    ],
    preview: () =>
      Promise.resolve(
        stale.encoding
          ? undefined
          : [Buffer.from(readBytes(file) ?? []).toString(), content.toString()],
      ),
    apply() {
      if (checksum(readBytes(file)) !== found) {
        throw new Error(
          "This golden changed while the tests ran, so it was left as it is now. Run the command again.",
        );
      }
      const target = realPath(file);
      refuseDependency(target, root);
      writeAtomically(target, content, false);
      return undefined;
    },
  };
}

/** Adds a write to the plan for each stale golden, or the reason why it gets none. */
export function planGoldens(assertions: readonly GoldenRecord[], root: string, plan: Plan): void {
  if (!assertions.some(isStale)) return;
  const sorted = assertions.toSorted((a, b) => ascending(a.file, b.file));
  const realPathOf = realPathFinder();
  // Through a link, two names may be one file.
  for (const group of groupBy(sorted, ({ file }) => foldCase(realPathOf(file))).values()) {
    const stale = group.find(({ content }) => content !== undefined);
    if (!stale) continue;
    try {
      plan.files.push(planGolden(stale, group, root));
    } catch (error) {
      plan.problems.push(problemOf(stale.file, error, tasksOf(group)));
    }
  }
}
