// Draws coloured terminal output as SVG, for the pictures in the manual.

interface Style {
  color?: string;
  background?: string;
  isBold?: boolean;
  isDim?: boolean;
  isInverse?: boolean;
}

const PAPER = "#1b1f27";
const INK = "#e2e6ee";
/** The eight ANSI colours, from black to white. */
const COLORS = [PAPER, "#ff7b72", "#6fdd8b", "#e3c565", "#79b8ff", "#d2a8ff", "#66d4e0", INK];
const CELL = { width: 8.4, height: 20 };
const MARGIN = 16;

/** What an ANSI code changes. An unknown code is an error, so that no picture silently loses a colour. */
function styleChange(code: number): Style {
  if (code === 1) return { isBold: true };
  if (code === 2) return { isDim: true };
  if (code === 22) return { isBold: false, isDim: false };
  if (code === 7 || code === 27) return { isInverse: code === 7 };
  if (code >= 30 && code <= 39) return { color: COLORS[code - 30] };
  if (code >= 40 && code <= 49) return { background: COLORS[code - 40] };
  if (code === 90) return { color: "#8b949e" };
  throw new Error(`The picture cannot show the ANSI code ${code}`);
}

/** Cuts output into pieces of one style, each with its place on the screen. */
function piecesOf(output: string) {
  const pieces: { text: string; row: number; column: number; style: Style }[] = [];
  let style: Style = {};
  output.split(/\r?\n/).forEach((line, row) => {
    let column = 0;
    // eslint-disable-next-line no-control-regex -- An ANSI code starts with the escape character.
    line.split(/\x1b\[(\d+)m/).forEach((text, i) => {
      if (i % 2 === 1) style = text === "0" ? {} : { ...style, ...styleChange(Number(text)) };
      else if (text) {
        pieces.push({ text, row, column, style });
        column += text.length;
      }
    });
  });
  return pieces;
}

const escaped = (text: string) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
const pixels = (columns: number) => Math.round(columns * CELL.width * 10) / 10;

/** Each piece has its own position and length, so the columns line up in any monospaced font. */
export function terminalPicture(output: string): string {
  const pieces = piecesOf(output);
  const columns = Math.max(...pieces.map(({ column, text }) => column + text.length));
  const width = Math.ceil(pixels(columns)) + 2 * MARGIN;
  const height = (pieces.at(-1).row + 1) * CELL.height + 2 * MARGIN;
  const shapes = pieces.flatMap(({ text, row, column, style }) => {
    const { color = INK, background, isBold, isDim, isInverse } = style;
    // A light colour would be unreadable on a coloured background.
    const [ink, paper] = isInverse ? [PAPER, color] : [background ? PAPER : color, background];
    const top = row * CELL.height;
    const look = `fill="${ink}"${isBold ? ' font-weight="bold"' : ""}${isDim ? ' opacity="0.65"' : ""}`;
    const box = `x="${pixels(column)}" y="${top}" width="${pixels(text.length)}" height="${CELL.height}"`;
    return [
      ...(paper ? [`<rect ${box} fill="${paper}"/>`] : []),
      // SVG collapses a run of spaces, so the words on each side of one are placed apart.
      ...Array.from(text.matchAll(/\S+(?: \S+)*/g), ({ 0: words, index }) => {
        const place = `x="${pixels(column + index)}" y="${top + 15}" textLength="${pixels(words.length)}"`;
        return `<text ${place} ${look}>${escaped(words)}</text>`;
      }),
    ];
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">`,
    `<rect width="${width}" height="${height}" rx="8" fill="${PAPER}"/>`,
    `<g transform="translate(${MARGIN} ${MARGIN})" font-family="Menlo, Consolas, 'DejaVu Sans Mono', monospace" font-size="14">`,
    ...shapes,
    "</g>",
    "</svg>\n",
  ].join("\n");
}
