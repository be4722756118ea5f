// Temporary projects that run in Chromium.
import { config, VITEST_VERSION, type Project } from "../e2e/project.js";
import { browserOption } from "./option.js";

const IS_OLD = VITEST_VERSION < 4;

export const PAGE_MODULE = IS_OLD ? "@vitest/browser/context" : "vitest/browser";

export const browser = (...names: string[]) => browserOption(names, IS_OLD);

export function inBrowser(app: Project, test = `{ browser: ${browser()} }`, plugins?: string) {
  const imports = IS_OLD ? "" : 'import { playwright } from "@vitest/browser-playwright";\n';
  return app
    .install(IS_OLD ? "@vitest/browser" : "@vitest/browser-playwright", "playwright")
    .write({ "vitest.config.js": imports + config(test, plugins) });
}
