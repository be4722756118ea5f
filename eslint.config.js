import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import tseslint from "typescript-eslint";

/** The folders of src/ that each folder may import. See docs/architecture.md. */
const BELOW_ALL = ["base", "host", "value"];
const MAY_IMPORT = {
  base: [],
  host: ["base"],
  value: ["base", "host"],
  record: BELOW_ALL,
  print: BELOW_ALL,
  compare: [...BELOW_ALL, "print"],
  generate: [...BELOW_ALL, "print", "compare"],
  catching: [...BELOW_ALL, "print"],
  assert: [...BELOW_ALL, "record", "print", "compare", "catching"],
  update: [...BELOW_ALL, "record", "print"],
  vitest: [...BELOW_ALL, "record", "catching", "update"],
  migrate: [...BELOW_ALL, "record", "print", "compare", "assert", "update", "vitest"],
  cli: ["base", "vitest", "migrate"],
  entries: ["host", "value", "compare", "generate", "assert", "vitest", "cli"],
};

/** The packages that only some folders may import. */
const ONLY_IN = {
  "^node:": ["host", "update", "vitest", "migrate", "cli"],
  "^ts-morph$": ["update"],
  "^vitest(/|$)": ["host", "assert", "vitest", "migrate", "cli"],
};

const importRules = Object.entries(MAY_IMPORT).map(([folder, allowed]) => {
  const others = Object.keys(MAY_IMPORT).filter((name) => ![folder, ...allowed].includes(name));
  const patterns = [
    {
      regex: `^(\\.\\./)+(${others.join("|")})/`,
      message: `${folder}/ may import only: ${allowed.join(", ") || "itself"}.`,
    },
    ...Object.entries(ONLY_IN)
      .filter(([, folders]) => !folders.includes(folder))
      .map(([regex, folders]) => ({
        regex,
        message: `Only ${folders.join(", ")} may import this.`,
      })),
  ];
  return {
    files: [`src/${folder}/**`],
    rules: { "@typescript-eslint/no-restricted-imports": ["error", { patterns }] },
  };
});

export default defineConfig(
  globalIgnores(["dist", "coverage"]),
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    files: ["src/**"],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      // Built-in methods are taken off their prototypes on purpose, to be called on any value.
      "@typescript-eslint/unbound-method": "off",
    },
  },
  importRules,
  {
    files: ["test/**"],
    languageOptions: {
      globals: { console: false, document: false, performance: false, process: false, URL: false },
    },
    // Tests build odd values on purpose.
    rules: { "no-sparse-arrays": "off", "no-unused-private-class-members": "off" },
  },
);
