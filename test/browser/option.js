import { execSync } from "node:child_process";

const findChromium = () =>
  process.env.TEST_CHROMIUM ??
  execSync("command -v chromium || command -v chromium-browser", { encoding: "utf8" }).trim();

/**
 * The source of Vitest's `browser` option, with an instance of each name.
 *
 * @param isOld For Vitest 3.2, which has Playwright's provider built in.
 */
export function browserOption(names = [], isOld = false) {
  const launchOptions = {
    executablePath: findChromium(),
    args: ["--disable-background-networking", "--disable-component-update"],
  };
  const instances = (names.length > 0 ? names : [undefined]).map((name) => ({
    browser: "chromium",
    name,
    ...(isOld && { launch: launchOptions }),
  }));
  return `{
    enabled: true, headless: true, screenshotFailures: false,
    provider: ${isOld ? '"playwright"' : `playwright(${JSON.stringify({ launchOptions })})`},
    instances: ${JSON.stringify(instances)},
  }`;
}
