import type { CheckResult } from '../load/check-config.js';
import { excerpt } from '../printable.js';
import { formatReport } from '../report/error.js';
import { textTable } from './table.js';

const COLOURS: Readonly<Record<string, number>> = {
  ok: 32,
  missing: 31,
  invalid: 31,
  assumed: 33,
  unchecked: 33,
};

export function formatCheck(
  { ok, issues, warnings, variables }: CheckResult,
  colour: boolean,
): string {
  const rows = variables.map(({ key, type, value, source, shadowed, status }) => [
    key,
    excerpt(type),
    excerpt(value ?? ''),
    source === 'unset' ? '' : originText(source, shadowed),
    status,
  ]);
  const paint = (cell: string, column: number): string =>
    colour && column === 4 && COLOURS[cell] ? `\x1b[${COLOURS[cell]}m${cell}\x1b[0m` : cell;
  return [
    textTable([['VARIABLE', 'TYPE', 'VALUE', 'ORIGIN', 'STATUS'], ...rows], paint),
    ...warnings.map((warning) => `Warning: ${warning}`),
    ok ? 'The configuration is valid.\n' : `${formatReport(issues, colour)}\n`,
  ].join('\n');
}

/** A default wins only over an empty value, whose author may have meant to clear it. */
function originText(source: string, [blank]: readonly string[]): string {
  return blank && /^(?:default|devDefault)$/.test(source) ? `${source}, over ${blank}` : source;
}
