import { variablesOf, type FieldPlan } from '../plan/plan.js';
import type { VariableStatus } from '../record/reading.js';
import type { Failure, LoadRecord } from '../record/record.js';
import type { Resolver } from '../sources/resolver.js';
import {
  isVariableCell,
  newVariableCell,
  readingsBehind,
  type Cell,
  type VariableCell,
} from './cell.js';
import { runChecks } from './checks.js';
import type { Draft } from './draft.js';
import type { LoadOptions } from './options.js';

interface Finishing extends Pick<LoadOptions, 'validator'> {
  readonly record: LoadRecord;
  readonly resolver: Resolver;
  /** What a field that has failed holds, for code that must run on all the same. */
  readonly placeholder?: (field: FieldPlan) => unknown;
}

/**
 * Seals and checks an instance and those in it, and writes their cells into the record. The order is
 * that of the class, whatever the order of evaluation was. It tells whether all is well.
 */
export function finish(draft: Draft, finishing: Finishing): boolean {
  const { record, resolver, placeholder, validator } = finishing;
  const { cells, plan } = draft;
  const first = record.readings.length;
  // The report gives a cause before its effect: `MAIL_DRIVER`, and then the `SMTP_HOST` that it calls for.
  const ordered = plan.hasDerived ? cells.toSorted((a, b) => hasWhen(a) - hasWhen(b)) : cells;
  const late: Failure[] = [];
  let isWhole = true;
  ordered.forEach((cell) => {
    const reading = isVariableCell(cell) ? cell : cell.names;
    if (reading) {
      reading.status = statusOf(reading, resolver);
      record.readings.push(reading);
    }
    if (!isVariableCell(cell)) isWhole = finishGroups(cell, finishing) && isWhole;
    if (cell.state === 'done') return;
    isWhole = false;
    const failure = cell.failure ?? reading?.failure;
    if (failure) (isLeftToCondition(cell) ? late : record.failures).push(failure);
  });
  record.failures.push(...late);

  draft.seal(placeholder);
  if (isWhole) record.configs.push(draft.instance);
  if (!validator && !draft.instance.validateEnv) return isWhole;
  return runChecks(draft, isWhole, record.readings.slice(first), finishing);
}

function hasWhen({ plan }: Cell): 0 | 1 {
  return plan.kind === 'group' && plan.options.when ? 1 : 0;
}

/** Whether a variable is unset, and a function says if that will do. */
function isLeftToCondition(cell: Cell): boolean {
  return isVariableCell(cell) && !cell.source && typeof cell.plan.options.required === 'function';
}

function finishGroups(cell: Cell, finishing: Finishing): boolean {
  const { plan, state, value, drafts = [] } = cell;
  const { record } = finishing;
  if (plan.kind === 'list') record.lists.push(plan);
  if (plan.kind === 'group' && (value === undefined || state === 'failed')) {
    const status = state === 'done' ? 'skipped' : 'unchecked';
    for (const variable of variablesOf(plan)) {
      record.readings.push({ ...newVariableCell(variable, cell.draft), status });
    }
    const because = plan.options.when && !cell.answers?.when ? readingsBehind(cell) : undefined;
    if (state === 'done') record.off.push({ plan, because });
  }
  return !drafts.map((draft) => finish(draft, finishing)).includes(false);
}

function statusOf(cell: VariableCell, resolver: Resolver): VariableStatus {
  const { state, failure, source, variable } = cell;
  if (state === 'done') return source ? 'ok' : 'unset';
  if (failure?.kind === 'missing' || failure?.kind === 'circle') return 'missing';
  if (failure?.kind === 'refused' || variable.defects.length > 0) return 'invalid';
  return resolver.isAssumed(variable) ? 'assumed' : 'unchecked';
}
