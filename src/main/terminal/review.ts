// Asks at the terminal which changes to accept. Snapshots that have the same changes are one question.
import { emitKeypressEvents } from "node:readline";
import { plural } from "../../core/base/text.js";
import { describeChanges } from "../../core/compare/changes/describe-difference.js";
import { groupBySameChanges, type ChangeGroup } from "../../core/compare/changes/group.js";
import { isOnlyRenamed, type Proposal } from "../update/plan.js";
import { isToldByItsDiff, listForQuestion, type ListedSnapshot } from "./change-list.js";
import type { PlacedSnapshot } from "./group-lines.js";
import type { Terminal } from "./terminal.js";

/** Something to accept or reject. Without `changes`, it is always a question by itself. */
export interface ReviewItem extends ListedSnapshot {
  readonly action: Proposal["action"];
  readonly from?: string;
  /** What it is, in a few words. By default this follows from the action. */
  readonly title?: string;
  /** Its diff, safe for a terminal. */
  readonly report?: string;
  /** It may hide a bug. So it is asked about by itself, after all others, and "accept all" stops at it. */
  readonly isDoubtful?: boolean;
}

type Answer = "accept" | "reject" | "split" | "accept all" | "quit" | "interrupt";

const KEYS: Record<string, Answer | undefined> = {
  a: "accept",
  y: "accept",
  r: "reject",
  n: "reject",
  s: "split",
  A: "accept all",
  q: "quit",
  "\x03": "interrupt",
  "\x04": "quit",
};

const TITLES: Record<Proposal["action"], string> = {
  rewrite: "inline value",
  create: "new golden",
  replace: "changed golden",
  move: "move this golden next to its test",
  rename: "give this name the case of its title",
  remove: "remove this unused golden",
};

const titleOf = ({ action, from }: ReviewItem, { place }: Terminal): string =>
  from === undefined ? TITLES[action] : `renamed from ${place({ file: from })}`;

/** Reads single keys until `close` is called. Keys that are typed ahead wait their turn. */
function openKeyboard(): { next(): Promise<Answer>; close(): void } {
  const { stdin } = process;
  const typed: Answer[] = [];
  let wake = (): void => undefined;
  const push = (answer: Answer | undefined): void => {
    if (answer) typed.push(answer);
    wake();
  };
  const onKey = (text: string | undefined): void =>
    push(text && text.length === 1 ? KEYS[text] : undefined);
  const onEnd = (): void => push("quit");
  emitKeypressEvents(stdin);
  stdin.setRawMode(true).on("keypress", onKey).on("end", onEnd).resume();
  return {
    async next() {
      for (;;) {
        const answer = typed.shift();
        if (answer) return answer;
        await new Promise<void>((resolve) => (wake = resolve));
      }
    },
    close: () => void stdin.setRawMode(false).off("keypress", onKey).off("end", onEnd).pause(),
  };
}

/** The items that one answer decides, and the groups that their changes are in. */
interface Question<T> {
  readonly snapshots: readonly (PlacedSnapshot & { readonly item: T })[];
  readonly groups: readonly ChangeGroup<PlacedSnapshot>[];
}

const MAX_LISTED_PLACES = 4;

/**
 * The changes of a question are listed where the diff alone would not tell: for several snapshots, for
 * one with many changes, and for one that has more than was accepted before.
 */
function changeLines(
  { snapshots, groups }: Question<ReviewItem>,
  acceptedChanges: ReadonlySet<string>,
  terminal: Terminal,
): string[] {
  if (snapshots.every(({ item }) => isOnlyRenamed(item))) return ["No value has changed."];
  const known = groups.filter(({ id }) => acceptedChanges.has(id)).length;
  const isPartlyKnown = known > 0 && known < groups.length;
  if (!isPartlyKnown && isToldByItsDiff(snapshots)) return [];
  const count = plural(groups.length, "change");
  return [
    snapshots.length > 1
      ? `Each of them has the same ${groups.length > 1 ? count : "change"}:`
      : `It has ${count}:`,
    ...listForQuestion(groups, acceptedChanges, terminal),
  ];
}

