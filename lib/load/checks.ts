import type { Reading } from '../record/reading.js';
import type { LoadRecord } from '../record/record.js';
import { Rejection, runValidateEnv } from '../types/rejection.js';
import { isVariableCell } from './cell.js';
import type { Draft } from './draft.js';
import { runValidator } from './validator.js';

/**
 * Runs the checks that see a whole instance, and tells whether it passes: the `validator` option,
 * then `validateEnv()` if nothing has failed. Either may quote any of the readings `quotes`.
 */
export function runChecks(
  draft: Draft,
  isWhole: boolean,
  quotes: readonly Reading[],
  { options: { validator }, failures, remarks }: LoadRecord,
): boolean {
  const { instance, plan, cells } = draft;
  const { path } = plan;
  const before = failures.length;

  try {
    for (const [field, messages] of validator ? runValidator(draft, validator) : []) {
      const cell = cells.find((one) => one.plan.field === field);
      const message = [...messages].join('; ');
      if (cell?.state === 'failed') continue;
      if (cell && isVariableCell(cell)) {
        cell.status = 'invalid';
        const error = new Rejection('is not valid', { code: 'rule', reason: message });
        failures.push({ kind: 'refused', reading: cell, error, quotes });
      } else {
        failures.push({ kind: 'check', path: field ? `${path}.${field}` : path, message, quotes });
      }
    }
  } catch (error) {
    if (isWhole) failures.push({ kind: 'threw', path, what: 'the validator', error });
  }
  if (!isWhole || failures.length > before) return false;
  if (typeof instance.validateEnv !== 'function') return true;

  try {
    const warn = (message: string): void =>
      void remarks.push({ path, message: String(message), quotes });
    runValidateEnv(instance, { warn });
    return true;
  } catch (error) {
    const { code, reason: message = 'validateEnv() returned false' } = (error as Rejection).details;
    failures.push(
      code === 'rule'
        ? { kind: 'check', path, message, quotes }
        : { kind: 'threw', path, what: 'validateEnv()', error },
    );
    return false;
  }
}
