import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import tseslint from "typescript-eslint";
import { vitestInternals } from "./eslint-vitest-internals.js";

/** The folders of src/ that each folder may import. See docs/architecture.md. */
const ANYWHERE = ["platform", "vitest-adapter", "core"];
const MAY_IMPORT = {
  platform: [],
  "vitest-adapter": ["platform"],
  core: ["platform", "vitest-adapter"],
  protocol: ["platform", "core"],
  syntax: ["platform", "core", "protocol"],
  worker: [...ANYWHERE, "protocol"],
  main: [...ANYWHERE, "protocol", "syntax"],
  migrate: [...ANYWHERE, "protocol", "syntax", "worker", "main"],
  fix: [...ANYWHERE, "protocol", "syntax", "worker", "main"],
  diff: [...ANYWHERE, "protocol", "syntax", "main"],
  cli: [...ANYWHERE, "protocol", "main", "migrate", "fix", "diff"],
  entries: [...ANYWHERE, "worker", "main", "cli"],
};

/** The parts of core/, in order. Each may import only those before it. */
const CORE_PARTS = ["base", "value", "format", "compare", "codegen"];

/** The packages that only some folders may import. */
const ONLY_IN = {
  "^node:": ["platform", "vitest-adapter", "syntax", "main", "migrate", "fix", "diff", "cli"],
  "^ts-morph$": ["syntax", "migrate", "fix"],
  "^vitest(/|$)": ["vitest-adapter", "worker", "main", "migrate", "fix", "cli"],
};

const anyFolderOf = (names) => `^(\\.\\./)+(${names.join("|")})/`;

function forbiddenImports(folder) {
  const allowed = MAY_IMPORT[folder];
  const others = Object.keys(MAY_IMPORT).filter((name) => ![folder, ...allowed].includes(name));
  return [
    {
      regex: anyFolderOf(others),
      message: `${folder}/ may import only: ${allowed.join(", ") || "itself"}.`,
    },
    ...Object.entries(ONLY_IN)
      .filter(([, folders]) => !folders.includes(folder))
      .map(([regex, folders]) => ({
        regex,
        message: `Only ${folders.join(", ")} may import this.`,
      })),
  ];
}

const restrictImports = (folder, patterns) => ({
  files: [`src/${folder}/**`],
  rules: { "@typescript-eslint/no-restricted-imports": ["error", { patterns }] },
});

const importRules = [
  ...Object.keys(MAY_IMPORT).map((folder) => restrictImports(folder, forbiddenImports(folder))),
  ...CORE_PARTS.slice(0, -1).map((part, i) =>
    restrictImports(`core/${part}`, [
      ...forbiddenImports("core"),
      {
        regex: anyFolderOf(CORE_PARTS.slice(i + 1)),
        message: `The parts of core/ import in one direction: ${CORE_PARTS.join(" < ")}.`,
      },
    ]),
  ),
];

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
    files: ["src/**"],
    ignores: ["src/vitest-adapter/**"],
    plugins: { own: { rules: { "vitest-internals": vitestInternals } } },
    rules: { "own/vitest-internals": "error" },
  },
  {
    files: ["test/**"],
    languageOptions: {
      globals: { console: false, document: false, performance: false, process: false, URL: false },
    },
    // Tests build odd values on purpose.
    rules: { "no-sparse-arrays": "off", "no-unused-private-class-members": "off" },
  },
  // These store values of many of Node's and the DOM's classes, and each is run.
  { files: ["test/frozen/*/**"], rules: { "no-undef": "off" } },
);
