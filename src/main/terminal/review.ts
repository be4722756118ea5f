import { emitKeypressEvents } from "node:readline";
import type { Proposal } from "../update/plan.js";
import type { Terminal } from "./terminal.js";

type Answer = "accept" | "reject" | "accept all" | "quit" | "interrupt";

const KEYS: Record<string, Answer | undefined> = {
  a: "accept",
  y: "accept",
  r: "reject",
  n: "reject",
  A: "accept all",
  q: "quit",
  "\x03": "interrupt",
  "\x04": "quit",
};

const TITLES: Record<Proposal["action"], string> = {
  rewrite: "inline value",
  create: "new golden",
  replace: "golden",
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

/** Asks about each proposal. Quitting, by Ctrl-C too, keeps the answers given so far. */
export async function review(
  proposals: readonly Proposal[],
  terminal: Terminal,
): Promise<{ accepted: Set<Proposal>; wasInterrupted: boolean }> {
  const accepted = new Set<Proposal>();
  if (proposals.length === 0) return { accepted, wasInterrupted: false };
  const { bold, dim } = terminal.colors;
  const keyboard = openKeyboard();
  try {
    for (const [i, proposal] of proposals.entries()) {
      terminal.log(
        `\n${bold(`[${i + 1}/${proposals.length}] ${terminal.place(proposal)}`)} ${dim(TITLES[proposal.action])}`,
      );
      if (proposal.report) terminal.log(proposal.report);
      terminal.log(
        `${bold("a")} accept   ${bold("r")} reject   ${bold("A")} accept all   ${bold("q")} quit`,
      );
      const answer = await keyboard.next();
      terminal.log(dim(`> ${answer}`));
      if (answer === "accept") accepted.add(proposal);
      if (answer === "accept all") for (const rest of proposals.slice(i)) accepted.add(rest);
      if (answer !== "accept" && answer !== "reject")
        return { accepted, wasInterrupted: answer === "interrupt" };
    }
    return { accepted, wasInterrupted: false };
  } finally {
    keyboard.close();
  }
}
