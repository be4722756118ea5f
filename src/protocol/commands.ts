// The commands that our messages name. `ng test` takes none of our flags, so under Angular's builder
// a message names the flag's variable instead.
import { isAngularRun } from "../platform/angular.js";

/** A command that runs the tests with this flag of ours. */
export function commandWith(
  flag: "update" | "clean" | "stabilize" | "review" | "accept",
  value?: string,
): string {
  if (!isAngularRun())
    return `vitest run ${flag === "update" ? "" : "-- "}--${flag}${value ? `=${value}` : ""}`;
  const [variable, command] = [
    `AUTOGOLD_${flag.toUpperCase()}=${value ?? 1}`,
    "ng test --no-watch",
  ];
  // This form works in PowerShell too, and leaves the variable off for the next command.
  return (globalThis.process as NodeJS.Process | undefined)?.platform === "win32"
    ? `cmd /c "set ${variable}&& ${command}"`
    : `${variable} ${command}`;
}

/** What a failure says of updating when the plugin is missing. */
export function addPluginHint(): string {
  const config = isAngularRun()
    ? 'a Vitest config, name that as "runnerConfig" in the options of the test target in angular.json'
    : "the Vitest config of this project";
  return [
    `To update it, add the plugin to ${config}, then run \`${commandWith("update")}\`:`,
    '  import { autogold } from "vitest-autogold/plugin";',
    "  export default defineConfig({ plugins: [autogold()] });",
  ].join("\n");
}
