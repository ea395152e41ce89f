import { UNCHECKED } from '../types/rejection.js';
import { isVariableCell, withAllItLacks, type Cell } from './cell.js';
import type { Evaluator } from './evaluator.js';
import type { FromSources } from './from-sources.js';

/**
 * Asks each `required` function whose variable is unset. The value is `undefined` either way, so
 * this comes after all values, and two variables may each be required without the other.
 */
export function askRequired(evaluator: Evaluator, supply: FromSources): void {
  for (const cell of evaluator.watched.filter(isVariableCell)) {
    const { required } = cell.plan.options;
    if (typeof required !== 'function' || cell.state !== 'done' || cell.source) continue;
    try {
      if (evaluator.ask(cell, 'required', required)) supply.demand(cell);
    } catch (error) {
      if (error !== UNCHECKED) throw error;
      cell.state = 'failed';
      // Say `url` threw on reading `host`, whose condition then lacks `url`. The line of `url` is
      // the only one, and must be kept.
      uncheckReaders(cell, evaluator.watched, withAllItLacks(cell));
    }
  }
}

/** A default that has read a variable before it turned out to be missing adds no second line. */
function uncheckReaders(failed: Cell, cells: readonly Cell[], spared: Set<Cell>): void {
  for (const reader of cells) {
    if (spared.has(reader) || !reader.dependsOn?.includes(failed)) continue;
    const nothing = { failure: undefined, drafts: undefined, source: undefined, value: undefined };
    Object.assign(reader, { state: 'failed', ...nothing });
    uncheckReaders(reader, cells, spared.add(reader));
  }
}
