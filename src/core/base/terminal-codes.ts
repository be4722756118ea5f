// The codes in a command's output that a terminal obeys and does not show: colours, cursor moves and links.
// Node's `stripVTControlCharacters` is not in a page.

/** A colour or a cursor move, such as `ESC [31m`. */
export const CONTROL_SEQUENCE: string = String.raw`(?:\x1b\[|\x9b)[0-?]*[ -\/]*[@-~]`;
/** A link or a window's title. */
const COMMAND_STRING = String.raw`\x1b\][^\x07\x1b\n]*(?:\x07|\x1b\\)`;
const SHORT_ESCAPE = String.raw`\x1b[ -\/]*[0-~]`;

const EACH_CODE = new RegExp(`${CONTROL_SEQUENCE}|${COMMAND_STRING}|${SHORT_ESCAPE}`, "g");
const EACH_CONTROL_SEQUENCE = new RegExp(CONTROL_SEQUENCE, "g");

export const withoutCodes = (text: string): string => text.replace(EACH_CODE, "");

/**
 * The text at its own length, for a search by position, with its colours blanked out: `31m` is no
 * number, and no part of the word after it. A link stays, since its address may hold a token.
 */
export const withBlankCodes = (text: string): string =>
  text.replace(EACH_CONTROL_SEQUENCE, (code) => "\x1b".repeat(code.length));
