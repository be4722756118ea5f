// What Vitest does not say of its projects in public.
import type { Vitest } from "vitest/node";

/**
 * Whether `--project` may have left a project out. It has not if the config defines all projects
 * in place and the filter names each of them, which is how `ng test` always starts Vitest.
 */
export function mayLeaveOutProjects({ config }: Vitest): boolean {
  const filter = config.project;
  if (filter.length === 0) return false;
  const defined = (config.projects ?? []) as readonly { test?: { name?: unknown } }[];
  const isNamed = ({ test }: (typeof defined)[number]): boolean =>
    typeof test?.name === "string" && filter.includes(test.name);
  return (
    defined.length === 0 || !defined.every(isNamed) || filter.some((name) => name.startsWith("!"))
  );
}
