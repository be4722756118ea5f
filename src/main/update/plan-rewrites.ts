// The last step of planning edits, for every command: where an expected value may have a type, the
// editor makes its new text compile.
import { messageOf } from "../../core/base/text.js";
import type { FittedSplice } from "../../syntax/types/fit-types.js";
import {
  mayHaveTypes,
  planRewrite,
  type EditedSource,
  type SourceEdit,
  type SourceHost,
} from "./plan-sources.js";
import type { FilePlan } from "./plan.js";

/** @param results One for each splice of each edit, in order. */
function withResults(edited: EditedSource, results: FittedSplice[]): EditedSource {
  let next = 0;
  const edits = edited.edits.map((edit): SourceEdit => {
    const own = results.slice(next, (next += edit.splices.length));
    const warnings = own.flatMap(({ warnings }) => warnings);
    return {
      ...edit,
      splices: edit.splices.map((splice, i) => ({ ...splice, text: own[i].text })),
      proposal: { ...edit.proposal, warnings },
    };
  });
  return { ...edited, edits };
}

/** The same edits, with the casts and the members of enums that their declared types ask for. */
async function fitToTypes(
  sources: readonly EditedSource[],
  host: SourceHost,
): Promise<EditedSource[]> {
  const typed = sources.filter(mayHaveTypes);
  if (typed.length === 0) return [...sources];
  const requests = typed.map(({ source, ran, edits }) => ({
    path: source.file,
    text: ran.text,
    splices: edits.flatMap(({ splices }) => splices),
  }));
  // The values are right without their types, so they are written whatever the checker does.
  const results = await host
    .editor()
    .fitTypes(requests)
    .catch((error: Error) => {
      const warning = `The type checker failed, so this may not compile: ${messageOf(error.cause)}`;
      return requests.map(({ splices }) =>
        splices.map(({ text }, i) => ({ text, warnings: i === 0 ? [warning] : [] })),
      );
    });
  const fitted = new Map(typed.map((edited, i) => [edited, withResults(edited, results[i])]));
  return sources.map((edited) => fitted.get(edited) ?? edited);
}

export async function planRewrites(
  sources: readonly EditedSource[],
  host: SourceHost,
): Promise<FilePlan[]> {
  return (await fitToTypes(sources, host)).map((edited) => planRewrite(edited, host));
}
