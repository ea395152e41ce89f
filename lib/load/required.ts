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
      if (evaluator.ask(cell, 'required', required)) supply.failAsMissing(cell);
    } catch (error) {
      if (error !== UNCHECKED) throw error;
      cell.state = 'failed';
      uncheckReaders(cell, evaluator.watched);
    }
  }
}

/**
 * The default of `url` may have read `host` before `host` turned out to be required and missing. The
 * report is then to name only `host`, so what `url` made of it is taken back, and so on for its readers.
 */
function uncheckReaders(missing: Cell, cells: readonly Cell[]): void {
  // The condition of `host` may itself read a `url` that failed. Then `host` has no line, so `url` keeps its own.
  const spared = withAllItLacks(missing);
  const failed = new Set([missing]);
  for (const cause of failed) {
    for (const reader of cells) {
      if (spared.has(reader) || !reader.dependsOn?.includes(cause)) continue;
      reader.state = 'failed';
      reader.failure = reader.drafts = reader.value = undefined;
      if (isVariableCell(reader)) reader.source = undefined;
      failed.add(reader);
    }
  }
}
