import type { VariablePlan } from '../plan/plan.js';
import { UNCHECKED } from '../types/rejection.js';
import type { Cell } from './cell.js';
import type { Evaluator } from './evaluator.js';
import type { FromSources } from './from-sources.js';

/**
 * Asks each `required` function whose variable is unset. The value is `undefined` either way, so
 * this comes after all values, and two variables may each be required without the other.
 */
export function askRequired(evaluator: Evaluator, supply: FromSources): void {
  const derived = evaluator.watched.flatMap(({ cells }) => cells);
  for (const cell of derived) {
    const { plan, reading, state } = cell;
    const { required } = plan.options as VariablePlan['options'];
    if (typeof required !== 'function' || state !== 'done' || reading?.source) continue;
    try {
      if (evaluator.ask(cell, 'its condition', required)) supply.demand(cell as Cell<VariablePlan>);
    } catch (error) {
      if (error !== UNCHECKED) throw error;
      cell.state = 'failed';
      // Its own cause keeps its line, though that may have read it.
      const causes = new Set([cell]);
      for (const { blocker } of causes) if (blocker) causes.add(blocker);
      uncheckReaders(cell, derived, causes);
    }
  }
}

/** What was made of a variable that has turned out to be missing adds no second line. */
function uncheckReaders(failed: Cell, cells: readonly Cell[], seen: Set<Cell>): void {
  for (const reader of cells) {
    if (seen.has(reader) || !reader.reads.includes(failed)) continue;
    Object.assign(reader, { state: 'failed', failure: undefined, blocker: failed, drafts: [] });
    if (reader.reading) Object.assign(reader.reading, { source: undefined, value: undefined });
    uncheckReaders(reader, cells, seen.add(reader));
  }
}
