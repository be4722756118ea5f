// Carries the option `snapshotSerializers` of a Vitest config over into a setup file:
//
//   test: { snapshotSerializers: ["ansi-serializer"] }  →  test: { setupFiles: ["./autogold.setup.ts"] }
//
// and that file imports each serializer, and calls `configure(serializer(ansiSerializer))`.
import { existsSync } from "node:fs";
import { posix } from "node:path";
import { Node, SyntaxKind, type PropertyAssignment } from "ts-morph";
import { freshName, quoted } from "../../core/base/text.js";
import { applySplices, type Splice } from "../../syntax/splice.js";
import { isTypeScript } from "../../syntax/typescript.js";
import type { SerializerOption } from "../run/snapshot-call.js";
import { propertyOf } from "./config-plugin.js";
import { addFirst, insertAt, removeItem } from "./lists.js";
import { ModuleSyntax } from "./module-syntax.js";

const EXTENSION = /\.[cm]?[jt]sx?$/;

/** The names that the option lists. That of `resolve(__dirname, "a.js")` is its last string. */
function entriesOf(property: PropertyAssignment): (string | undefined)[] {
  const list = property.getInitializerIfKind(SyntaxKind.ArrayLiteralExpression);
  return (list?.getElements() ?? []).map((element) =>
    [element, ...element.getDescendants()].findLast(Node.isStringLiteral)?.getLiteralValue(),
  );
}

/** The properties that list just these files. Two projects in one config may each have one. */
function propertiesOf({ files }: SerializerOption, syntax: ModuleSyntax): PropertyAssignment[] {
  const names = (entry: string | undefined, file: string): boolean =>
    entry !== undefined && file.includes(entry.replace(/^(?:\.\.?\/)+/, "").replace(EXTENSION, ""));
  return syntax.source.getDescendantsOfKind(SyntaxKind.PropertyAssignment).filter((property) => {
    if (!/^["']?snapshotSerializers["']?$/.test(property.getName())) return false;
    const entries = entriesOf(property);
    return entries.length === files.length && entries.every((entry, i) => names(entry, files[i]));
  });
}

/** `undefined` if a spread may bring other setup files, which the edit would replace or be replaced by. */
function splicesFor(
  property: PropertyAssignment,
  path: string,
  keepsOld: boolean,
  syntax: ModuleSyntax,
): Splice[] | undefined {
  const test = property.getParent();
  const setupFiles = propertyOf(test, "setupFiles");
  const spread = test.getProperties().findLast(Node.isSpreadAssignment);
  if (spread && spread.getStart() > (setupFiles?.getStart() ?? -1)) return undefined;
  if (!setupFiles) {
    const text = `setupFiles: [${path}]`;
    const gap = property.isFirstNodeOnLine() ? syntax.newLineAt(property.compilerNode) : " ";
    return keepsOld
      ? [insertAt(property.getEnd(), `,${gap}${text}`)]
      : [{ start: property.getStart(), end: property.getEnd(), text }];
  }
  const removal = keepsOld
    ? []
    : [removeItem(property.compilerNode, test.compilerNode.properties, syntax)];
  // Ours goes first, since Vitest adds the serializers of the option before those of setup files.
  if (Node.isShorthandPropertyAssignment(setupFiles))
    return [...removal, insertAt(setupFiles.getEnd(), `: [${path}, setupFiles].flat()`)];
  const value = Node.isPropertyAssignment(setupFiles) ? setupFiles.getInitializer() : undefined;
  if (Node.isArrayLiteralExpression(value))
    return [...removal, addFirst(path, value.compilerNode.elements, syntax)];
  const closing = Node.isStringLiteral(value) ? "]" : "].flat()";
  return (
    value && [
      ...removal,
      insertAt(value.getStart(), `[${path}, `),
      insertAt(value.getEnd(), closing),
    ]
  );
}

/** A name for the import of a module: `ansiSerializer` for "vitest-ansi-serializer", and `moneySerializer` for "./money.js". */
function importName(specifier: string, taken: readonly string[]): string {
  const words = (
    posix.basename(specifier.replace(EXTENSION, "")).match(/[A-Za-z][A-Za-z\d]*/g) ?? []
  )
    .map((word) => word.replace(/serializer$/i, ""))
    .filter((word) => !/^(?:vitest|jest|snapshot|index|)$/i.test(word));
  const stem = [...(words.length > 0 ? words : ["snapshot"]), "serializer"]
    .map((word, i) => (i > 0 ? word[0].toUpperCase() : word[0].toLowerCase()) + word.slice(1))
    .join("");
  return freshName(stem, (name) => taken.includes(name));
}

function setupText(specifiers: readonly string[], config: ModuleSyntax): string {
  const names: string[] = [];
  for (const specifier of specifiers) names.push(importName(specifier, names));
  const semicolon = config.source.getStatements().at(-1)?.getText().endsWith(";") ? ";" : "";
  const importOf = (what: string, from: string): string =>
    `import ${what} from ${quoted(from, config.quote)}${semicolon}`;
  // Ours goes where a sorted list has it: among the packages, and before the files.
  const at =
    specifiers.findLastIndex((from) => !from.startsWith(".") && from < "vitest-autogold") + 1;
  const lines = [
    ...specifiers
      .map((from, i) => importOf(names[i], from))
      .toSpliced(at, 0, importOf("{ configure, serializer }", "vitest-autogold")),
    "",
    `configure(${names.map((name) => `serializer(${name})`).join(", ")})${semicolon}`,
    "",
  ];
  return lines.join(config.lineEndingAt(0));
}

export interface SetupFileEdit {
  readonly configText: string;
  readonly setupFile: string;
  readonly setupText: string;
}

/**
 * @param keepsOld Some of Vitest's snapshots are left, and still need the option.
 * @returns `undefined` if the config does not write the option out plainly.
 */
export function withSetupFile(
  option: SerializerOption,
  configText: string,
  keepsOld: boolean,
): SetupFileEdit | undefined {
  const { configFile, root, files } = option;
  const syntax = new ModuleSyntax(configFile, configText);
  const properties = propertiesOf(option, syntax);
  if (properties.length === 0 || /\.c[jt]s$/.test(configFile)) return undefined;
  const entries = entriesOf(properties[0]) as string[];
  const isPackage = (i: number): boolean =>
    !/^[./]/.test(entries[i]) &&
    (files[i].includes("/node_modules/") || !EXTENSION.test(entries[i]));
  // TypeScript would refuse to import a module that has no types.
  const isTyped = files.every(
    (file) => isTypeScript(file) || existsSync(file.replace(/\.([cm]?)js$/, ".d.$1ts")),
  );
  const extension = posix.extname(configFile).replace(isTyped ? "" : "ts", isTyped ? "" : "js");
  const specifiers = files.map((file, i) => {
    if (isPackage(i)) return entries[i];
    const path = posix.relative(root, file).replace(/^(?!\.\.\/)/, "./");
    return isTypeScript(extension) ? path.replace(/\.([cm]?)ts$/, ".$1js") : path;
  });
  let name = `autogold.setup${extension}`;
  for (let n = 2; existsSync(`${root}/${name}`); n++) name = `autogold-${n}.setup${extension}`;
  const edits = properties.map((property) =>
    splicesFor(property, quoted(`./${name}`, syntax.quote), keepsOld, syntax),
  );
  if (!edits.every((splices) => splices !== undefined)) return undefined;
  return {
    configText: applySplices(configText, edits.flat()),
    setupFile: `${root}/${name}`,
    setupText: setupText(specifiers, syntax),
  };
}