function questionText(
  question: Question<ReviewItem>,
  progress: string,
  acceptedChanges: ReadonlySet<string>,
  terminal: Terminal,
): string {
  const { bold, dim } = terminal.colors;
  const [{ item, place }, ...others] = question.snapshots;
  const isGroup = others.length > 0;
  const unlisted = others.length - MAX_LISTED_PLACES;
  const alsoIn = [
    `This question is about ${plural(others.length + 1, "place")}. The others are:`,
    ...others.slice(0, MAX_LISTED_PLACES).map((other) => `  ${other.place}`),
    ...(unlisted > 0 ? [`  … and ${plural(unlisted, "more", "more")}`] : []),
  ];
  const count = isGroup ? ` these ${others.length + 1}` : "";
  const keys = [
    `${bold("a")} accept${count}`,
    `${bold("r")} reject${count}`,
    ...(isGroup ? [`${bold("s")} split`] : []),
    ...(item.isDoubtful ? [] : [`${bold("A")} accept all`]),
    `${bold("q")} quit`,
  ];
  return [
    `\n${bold(`[${progress}] ${place}`)} ${dim(item.title ?? titleOf(item, terminal))}`,
    ...(item.report ? [item.report] : []),
    ...(isGroup ? alsoIn : []),
    ...changeLines(question, acceptedChanges, terminal),
    keys.join("   "),
  ].join("\n");
}

/**
 * Asks about the items, the largest group first. Quitting, by Ctrl-C too, keeps the answers given so far.
 * It needs a terminal on stdin.
 */
export async function review<T extends ReviewItem>(
  items: readonly T[],
  terminal: Terminal,
): Promise<{ accepted: Set<T>; wasInterrupted: boolean }> {
  const accepted = new Set<T>();
  if (items.length === 0) return { accepted, wasInterrupted: false };
  const described = items.map((item) => ({
    item,
    place: terminal.place(item),
    changes: describeChanges(item.changes),
  }));
  const byItself = (one: Question<T>["snapshots"][number]): Question<T>[] =>
    groupBySameChanges([one]);
  const doubtful = described.filter(({ item }) => item.isDoubtful).flatMap(byItself);
  const others = described.filter(({ item }) => !item.isDoubtful && !isOnlyRenamed(item));
  const renamed = described.filter(({ item }) => isOnlyRenamed(item));
  let questions: Question<T>[] = [
    ...(renamed.length > 0 ? [{ snapshots: renamed, groups: [] }] : []),
    ...groupBySameChanges(others),
    ...doubtful,
  ];
  const acceptedChanges = new Set<string>();
  function accept(question: Question<T>): void {
    for (const { item } of question.snapshots) accepted.add(item);
    for (const { id } of question.groups) acceptedChanges.add(id);
  }
  const keyboard = openKeyboard();
  try {
    for (let at = 0; at < questions.length;) {
      const question = questions[at];
      terminal.log(
        questionText(question, `${at + 1}/${questions.length}`, acceptedChanges, terminal),
      );
      let answer = await keyboard.next();
      while (answer === "split" && question.snapshots.length === 1) answer = await keyboard.next();
      terminal.log(terminal.colors.dim(`> ${answer}`));
      if (answer === "split") {
        questions = questions.flatMap((one) =>
          one === question ? one.snapshots.flatMap(byItself) : [one],
        );
        continue;
      }
      if (answer === "quit" || answer === "interrupt")
        return { accepted, wasInterrupted: answer === "interrupt" };
      const next = Math.max(
        at + 1,
        answer === "accept all" ? questions.length - doubtful.length : 0,
      );
      if (answer !== "reject") questions.slice(at, next).forEach(accept);
      at = next;
    }
    return { accepted, wasInterrupted: false };
  } finally {
    keyboard.close();
  }
}
