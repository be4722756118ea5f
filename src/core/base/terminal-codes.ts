// The codes in a command's output that a terminal obeys and does not show: colours, cursor moves and links.
// Node's `stripVTControlCharacters` is not in a page.

/** ECMA-48's three forms: a control sequence such as `ESC [31m`, a command string such as a link, and a short escape. */
export const TERMINAL_CODE: string = String.raw`(?:(?:\x1b\[|\x9b)[0-?]*[ -\/]*[@-~]|\x1b\][^\x07\x1b\n]*(?:\x07|\x1b\\)|\x1b[ -\/]*[0-~])`;

const EACH_CODE = new RegExp(TERMINAL_CODE, "g");

export const withoutCodes = (text: string): string => text.replace(EACH_CODE, "");

/**
 * The text with its codes blanked out, at the same length, for a search by position. The `31m` of a
 * colour is no number, and is no part of the word after it. A link's address stays, since it may hold a token.
 */
export const withBlankCodes = (text: string): string =>
  text.replace(EACH_CODE, (code) => (code[1] === "]" ? code : "\x1b".repeat(code.length)));
