import { UNCHECKED } from '../types/rejection.js';
import { isVariableCell, type Cell } from './cell.js';
import type { Evaluator } from './evaluator.js';
import type { FromSources } from './from-sources.js';

/**
 * Asks each `required` function whose variable is unset. The value is `undefined` either way, so
 * this comes after all values, and two variables may each be required without the other.
 */
export function askRequired(evaluator: Evaluator, supply: FromSources): void {
  const derived = evaluator.watched.flatMap(({ cells }) => cells);
  for (const cell of derived.filter(isVariableCell)) {
    const { required } = cell.plan.options;
    if (typeof required !== 'function' || cell.state !== 'done' || cell.source) continue;
    try {
      if (evaluator.ask(cell, 'its condition', required)) supply.demand(cell);
    } catch (error) {
      if (error !== UNCHECKED) throw error;
      cell.state = 'failed';
      // Its own cause keeps its line, though that may have read it.
      const causes = new Set<Cell>([cell]);
      for (const { blocker } of causes) if (blocker) causes.add(blocker);
      uncheckReaders(cell, derived, causes);
    }
  }
}

/** What was made of a variable that has turned out to be missing adds no second line. */
function uncheckReaders(failed: Cell, cells: readonly Cell[], seen: Set<Cell>): void {
  for (const reader of cells) {
    if (seen.has(reader) || !reader.dependsOn?.includes(failed)) continue;
    Object.assign(reader, { state: 'failed', failure: undefined, blocker: failed, drafts: [] });
    if (isVariableCell(reader)) Object.assign(reader, { source: undefined, value: undefined });
    uncheckReaders(reader, cells, seen.add(reader));
  }
}
