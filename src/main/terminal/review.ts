// Asks at the terminal which changes to accept. Snapshots that have the same changes are one question.
import { emitKeypressEvents } from "node:readline";
import { plural } from "../../core/base/text.js";
import { describeChanges } from "../changes/describe-difference.js";
import { groupBySameChanges, groupChanges, type ChangedSnapshot } from "../changes/group.js";
import type { Proposal } from "../update/plan.js";
import { changeText, oddValueLine, type ListedSnapshot } from "./change-list.js";
import type { Terminal } from "./terminal.js";

/** Something to accept or reject. Without `changes`, it is always a question by itself. */
export interface ReviewItem extends ListedSnapshot {
  readonly action: Proposal["action"];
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

/** The items that one answer decides. */
type Question<T> = readonly (ChangedSnapshot & { readonly item: T })[];

const MAX_LISTED_CHANGES = 8;
const MAX_LISTED_PLACES = 4;

/**
 * The changes of a question, the ones that were not accepted before last. They are listed where the diff
 * alone would not tell: for a group, and for one snapshot that has more than was accepted before.
 */
function changeLines(
  question: Question<ReviewItem>,
  acceptedChanges: ReadonlySet<string>,
  { colors }: Terminal,
): string[] {
  const groups = groupChanges(question);
  const known = groups.filter(({ example }) => acceptedChanges.has(example.id));
  const fresh = groups.filter(({ example }) => !acceptedChanges.has(example.id));
  if (question.length === 1 && (known.length === 0 || fresh.length === 0)) return [];
  const shown = [...known, ...fresh].slice(-MAX_LISTED_CHANGES).map((group) => {
    const note = acceptedChanges.has(group.example.id) ? colors.dim("  (accepted before)") : "";
    return [`  ${changeText(group, colors)}${note}`, ...oddValueLine(group, colors)].join("\n    ");
  });
  const hidden = groups.length - shown.length;
  const count = plural(groups.length, "change");
  return [
    question.length > 1
      ? `Each of them has the same ${groups.length > 1 ? count : "change"}:`
      : `It has ${count}:`,
    ...(hidden > 0 ? [`  … ${plural(hidden, "more change")}`] : []),
    ...shown,
  ];
}

function questionText(
  question: Question<ReviewItem>,
  progress: string,
  acceptedChanges: ReadonlySet<string>,
  terminal: Terminal,
): string {
  const { bold, dim } = terminal.colors;
  const [{ item, place }, ...others] = question;
  const isGroup = others.length > 0;
  const unlisted = others.length - MAX_LISTED_PLACES;
  const alsoIn = [
    `This question is about ${plural(question.length, "place")}. The others are:`,
    ...others.slice(0, MAX_LISTED_PLACES).map((other) => `  ${other.place}`),
    ...(unlisted > 0 ? [`  … and ${plural(unlisted, "more", "more")}`] : []),
  ];
  const count = isGroup ? ` these ${question.length}` : "";
  const keys = [
    `${bold("a")} accept${count}`,
    `${bold("r")} reject${count}`,
    ...(isGroup ? [`${bold("s")} split`] : []),
    ...(item.isDoubtful ? [] : [`${bold("A")} accept all`]),
    `${bold("q")} quit`,
  ];
  return [
    `\n${bold(`[${progress}] ${place}`)} ${dim(item.title ?? TITLES[item.action])}`,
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
  const doubtful = described.filter(({ item }) => item.isDoubtful).map((only) => [only]);
  const usual = groupBySameChanges(described.filter(({ item }) => !item.isDoubtful));
  let questions: Question<T>[] = [...usual, ...doubtful];
  const acceptedChanges = new Set<string>();
  function accept(question: Question<T>): void {
    for (const { item } of question) accepted.add(item);
    for (const { id } of question[0].changes) acceptedChanges.add(id);
  }
  const keyboard = openKeyboard();
  try {
    for (let at = 0; at < questions.length;) {
      const question = questions[at];
      terminal.log(
        questionText(question, `${at + 1}/${questions.length}`, acceptedChanges, terminal),
      );
      let answer = await keyboard.next();
      while (answer === "split" && question.length === 1) answer = await keyboard.next();
      terminal.log(terminal.colors.dim(`> ${answer}`));
      if (answer === "split") {
        questions = questions.flatMap((one) =>
          one === question ? one.map((only) => [only]) : [one],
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
