import { variablesOf } from '../plan/plan.js';
import type { VariableStatus } from '../record/reading.js';
import type { Failure, LoadRecord } from '../record/record.js';
import {
  isVariableCell,
  newVariableCell,
  readingsBehind,
  type Cell,
  type VariableCell,
} from './cell.js';
import { runChecks } from './checks.js';
import type { Draft, Placeholder } from './draft.js';

/**
 * Seals and checks an instance and those in it, and writes their cells into the record. The order is
 * that of the class, whatever the order of evaluation was. It tells whether all is well.
 */
export function finish(draft: Draft, record: LoadRecord, placeholder?: Placeholder): boolean {
  const { cells, plan } = draft;
  const first = record.readings.length;
  // The report gives a cause before its effect: `MAIL_DRIVER`, and then the `SMTP_HOST` that it calls for.
  const ordered = plan.hasDerived ? cells.toSorted((a, b) => hasWhen(a) - hasWhen(b)) : cells;
  const late: Failure[] = [];
  let isWhole = true;
  ordered.forEach((cell) => {
    if (isVariableCell(cell)) noteVariable(cell, record);
    else {
      noteGroup(cell, record);
      cell.drafts?.forEach((inner) => (isWhole = finish(inner, record, placeholder) && isWhole));
    }
    if (cell.state === 'done') return;
    isWhole = false;
    const failure = cell.failure ?? cell.names?.failure;
    if (failure) (isLeftToCondition(cell) ? late : record.failures).push(failure);
  });
  record.failures.push(...late);

  draft.seal(placeholder);
  if (isWhole) record.configs.push(draft.instance);
  if (!record.options.validator && !draft.instance.validateEnv) return isWhole;
  return runChecks(draft, isWhole, record.readings.slice(first), record);
}

function hasWhen({ plan }: Cell): 0 | 1 {
  return plan.kind === 'group' && plan.options.when ? 1 : 0;
}

/** Whether a variable is unset, and a function says if that will do. */
function isLeftToCondition(cell: Cell): boolean {
  return isVariableCell(cell) && !cell.source && typeof cell.plan.options.required === 'function';
}

function noteVariable(cell: VariableCell, record: LoadRecord): void {
  if (cell.state === 'done') cell.status = cell.source ? 'ok' : 'unset';
  else cell.status = statusOfFailed(cell, record);
  record.readings.push(cell);
}

function noteGroup(cell: Cell, record: LoadRecord): void {
  const { plan, state, value, names } = cell;
  if (names) noteVariable(names, record);
  if (plan.kind === 'list') record.lists.push(plan);
  if (plan.kind === 'group' && (value === undefined || state === 'failed')) {
    const status = state === 'done' ? 'skipped' : 'unchecked';
    for (const variable of variablesOf(plan)) {
      record.readings.push({ ...newVariableCell(variable, cell.draft), status });
    }
    const because = plan.options.when && !cell.answers?.when ? readingsBehind(cell) : undefined;
    if (state === 'done') record.off.push({ plan, because });
  }
}

function statusOfFailed(
  { failure, variable }: VariableCell,
  { resolver }: LoadRecord,
): VariableStatus {
  if (failure?.kind === 'missing' || failure?.kind === 'circle') return 'missing';
  if (failure?.kind === 'refused' || variable.defects.length > 0) return 'invalid';
  return resolver.isAssumed(variable) ? 'assumed' : 'unchecked';
}
