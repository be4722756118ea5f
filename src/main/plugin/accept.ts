// `--accept`: a review whose answers are given as the ids of changes. It also decides what `fix --yes` covers.
import { plural } from "../../core/base/text.js";
import { describeChanges } from "../../core/compare/changes/describe-difference.js";
import type { ChangeDescription } from "../../core/compare/changes/description.js";
import { groupChanges, namedChanges, type ChangeGroup } from "../../core/compare/changes/group.js";
import { NEW_SNAPSHOTS } from "../../protocol/flags.js";
import { listGroups, type Wording } from "../terminal/change-list.js";
import type { PlacedSnapshot } from "../terminal/group-lines.js";
import type { Summary } from "../terminal/summary.js";
import type { Terminal } from "../terminal/terminal.js";
import type { Proposal } from "../update/plan.js";

export interface GivenAnswers {
  readonly ids: readonly string[];
  /** All that is not doubtful is accepted too. */
  readonly coversSafe: boolean;
}

/** What is to be written, and what the summary has to say of the rest. */
export interface Choice extends Pick<Summary, "wasInterrupted" | "leftLines" | "unknownIds"> {
  readonly accepted: ReadonlySet<Proposal>;
}

interface Offered extends PlacedSnapshot {
  readonly proposal: Proposal;
}

/** It keeps the id of a safe edit from naming a doubtful one that makes the same change. */
const DOUBTFUL = "This may hide a bug.";

/** It changes no value. */
const isTidying = ({ action }: Proposal): boolean =>
  action === "remove" || action === "move" || action === "rename";

/** A blank, a missing golden, or one that has only a new name. */
const isNew = ({ action, changes, from }: Proposal): boolean =>
  action === "create" || ((action === "rewrite" || from !== undefined) && changes === undefined);

function findNamed(
  offered: readonly Offered[],
  groups: readonly ChangeGroup[],
  ids: readonly string[],
): ReturnType<typeof namedChanges> {
  const found = namedChanges(groups, ids);
  if (found.unknown.length === 0) return found;
  // An edit that was listed as doubtful may be safe in this run, which has tried the edits behind it.
  const asDoubtful = groupChanges(offered.map((one) => ({ ...one, apart: DOUBTFUL })));
  const more = namedChanges(asDoubtful, found.unknown);
  return { named: new Set([...found.named, ...more.named]), unknown: more.unknown };
}

/** What is left, and has no change that an id could name. */
function unnamedLines(left: readonly Offered[], { snapshot = "snapshot" }: Wording): string[] {
  const line = (some: readonly Offered[], what: string, remedy: string): string[] =>
    some.length === 0
      ? []
      : [`  ${plural(some.length, what)}, such as ${some[0].place}: ${remedy}.`];
  const [fresh, tidying, others]: Offered[][] = [[], [], []];
  for (const one of left.filter(({ changes }) => changes.length === 0))
    (isNew(one.proposal) ? fresh : isTidying(one.proposal) ? tidying : others).push(one);
  return [
    ...line(fresh, `new ${snapshot}`, `name "${NEW_SNAPSHOTS}" among the ids`),
    ...line(
      others,
      `unreadable or huge ${snapshot}`,
      "its changes have no id, so use a review or an update",
    ),
    ...line(tidying, "unused or misplaced golden", "that waits until nothing else is left"),
  ];
}

/** Accepts each proposal all of whose changes the answers cover. One id that names nothing stops all. */
export function acceptGiven(
  proposals: readonly Proposal[],
  { ids, coversSafe }: GivenAnswers,
  terminal: Terminal,
  wording: Wording = {},
): Choice {
  const offered = proposals.map((proposal): Offered => ({
    proposal,
    place: terminal.place(proposal),
    changes: describeChanges(proposal.changes),
    apart: proposal.isDoubtful ? DOUBTFUL : undefined,
  }));
  const groups = groupChanges(offered);
  const { named, unknown } = findNamed(
    offered,
    groups,
    ids.filter((id) => id !== NEW_SNAPSHOTS),
  );
  if (unknown.length > 0) named.clear();
  const isOpen = (change: ChangeDescription): boolean => !named.has(change);
  const isNamed = ({ proposal, changes }: Offered): boolean =>
    changes.length > 0
      ? !changes.some(isOpen)
      : isNew(proposal) && !proposal.isDoubtful && ids.includes(NEW_SNAPSHOTS);
  const isCovered = (one: Offered): boolean =>
    isNamed(one) || (coversSafe && !one.proposal.isDoubtful);
  const unanswered = offered.filter((one) => !isCovered(one));
  // An unused golden may be the past of a snapshot that is left.
  const isAllAnswered = unanswered.every(({ proposal }) => isTidying(proposal));
  const left = new Set(unknown.length > 0 ? offered : isAllAnswered ? [] : unanswered);

  const ofLeft = groups.filter(({ snapshots }) => snapshots.some((one) => left.has(one)));
  const [open, needed]: (typeof groups)[] = [[], []];
  for (const group of ofLeft) {
    const isStillOpen = group.places.some(
      ({ snapshot, change }) => left.has(snapshot) && isOpen(change),
    );
    (isStillOpen ? open : needed).push(group);
  }
  const again = `  They have changes that you named too, so name ${needed.map(({ id }) => id).join()} again.`;
  return {
    accepted: new Set(offered.filter((one) => !left.has(one)).map(({ proposal }) => proposal)),
    leftLines: [
      ...unnamedLines([...left], wording),
      ...(needed.length > 0 ? [again] : []),
      ...listGroups(open, terminal, wording),
    ],
    unknownIds: unknown,
  };
}
