// Compares values by their views. A view has the same path as its owner.
import { captureView } from "../value/capture.js";
import { cellTypeOf } from "../value/libraries.js";
import { viewOf, shownName, viewTree } from "../value/view.js";
import { isStandIn, View } from "../value/stand-in.js";
import { leaf, reportVerdict, tryPairing, type WalkContext } from "./context.js";
import { change, leaveBoth } from "./difference.js";
import { differsBy, UNEQUAL, type WalkOutcome } from "./outcome.js";

/** Whether the two are compared as views: one is stored so, a rule says so, or both are reactive cells. */
export function areViews(context: WalkContext, want: object, got: object): boolean {
  if (want instanceof View || got instanceof View) return true;
  const choice = context.rules?.has("choice") ? choiceFor(context, got) : undefined;
  if (choice ? choice === "fields" : !cellTypeOf(got) || !cellTypeOf(want)) return false;
  return [want, got].every((side) => viewOf(side, context.got.captureMode));
}

export const choiceFor = (
  { got: traversal }: WalkContext,
  got: object,
): "view" | "fields" | undefined => traversal.captureHooks?.choose?.(got, traversal);

export function compareViews(context: WalkContext, want: object, got: object): WalkOutcome {
  const [wantView, gotView] = [want, got].map((side) => viewOf(side, context.got.captureMode));
  if (!wantView || !gotView) return leaf(context, false);
  const isNameless = want instanceof View && want.name === undefined;
  const isAlike = isNameless || wantView.name === gotView.name;
  let outcome = UNEQUAL;
  if (isAlike) {
    context.want.push(want);
    context.got.push(got);
    outcome = context.compare(context, wantView.value, gotView.value);
    const name = want instanceof View ? want.name : shownName(wantView);
    outcome = leaveBoth(
      context,
      outcome.type === "difference" ? differsBy(viewTree(name, outcome.tree)) : outcome,
    );
  } else {
    reportVerdict(context, false);
  }
  if (outcome.type === "equal" || context.goal === "verdict") return outcome;
  // An update keeps a view a view, unless a rule asks for the fields.
  if (choiceFor(context, got) === "fields") return UNEQUAL;
  if (isAlike) return outcome;
  const sides = [
    captureView(want, wantView, context.want),
    captureView(got, gotView, context.got),
  ] as const;
  return differsBy(change(context.got.path, ...sides));
}

/** Reading a view runs the value's code, so only the first few differences are looked at. */
const MAX_LOOKS = 20;

/** Tells of two live values that differ in their fields, if their views do not. */
export function noteSameView(context: WalkContext, want: object, got: object): void {
  const { onSameView, counts } = context;
  if (!onSameView || counts.looks >= MAX_LOOKS || isStandIn(want) || choiceFor(context, got))
    return;
  const view = viewOf(got, context.got.captureMode);
  if (!view || !viewOf(want, context.got.captureMode)) return;
  counts.looks++;
  if (!tryPairing(context, (verdictOnly) => compareViews(verdictOnly, want, got).type === "equal"))
    return;
  counts.looks = MAX_LOOKS;
  onSameView(shownName(view), [...context.got.path]);
}
