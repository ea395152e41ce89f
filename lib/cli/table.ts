import { printable } from '../printable.js';

export type Row = readonly string[];

const GAP = '  ';
const NARROWEST = 11;

/** Columns for a terminal, with long cells wrapped to fit `width`. `paint` may colour a cell. */
export function textTable(
  rows: readonly Row[],
  width = Infinity,
  paint = (cell: string, _column: number): string => cell,
): string {
  const cells = rows.map((row) => row.map(printable));
  const widths = widthsOf(cells);
  for (let excess = widthOf(cells) - width; excess > 0; excess--) {
    // The names in the first column are the last to be broken.
    const widest = Math.max(...widths.slice(1));
    const column = widest > NARROWEST ? widths.indexOf(widest, 1) : 0;
    if (widths[column]! > NARROWEST) widths[column]!--;
  }
  const line = (row: Row): string =>
    row
      .map((cell, column) => paint(cell, column) + ' '.repeat(widths[column]! - cell.length))
      .join(GAP);
  const lines = cells.flatMap((row) => wrap(row, widths));
  return lines.map((row) => `${line(row).trimEnd()}\n`).join('');
}

/** The width of a table with nothing wrapped. */
export function widthOf(rows: readonly Row[]): number {
  return widthsOf(rows).reduce((sum, width) => sum + GAP.length + width);
}

/** A row as one or more lines. A cell breaks after a space or a comma if it can, and never inside an emoji. */
function wrap(row: Row, widths: readonly number[]): Row[] {
  if (row.every((cell, column) => cell.length <= widths[column]!)) return [row];
  const heads = row.map((cell, column) => {
    const most = cell.slice(0, widths[column]);
    return most === cell ? cell : (/^.+[ ,]|^.*[^\ud800-\udbff]/.exec(most)?.[0] ?? most);
  });
  const tails = row.map((cell, column) => cell.slice(heads[column]!.length));
  return [heads, ...wrap(tails, widths)];
}

/** A Markdown table, of cells that `markdownText` or `markdownCode` made. */
export function markdownTable([header = [], ...rows]: readonly Row[], isAligned: boolean): string {
  const all = [header, header.map(() => '---'), ...rows];
  const widths = isAligned ? widthsOf(all) : header.map(() => 0);
  const line = (row: Row, index: number): string =>
    row.map((cell, column) => cell.padEnd(widths[column]!, index === 1 ? '-' : ' ')).join(' | ');
  return all.map((row, index) => `| ${line(row, index)} |\n`).join('');
}

/** Text that stays text in a cell: no markup, no HTML, no second line. */
export function markdownText(text: string): string {
  return printable(text.replace(/\s+/g, ' ').trim())
    .replace(/[\\|*`[\]~]|(?<![a-z\d])_|_(?![a-z\d])/gi, '\\$&')
    .replaceAll('&', '&amp;')
    .replaceAll('<', '&lt;')
    .replaceAll('>', '&gt;');
}

/** Code in a cell. What a code span cannot hold for certain is written as escaped text. */
export function markdownCode(text: string): string {
  const line = printable(text);
  return /[`<]|\\\|/.test(line) ? markdownText(line) : `\`${line.replaceAll('|', '\\|')}\``;
}

function widthsOf(rows: readonly Row[]): number[] {
  return (rows[0] ?? []).map((_, column) =>
    rows.reduce((width, row) => Math.max(width, row[column]!.length), 0),
  );
}
