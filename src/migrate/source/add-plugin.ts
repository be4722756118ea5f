// Adds the plugin to a Vitest config that is written out plainly.
import { ts, unwrap } from "../../syntax/typescript.js";
import { applySplices, type Splice } from "../../syntax/splice.js";
import { addImport } from "./imports.js";
import { ModuleSyntax } from "./module-syntax.js";

const WRAPPER = /^(?:defineConfig|defineProject|defineVitestConfig|mergeConfig)$/;

/** The object literal that an expression comes to, if that can be told from the text alone. */
function configObject(
  expression: ts.Node | undefined,
  syntax: ModuleSyntax,
): ts.ObjectLiteralExpression | undefined {
  if (expression && ts.isBlock(expression)) {
    const last = expression.statements.at(-1);
    const isOnly =
      expression.statements.filter((one) => /\breturn\b/.test(syntax.textOf(one))).length === 1;
    return isOnly && last && ts.isReturnStatement(last)
      ? configObject(last.expression, syntax)
      : undefined;
  }
  const node = expression && unwrap(expression as ts.Expression);
  if (!node || ts.isObjectLiteralExpression(node)) return node;
  if (ts.isArrowFunction(node)) return configObject(node.body, syntax);
  if (ts.isCallExpression(node))
    return WRAPPER.test(syntax.textOf(node.expression))
      ? configObject(
          node.arguments.findLast((arg) => arg.kind !== ts.SyntaxKind.FalseKeyword),
          syntax,
        )
      : undefined;
  const mentions = ts.isIdentifier(node) ? syntax.mentionsOf(node.text) : [];
  const declaration = mentions.length === 2 && syntax.parentOf(mentions[0]);
  return declaration && ts.isVariableDeclaration(declaration)
    ? configObject(declaration.initializer, syntax)
    : undefined;
}

/** Puts an item at one end of a list, in the list's own layout. */
function insertItem(
  item: string,
  list: ts.Node,
  items: ts.NodeArray<ts.Node>,
  end: "first" | "last",
  syntax: ModuleSyntax,
): Splice {
  const neighbour = items.at(end === "first" ? 0 : -1);
  if (!neighbour)
    return { start: items.pos, end: items.pos, text: end === "first" ? ` ${item} ` : item };
  const start = syntax.startOf(neighbour);
  const isSpread =
    syntax.lineOf(start) > syntax.lineOf(syntax.startOf(list)) &&
    syntax.lineBefore(start).trim() === "";
  const gap = isSpread ? syntax.lineEndingAt(start) + syntax.marginAt(start) : " ";
  return end === "first"
    ? { start: items.pos, end: items.pos, text: `${gap}${item},` }
    : { start: neighbour.end, end: neighbour.end, text: `,${gap}${item}` };
}

/** The config's text with the plugin; `undefined` unless that is a plain edit. */
export function withPlugin(file: string, text: string): string | undefined {
  const syntax = new ModuleSyntax(file, text);
  const exported = syntax.file.statements.find(ts.isExportAssignment);
  const config = exported && !exported.isExportEquals && configObject(exported.expression, syntax);
  if (
    !config ||
    syntax.mentionsOf("autogold").length > 0 ||
    config.properties.some(ts.isSpreadAssignment)
  )
    return undefined;
  const plugins = config.properties.find(
    ({ name }) => name && /^["']?plugins["']?$/.test(syntax.textOf(name)),
  );
  const list = plugins && ts.isPropertyAssignment(plugins) && unwrap(plugins.initializer);
  const splice = !plugins
    ? insertItem("plugins: [autogold()]", config, config.properties, "first", syntax)
    : list &&
      ts.isArrayLiteralExpression(list) &&
      insertItem("autogold()", list, list.elements, "last", syntax);
  return splice
    ? applySplices(text, [addImport("autogold", "vitest-autogold/plugin", syntax), splice])
    : undefined;
}
