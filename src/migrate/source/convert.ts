// Rewrites old assertions as blank new ones, which an update then fills.
import { quoted } from "../../base/text.js";
import { isTypeScript, ts, unwrap } from "../../update/source/typescript.js";
import { planImports, type Export } from "./imports.js";
import type { Form } from "./old-sites.js";
import { applySplices, type Splice } from "../../update/splice.js";
import type { Syntax } from "./syntax.js";

/** What one old assertion becomes. */
export interface Conversion {
  readonly form: Form;
  readonly target: "inline" | "golden" | "raw";
  /** Its hint names its golden. Otherwise a hint is kept as a comment. */
  readonly isNamed?: boolean;
  readonly ext?: string;
}

const NEEDS: Record<Conversion["target"], Export[]> = {
  inline: ["expect"],
  golden: ["expectFile"],
  raw: ["expectFile", "raw"],
};

/** The text before and after `got` that turns a promise into what it settles with. */
function settling({ got, promise }: Form, syntax: Syntax): [string, string] {
  if (!promise) return ["", ""];
  const isTight = ts.isLeftHandSideExpression(got) && !(ts.isNewExpression(got) && !got.arguments);
  const [open, close] = isTight && !ts.isFunctionExpression(got) ? ["", ""] : ["(", ")"];
  if (promise === "resolves") return [`await ${open}`, close];
  const call = ts.isFunctionLike(unwrap(got)) ? "()" : "";
  const error = isTypeScript(syntax.file.fileName) ? "error: unknown" : "error";
  // With a plain catch, a promise that resolved with the same value would pass.
  const outcome = `.then(() => ${quoted("did not reject", syntax.quote)}, (${error}) => error)`;
  return [`await ${open}`, close + call + outcome];
}

function settingsOf({ form, isNamed, ext }: Conversion, syntax: Syntax): string {
  const name = isNamed && form.hint && syntax.textOf(form.hint);
  const settings = [
    name && (name === "name" ? name : `name: ${name}`),
    ext && `ext: ${quoted(ext, syntax.quote)}`,
  ].filter(Boolean);
  return settings.length > 0 ? `, { ${settings.join(", ")} }` : "";
}

/** The comments in the text that goes, and a hint that has no other place. */
function savedComments({ form, isNamed }: Conversion, syntax: Syntax): string[] {
  const { whole, subject, hint } = form;
  const comments = [
    ...syntax.commentsIn(whole, syntax.startOf(whole), subject.arguments.pos),
    ...syntax.commentsIn(whole, subject.end, whole.end),
  ];
  if (!hint || isNamed) return comments;
  const words = ts.isStringLiteralLike(hint) ? hint.text : syntax.textOf(hint);
  // Quoting escapes line breaks, and the words that tools search comments for.
  return [...comments, `// ${quoted(words).slice(1, -1)}`.trimEnd()];
}

function splicesOf(
  conversion: Conversion,
  names: Record<Export, string>,
  syntax: Syntax,
): Splice[] {
  const { form, target } = conversion;
  const { whole, subject, got } = form;
  const start = syntax.startOf(whole);
  const newLine = syntax.lineEndingAt(start) + syntax.marginAt(start);
  const comments = savedComments(conversion, syntax)
    .map((comment) => comment + newLine)
    .join("");
  const callee = target === "inline" ? `${names.expect}().equal(` : `${names.expectFile}(`;
  // Anywhere else, a line break before the call could end a `return`.
  const isStatement = ts.isExpressionStatement(syntax.parentOf(whole));
  const [before, after] = settling(form, syntax);
  const [open, close] = target === "raw" ? [`${names.raw}(`, ")"] : ["", ""];
  // `got` is edited around, never copied, since it may hold other assertions.
  return [
    {
      start,
      end: subject.arguments.pos,
      text: isStatement ? comments + callee : callee + comments,
    },
    { start: syntax.startOf(got), end: syntax.startOf(got), text: open + before },
    { start: got.end, end: got.end, text: after + close + settingsOf(conversion, syntax) },
    { start: subject.end, end: whole.end, text: "" },
  ];
}

/** The file's text with these assertions converted, and its imports made to fit. */
export function convert(conversions: readonly Conversion[], syntax: Syntax): string {
  if (conversions.length === 0) return syntax.text;
  const needed = [...new Set(conversions.flatMap(({ target }) => NEEDS[target]))].sort();
  const forms = conversions.map(({ form }) => form);
  const { names, splices } = planImports(needed, forms, syntax);
  return applySplices(syntax.text, [
    ...splices,
    ...conversions.flatMap((conversion) => splicesOf(conversion, names, syntax)),
  ]);
}
