// Temporary projects that run in Chromium.
import { config, type Project } from "../e2e/project.js";
import { browserOption as browser } from "./option.js";

export { browser };

export function inBrowser(app: Project, test = `{ browser: ${browser()} }`, plugins?: string) {
  const imports = 'import { playwright } from "@vitest/browser-playwright";\n';
  return app
    .install("@vitest/browser-playwright", "playwright")
    .write({ "vitest.config.js": imports + config(test, plugins) });
}
