import { tryParse } from '../plan/plan-variable.js';
import type { FieldPlan } from '../plan/plan.js';
import { hasOwnParser } from '../types/env-type.js';

/** One of these suits most types. */
const TEXTS = ['http://localhost', '0', 'localhost', '127.0.0.1', 'app@localhost', '1970-01-01'];

/**
 * Some value of a field's type, for one that has none. Under the CLI the app's import must run on,
 * also where it reads `config.url.host` with no variable set.
 */
export function placeholder(field: FieldPlan): unknown {
  if (field.kind !== 'variable') return field.kind === 'list' ? [] : undefined;
  const { type, defects } = field;
  if (defects.length > 0 || hasOwnParser(type)) return undefined;
  const empty = type.takes === 'sequence' ? '[]' : '{}';
  const texts = type.takes ? [empty, ...TEXTS] : TEXTS;
  return (type.choices ?? texts)
    .map((text) => tryParse(field, text))
    .find((value) => value !== undefined);
}
