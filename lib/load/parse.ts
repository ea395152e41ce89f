import { taint } from '../record/reading.js';
import { splitsCredential } from '../secrets/mask-text.js';
import type { CheckContext } from '../types/env-type.js';
import { Settler } from '../types/settle.js';
import type { VariableCell } from './cell.js';

/** The `warn` of a variable's own checks. */
export function remarkOn(cell: VariableCell): CheckContext['warn'] {
  return (message) => void (cell.remarks ??= []).push(String(message));
}

/** Parses a text, and keeps both it and its value in the cell. */
export function parseInto(cell: VariableCell, text: string, canWait: boolean): void {
  const { key, type, separator, options } = cell.plan;
  cell.text = text;
  // A separator may cut a password in two, as in `db=postgres://app:a,b@host`, and no mask would find
  // the pieces. So the value is a secret, unless it is a list of text, which is joined again to be masked.
  const isSplit = type.item && (type.kind === 'map' || type.item.kind !== 'text');
  if (isSplit && !/^\s*(?:\{|\[\s*")/.test(text) && splitsCredential(text, type.sep ?? separator)) {
    taint(cell);
  }
  cell.settler?.rewind();
  cell.value = type.parse(text, {
    key,
    separator,
    verbatim: options.verbatim,
    settle: (owner, part, work) =>
      (cell.settler ??= new Settler(canWait)).settle(owner, part, work),
    warn: remarkOn(cell),
  });
}
