import { taint } from '../record/reading.js';
import type { Remark } from '../record/record.js';
import { splitsCredential } from '../secrets/mask-text.js';
import type { TypeContext } from '../types/env-type.js';
import type { VariableCell } from './cell.js';
import { Settler, settleNow } from './settle.js';

/** What a type and a check may use of the load that runs them. */
export interface Parsing {
  readonly canWait: boolean;
  readonly remarks: Remark[];
}

export function contextOf(cell: VariableCell, parsing: Parsing): Required<TypeContext> {
  const { key, separator, options } = cell.plan;
  return {
    key,
    separator,
    verbatim: options.verbatim === true,
    settle: parsing.canWait
      ? (owner, text, work) => (cell.settler ??= new Settler()).settle(owner, text, work)
      : settleNow,
    warn(message) {
      parsing.remarks.push({ about: cell, message: String(message), quotes: [cell] });
    },
  };
}

/** Parses a text, and keeps both it and its value in the cell. */
export function parseInto(cell: VariableCell, text: string, parsing: Parsing): void {
  const { type, separator } = cell.plan;
  cell.text = text;
  // A separator may cut a password in two, as in `db=postgres://app:a,b@host`, and no mask would find
  // the pieces. So the value is a secret, unless it is a list of text, which is joined again to be masked.
  if (
    type.item &&
    (type.kind === 'map' || type.item.kind !== 'text') &&
    !/^\s*(?:\{|\[\s*")/.test(text) &&
    splitsCredential(text, type.sep ?? separator)
  ) {
    taint(cell);
  }
  cell.value = type.parse(text, contextOf(cell, parsing));
}
