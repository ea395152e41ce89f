import type { CheckResult } from '../load/check-config.js';
import { excerpt } from '../printable.js';
import { formatReport, takesColour } from '../report/error.js';
import { textTable, widthOf } from './table.js';

const COLOURS: Readonly<Record<string, number>> = {
  ok: 32,
  missing: 31,
  invalid: 31,
  assumed: 33,
  unchecked: 33,
};

export function formatCheck(
  { ok, issues, warnings, variables }: CheckResult,
  terminal: { readonly isTTY?: boolean; readonly columns?: number },
): string {
  const colour = takesColour(terminal);
  const width = terminal.columns || Infinity;
  const rows = variables.map(({ key, type, value, source, shadowed, status }) => [
    key,
    excerpt(type),
    excerpt(value ?? ''),
    source === 'unset' ? '' : originText(source, shadowed),
    status,
  ]);
  const full = [['VARIABLE', 'TYPE', 'VALUE', 'ORIGIN', 'STATUS'], ...rows];
  // Where room is short the type goes first, as `docs` shows it too.
  const table = widthOf(full) > width ? full.map((row) => row.filter((_, at) => at !== 1)) : full;
  const paint = (cell: string, column: number): string => {
    const code = colour && column === table[0]!.length - 1 && COLOURS[cell];
    return code ? `\x1b[${code}m${cell}\x1b[0m` : cell;
  };
  return [
    textTable(table, width, paint),
    ...warnings.map((warning) => `Warning: ${warning}`),
    ok ? 'The configuration is valid.\n' : `${formatReport(issues, colour)}\n`,
  ].join('\n');
}

/** `PORT=` counts as unset, which its author may not expect. So the origin is `default, over .env:3`. */
function originText(source: string, [blank]: readonly string[]): string {
  return blank && /^(?:default|devDefault)$/.test(source) ? `${source}, over ${blank}` : source;
}
