// Follows docs/tutorial.md in a real terminal, block by block, and draws the manual's pictures from what it sees.
// `npm run pictures` draws them again.
import { stripVTControlCharacters } from "node:util";
import { expect, expectFile, raw } from "../../src/entries/index.js";
import { blocksOf } from "./doc-pages.js";
import { test, type Project } from "./project.js";
import { terminalPicture } from "./terminal-picture.js";
import { hasTerminal, inTerminal } from "./terminal.js";

/** Runs a command, presses one key at each question, and returns the output with its colours. */
async function runInTerminal(app: Project, command: string, exitCode: number, keys = "") {
  let output = "";
  await inTerminal(app, command.trim().replace(/^npx /, ""), async (terminal) => {
    for (const key of keys) {
      await terminal.waitFor("q quit");
      terminal.press(key);
    }
    expect(await terminal.exited, terminal.output).toBe(exitCode);
    output = terminal.raw.replaceAll("\r", "");
  });
  return output;
}

/** The lines of a diff that start with a sign, without it. */
const linesWith = (sign: string, diff: string) =>
  diff
    .split("\n")
    .flatMap((line) => (line.startsWith(sign) ? [line.slice(1)] : []))
    .join("\n");

/** From the first line that matches `first` to the next that matches `last`, in any of the outputs. */
function excerpt(outputs: string[], first: RegExp, last: RegExp) {
  const lines = outputs.join("\n").split("\n");
  const plain = lines.map((line) => stripVTControlCharacters(line));
  const start = plain.findIndex((line) => first.test(line));
  const end = plain.findIndex((line, i) => i > start && last.test(line));
  expect(Math.min(start, end), `${first} to ${last}`).not.toBe(-1);
  return lines.slice(start, end + 1).join("\n");
}

test.runIf(hasTerminal)("the tutorial goes as it says", async ({ project }) => {
  const app = project().remove("vitest.config.js");
  app.env = { NO_COLOR: undefined };
  const outputs: string[] = [];
  for (const { role, details, code, line } of blocksOf("docs/tutorial.md")) {
    const place = `docs/tutorial.md:${line}`;
    const [file] = details;
    if (role === "write") app.write({ [file]: code });
    else if (role === "edit") app.edit(file, linesWith("-", code), linesWith("+", code));
    else if (role === "holds") expect(app.read(file), place).toBe(code);
    else if (role === "passes") outputs.push(await runInTerminal(app, code, 0));
    else if (role === "fails") outputs.push(await runInTerminal(app, code, 1, details[1]));
    else if (role === "prints") {
      expect(stripVTControlCharacters(outputs.at(-1)), place).toContain(code);
    }
    // The project comes with the package installed. test/demo/installed.js tests a real installation.
    else expect(role, place).toBe("setup");
  }

  // The pictures hold a few words of Vitest's own, which another version may colour differently.
  if (process.env.TEST_VITEST_FROM) return;
  const pictures = {
    diff: excerpt(outputs, /FAIL .* 5 jam$/, /To accept got/),
    review: excerpt(outputs, /^\[1\/2\]/, /^> reject/),
  };
  for (const [name, output] of Object.entries(pictures)) {
    expectFile(raw(terminalPicture(output)), { file: `../../docs/images/${name}.svg` });
  }
});
