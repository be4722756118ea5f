// Adds the plugin to the text of a Vitest config. Whether Vitest then has it is seen in the run that
// checks the migration, so this file may take any function around the config for a `defineConfig`.
import { Node, SyntaxKind, ts, type ObjectLiteralExpression } from "ts-morph";
import { applySplices, type Splice } from "../../syntax/splice.js";
import { dottedName } from "../../syntax/typescript.js";
import { addImport, moduleOrderFor } from "./imports.js";
import { addFirst, addLast, insertAt } from "./lists.js";
import { ModuleSyntax } from "./module-syntax.js";

const PLUGIN_MODULE = "vitest-autogold/plugin";

const callOf = (isBeside: boolean): string => `autogold(${isBeside ? "{ beside: true }" : ""})`;

/** The config for a project that has none. It is valid as JavaScript and as TypeScript. */
export function newConfig(file: string, isBeside: boolean): string {
  const imports = Object.entries({ "vitest/config": "defineConfig", [PLUGIN_MODULE]: "autogold" })
    .sort(([a], [b]) => moduleOrderFor(file)(a, b))
    .map(([module, name]) => `import { ${name} } from "${module}";\n`);
  return `${imports.join("")}
export default defineConfig({
  plugins: [${callOf(isBeside)}],
});
`;
}

/** The property of an object literal with this name, quoted or not. */
export const propertyOf = (object: ObjectLiteralExpression, name: string): Node | undefined =>
  object.getProperty(name) ?? object.getProperty(`"${name}"`) ?? object.getProperty(`'${name}'`);

const isFunction = (node: Node): boolean => ts.isFunctionLike(node.compilerNode);

/** What a function may return. */
function resultsOf(body: Node): (Node | undefined)[] {
  if (!Node.isBlock(body)) return [body];
  return body
    .getDescendantsOfKind(SyntaxKind.ReturnStatement)
    .filter((found) => found.getFirstAncestor(isFunction) === body.getParent())
    .map((found) => found.getExpression());
}

/**
 * The object literals that an expression may come to; `undefined` if it may come to something else.
 * For `defineConfig(({ mode }) => (mode === "ci" ? { … } : local))`, they are the literal and that of `local`.
 */
function literalsOf(node: Node | undefined, depth = 0): ObjectLiteralExpression[] | undefined {
  // The limit is for a constant that is defined by itself.
  if (!node || depth > 20) return undefined;
  if (Node.isObjectLiteralExpression(node)) return [node];
  const follow = (next: Node | undefined): ReturnType<typeof literalsOf> =>
    literalsOf(next, depth + 1);
  const followAll = (branches: (Node | undefined)[]): ReturnType<typeof literalsOf> => {
    const found = branches.map(follow);
    return found.every((one) => one !== undefined) ? [...new Set(found.flat())] : undefined;
  };
  if (Node.isConditionalExpression(node))
    return followAll([node.getWhenTrue(), node.getWhenFalse()]);
  if (Node.isArrowFunction(node) || Node.isFunctionExpression(node))
    return followAll(resultsOf(node.getBody()));
  // `mergeConfig` joins the plugins of its arguments, so any one of them will do.
  if (Node.isCallExpression(node)) return node.getArguments().map(follow).findLast(Boolean);
  if (Node.isIdentifier(node))
    return follow(node.getSourceFile().getVariableDeclaration(node.getText())?.getInitializer());
  const isWrapper =
    Node.isParenthesizedExpression(node) ||
    Node.isAsExpression(node) ||
    Node.isSatisfiesExpression(node) ||
    Node.isAwaitExpression(node);
  return isWrapper ? follow(node.getExpression()) : undefined;
}

/** `undefined` if a spread may bring other plugins that the edit cannot name, and so would replace. */
function pluginSplices(
  config: ObjectLiteralExpression,
  call: string,
  syntax: ModuleSyntax,
): Splice[] | undefined {
  const plugins = propertyOf(config, "plugins");
  const spreads = config.getProperties().filter(Node.isSpreadAssignment);
  if (spreads.some((spread) => spread.getStart() > (plugins?.getStart() ?? -1))) {
    const base = spreads[0].getExpression();
    if (plugins || spreads.length > 1 || !dottedName(base.compilerNode)) return undefined;
    const text = `plugins: [...(${base.getText()}.plugins ?? []), ${call}]`;
    return [addLast(text, config.compilerNode.properties, syntax)];
  }
  if (!plugins) return [addFirst(`plugins: [${call}]`, config.compilerNode.properties, syntax)];
  // Vite flattens the list and skips what is falsy, so any other value can become an item of a new one.
  if (Node.isShorthandPropertyAssignment(plugins))
    return [insertAt(plugins.getEnd(), `: [plugins, ${call}]`)];
  const value = Node.isPropertyAssignment(plugins) ? plugins.getInitializer() : undefined;
  if (Node.isArrayLiteralExpression(value))
    return [addLast(call, value.compilerNode.elements, syntax)];
  return value && [insertAt(value.getStart(), "["), insertAt(value.getEnd(), `, ${call}]`)];
}

function withNewPlugin(syntax: ModuleSyntax, isBeside: boolean): string | undefined {
  const exported = syntax.source.getExportAssignment((found) => !found.isExportEquals());
  const edits = literalsOf(exported?.getExpression())?.map((config) =>
    pluginSplices(config, callOf(isBeside), syntax),
  );
  if (!edits?.length || !edits.every((splices) => splices !== undefined)) return undefined;
  const isImported = syntax.bindingAt("autogold", 0)?.module === PLUGIN_MODULE;
  if (!isImported && syntax.mentionsOf("autogold").length > 0) return undefined;
  const imports = isImported ? [] : [addImport("autogold", PLUGIN_MODULE, syntax)];
  return applySplices(syntax.text, [...imports, ...edits.flat()]);
}

/** Sets `beside` in each `autogold(…)` that the config has. */
function withBeside(syntax: ModuleSyntax): string | undefined {
  const splices = syntax.source
    .getDescendantsOfKind(SyntaxKind.CallExpression)
    .filter((call) => call.getExpression().getText() === "autogold")
    .map((call): Splice | undefined => {
      const options = call.getArguments().at(0);
      if (!options) return insertAt(call.getEnd() - 1, "{ beside: true }");
      if (!Node.isObjectLiteralExpression(options)) return undefined;
      const old = propertyOf(options, "beside");
      return old
        ? { start: old.getStart(), end: old.getEnd(), text: "beside: true" }
        : addLast("beside: true", options.compilerNode.properties, syntax);
    });
  const isEditable = splices.length > 0 && splices.every((splice) => splice !== undefined);
  return isEditable ? applySplices(syntax.text, splices) : undefined;
}

/** The config's text with the plugin; `undefined` if that takes more than a plain edit. */
export function withPlugin(
  file: string,
  text: string,
  { isBeside = false, hasPlugin = false } = {},
): string | undefined {
  const syntax = new ModuleSyntax(file, text);
  return hasPlugin ? withBeside(syntax) : withNewPlugin(syntax, isBeside);
}
