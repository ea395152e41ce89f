import type { VariablePlan } from '../plan/plan.js';
import { taint } from '../record/reading.js';
import type { Remark } from '../record/record.js';
import { splitsCredential } from '../secrets/mask-text.js';
import type { TypeContext } from '../types/env-type.js';
import type { Cell } from './cell.js';
import { Settler, settleNow } from './settle.js';

/** What a type and a check may use of the load that runs them. */
export interface Lent {
  readonly canWait: boolean;
  readonly remarks: Remark[];
}

export function contextOf(cell: Cell<VariablePlan>, lent: Lent): Required<TypeContext> {
  const { key, separator, options } = cell.plan;
  return {
    key,
    separator,
    verbatim: options.verbatim === true,
    settle: lent.canWait
      ? (owner, text, work) => (cell.settler ??= new Settler()).settle(owner, text, work)
      : settleNow,
    warn(message) {
      lent.remarks.push({ about: cell.reading, message: String(message), quotes: [cell.reading] });
    },
  };
}

/** Parses a text, and keeps both it and its value in the reading. */
export function parseInto(cell: Cell<VariablePlan>, text: string, lent: Lent): void {
  const { reading } = cell;
  const { type, separator } = cell.plan;
  reading.text = text;
  // A list of text is joined again to be masked. The pieces of a password in a map cannot be.
  if (
    type.item &&
    (type.kind === 'map' || type.item.kind !== 'text') &&
    !/^\s*(?:\{|\[\s*")/.test(text) &&
    splitsCredential(text, type.sep ?? separator)
  ) {
    taint(reading);
  }
  reading.value = type.parse(text, contextOf(cell, lent));
}
