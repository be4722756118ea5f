// Checks an object of settings from the user, so that a misspelt name or a wrong type is an error.
import { quoted } from "./text.js";

/** For each setting: what it takes, in words, and a check of that. */
export type SettingChecks<S> = {
  readonly [K in keyof S]-?: readonly [expected: string, check: (value: unknown) => boolean];
};

/** Checks each of the `given` settings and copies it into `settings`. */
export function addSettings<S>(
  settings: S,
  given: object,
  checks: SettingChecks<S>,
  caller: string,
): void {
  for (const [key, value] of Object.entries(given) as [string & keyof S, S[string & keyof S]][]) {
    if (!Object.hasOwn(checks, key)) {
      const known = Object.keys(checks);
      const remedy =
        known.length > 0
          ? `Its settings are: ${known.join(", ")}.`
          : "It takes rules only, such as ignore(…).";
      throw new TypeError(`${caller}() has no setting ${quoted(key)}. ${remedy}`);
    }
    if (value === undefined) continue;
    const [expected, check] = checks[key];
    if (!check(value))
      throw new TypeError(`The setting "${key}" of ${caller}() must be ${expected}.`);
    settings[key] = value;
  }
}
