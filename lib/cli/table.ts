import { printable } from '../printable.js';

export type Row = readonly string[];

/** Columns for a terminal. `paint` may colour a cell, after it has been measured. */
export function textTable(
  rows: readonly Row[],
  paint = (cell: string, _column: number): string => cell,
): string {
  const cells = rows.map((row) => row.map(printable));
  const widths = widthsOf(cells);
  const line = (row: Row): string =>
    row
      .map((cell, column) => paint(cell, column) + ' '.repeat(widths[column]! - cell.length))
      .join('  ');
  return cells.map((row) => `${line(row).trimEnd()}\n`).join('');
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
