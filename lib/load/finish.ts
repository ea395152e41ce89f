import { variablesOf, type FieldPlan, type VariablePlan } from '../plan/plan.js';
import { newReading, type VariableStatus } from '../record/reading.js';
import type { LoadRecord } from '../record/record.js';
import type { Cell } from './cell.js';
import { runChecks } from './checks.js';
import { readingsIn } from './defaults.js';
import type { Draft } from './draft.js';
import type { LoadOptions } from './options.js';

export interface Finishing extends Pick<LoadOptions, 'validator'> {
  readonly record: LoadRecord;
  isAssumed(variable: VariablePlan): boolean;
  /** What a field that has failed holds, for code that must run on all the same. */
  readonly placeholder?: (field: FieldPlan) => unknown;
}

/**
 * Seals and checks an instance and those in it, and writes their cells into the record. The order is
 * that of the class, whatever the order of evaluation was. It tells whether all is well.
 */
export function finish(draft: Draft, finishing: Finishing): boolean {
  const { record, placeholder, validator } = finishing;
  const { cells, plan } = draft;
  const first = record.readings.length;
  // What a condition has called for comes after what the condition read.
  const ordered = plan.hasDerived ? cells.toSorted((a, b) => isGated(a) - isGated(b)) : cells;
  const late: Cell[] = [];
  let isWhole = true;
  ordered.forEach((cell) => {
    const { reading, state, failure } = cell;
    if (reading) {
      reading.status = statusOf(cell, finishing);
      record.readings.push(reading);
    } else isWhole = finishGroups(cell, finishing) && isWhole;
    if (state === 'done') return;
    isWhole = false;
    const isCalledFor =
      !reading?.source && typeof reading?.variable.options.required === 'function';
    if (isCalledFor) late.push(cell);
    else if (failure) record.failures.push(failure);
  });
  for (const { failure } of late) if (failure) record.failures.push(failure);

  draft.seal(placeholder);
  if (isWhole) record.configs.push(draft.instance);
  if (!validator && !draft.instance.validateEnv) return isWhole;
  return runChecks(draft, isWhole, record.readings.slice(first), finishing);
}

function isGated({ plan }: Cell): number {
  return plan.kind === 'group' && plan.options.when ? 1 : 0;
}

function finishGroups(cell: Cell, finishing: Finishing): boolean {
  const { plan, state, value, drafts } = cell;
  const { record } = finishing;
  if (plan.kind === 'list') record.lists.push(plan);
  if (plan.kind === 'group' && (value === undefined || state === 'failed')) {
    const status = state === 'done' ? 'skipped' : 'unchecked';
    for (const variable of variablesOf(plan)) {
      record.readings.push({ ...newReading(variable), status });
    }
    const because = cell.isUnwanted ? readingsIn(cell.reads) : undefined;
    if (state === 'done') record.off.push({ plan, because });
  }
  return !drafts.map((draft) => finish(draft, finishing)).includes(false);
}

function statusOf({ state, failure, reading }: Cell, { isAssumed }: Finishing): VariableStatus {
  const { source, variable } = reading!;
  if (state === 'done') return source ? 'ok' : 'unset';
  if (failure?.kind === 'missing' || failure?.kind === 'circle') return 'missing';
  if (failure?.kind === 'refused' || variable.defects.length > 0) return 'invalid';
  return isAssumed(variable) ? 'assumed' : 'unchecked';
}
