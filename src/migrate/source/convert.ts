// Converts one module in three passes over its text: the assertions, with a blank for each inline value;
// the values, each laid out for the place where its blank ended up; and the imports that fell out of use.
import { addTo } from "../../core/base/collect.js";
import { freshName } from "../../core/base/text.js";
import { contextAt, freshText, placeOfNode } from "../../syntax/context.js";
import { applySplices } from "../../syntax/splice.js";
import { ts } from "../../syntax/typescript.js";
import { assertionSplices, exportsUsedBy } from "./assertion-splices.js";
import { asyncSplices } from "./awaiting.js";
import type { Conversion } from "./conversion.js";
import { planImports, type ExportUse } from "./imports.js";
import { ModuleSyntax } from "./module-syntax.js";
import { serializerSplices, type SerializerCallEdit } from "./serializer-calls.js";
import { withoutUnused } from "./unused.js";

const blankFor = (index: number): string => `autogold$blank$${index}`;

/** Prints each value in the place of its blank, as an update would. */
function fill(conversions: readonly Conversion[], callee: string, syntax: ModuleSyntax): string {
  const splices = conversions.flatMap(({ want }, i) =>
    syntax.mentionsOf(blankFor(i)).flatMap((blank) => {
      if (!want) return [];
      const start = syntax.startOf(blank);
      const context = contextAt(syntax, start, callee.split("."), want.root);
      return {
        start,
        end: blank.end,
        text: freshText(want.tree, placeOfNode(blank, context), context),
      };
    }),
  );
  return applySplices(syntax.text, splices);
}

/** Names new variables. Each name is new to the file, and to the other new variables of its block. */
function variableNamer(syntax: ModuleSyntax): (place: ts.Node) => (stem: string) => string {
  const made = new Map<ts.Node | undefined, string[]>();
  return (place) => (stem) => {
    const block = syntax.ancestorsOf(place).find(ts.isBlock);
    const isTaken = (name: string): boolean =>
      syntax.mentionsOf(name).length > 0 || made.get(block)?.includes(name) === true;
    const name = freshName(stem, isTaken);
    addTo(made, block, name);
    return name;
  };
}

/** @returns The new text, and the name that our `expect` has in it. */
export function convert(
  conversions: readonly Conversion[],
  syntax: ModuleSyntax,
  serializerCalls: readonly SerializerCallEdit[] = [],
): { text: string; callee: string } {
  const uses = [
    ...conversions.flatMap((one) =>
      exportsUsedBy(one).map((name) => ({ name, at: one.parts.got.pos })),
    ),
    ...serializerCalls.flatMap(({ call }): ExportUse[] => [
      { name: "configure", at: call.arguments.pos },
      { name: "serializer", at: call.arguments.pos },
    ]),
  ];
  const assertions = conversions.map(({ parts }) => parts);
  const { names, splices } = planImports(uses, assertions, syntax);
  const namerAt = variableNamer(syntax);
  const parsed = (text: string): ModuleSyntax => new ModuleSyntax(syntax.file.fileName, text);
  const withBlanks = applySplices(syntax.text, [
    ...splices,
    ...asyncSplices(conversions, syntax),
    ...serializerCalls.flatMap((edit) =>
      serializerSplices(edit, names, namerAt(edit.call), syntax),
    ),
    ...conversions.flatMap((one, i) =>
      assertionSplices({
        ...one,
        syntax,
        names,
        blank: blankFor(i),
        freshName: namerAt(one.parts.call),
      }),
    ),
  ]);
  const filled = fill(conversions, names.expect, parsed(withBlanks));
  return { text: withoutUnused(syntax, parsed(filled)), callee: names.expect };
}
