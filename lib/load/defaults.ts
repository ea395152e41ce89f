import {
  copyWith,
  frozenCopy,
  isObject,
  isPlainObject,
  membersIn,
  ownValue,
  tagOf,
} from '../objects.js';
import type { VariablePlan } from '../plan/plan.js';
import { readingsOf, taint, type Reading } from '../record/reading.js';
import { givesAway } from '../secrets/gives-away.js';
import type { EnvType } from '../types/env-type.js';
import { isSecret, Secret, unwrap } from '../types/secret.js';
import type { Cell, Fallback } from './cell.js';
import type { Evaluator } from './evaluator.js';
import { parseInto, type Lent } from './parse.js';

/** The mask, as it is or as a URL has it. */
const MASKED = /(?:\[|%5B)(?:\*|%2A){5}(?:\]|%5D)/i;

/** Gives a variable its default, if it has one. */
export function takeDefault(
  cell: Cell<VariablePlan>,
  isDevelopment: boolean,
  evaluator: Evaluator,
  lent: Lent,
): void {
  const fallback = (cell.fallback ??= fallbackOf(cell, isDevelopment, evaluator));
  if (!fallback) return;
  const { reading, plan } = cell;
  const { given, source, isComputed } = fallback;
  reading.source = source;
  if (isSecret(given)) taint(reading);
  if (isComputed) {
    reading.reads = readingsIn(cell.reads);
    if (givesAway(given, reading.reads, String(plan.options[source]))) taint(reading);
  }

  const inner = unwrap(given);
  if (typeof inner === 'string') return parseInto(cell, inner, lent);
  // A number that was written out has been checked with the class, and a computed one not yet.
  const isNumber = plan.type.kind === 'number' && typeof inner === 'number';
  if (isComputed && isNumber && Math.abs(inner) !== Infinity) {
    parseInto(cell, plan.type.format(inner), lent);
  }
  reading.value = keep(plan.type, given);
}

/** The first that gives anything of `devDefault`, `default` and the initializer. */
function fallbackOf(
  cell: Cell<VariablePlan>,
  isDevelopment: boolean,
  evaluator: Evaluator,
): Fallback | undefined {
  return (
    (isDevelopment ? option(cell, 'devDefault', evaluator) : undefined) ??
    (cell.plan.takesInitial ? initializer(cell) : undefined) ??
    option(cell, 'default', evaluator) ??
    initializer(cell)
  );
}

function initializer({ plan, reading }: Cell<VariablePlan>): Fallback | undefined {
  const { initial } = reading;
  const { initialFrom, field } = plan;
  const given = initial === undefined && initialFrom ? ownValue(new initialFrom(), field) : initial;
  return given === undefined ? undefined : { given, source: 'default', isComputed: false };
}

function option(
  cell: Cell<VariablePlan>,
  source: Fallback['source'],
  evaluator: Evaluator,
): Fallback | undefined {
  const { options, computes } = cell.plan;
  const written = options[source];
  const isComputed = computes && typeof written === 'function';
  const compute = (config: object): unknown => {
    const answer = (written as (config: object) => unknown)(config);
    const texts = membersIn(answer).filter((part) => !isObject(part) || tagOf(part) === 'URL');
    if (!texts.some((text) => MASKED.test(String(text)))) return answer;
    throw new Error('a Secret was put into text as its mask; call its reveal()');
  };
  const given = isComputed ? evaluator.ask(cell, 'its default', compute) : written;
  return given === undefined ? undefined : { given, source, isComputed };
}

/** The variables among some cells. Of a group that a test has replaced, any may have been read. */
export function readingsIn(cells: readonly Cell[]): Reading[] {
  return cells.flatMap(
    ({ reading, drafts, value }) => reading ?? (drafts.length > 0 ? [] : readingsOf(value)),
  );
}

/** A value from the user's code, as a config holds it: a copy, so that no two loads share it. */
export function keep(type: EnvType<unknown>, value: unknown): unknown {
  if (value === undefined || value === null) return value;
  if (type.secret) return new Secret(keep({ ...type, secret: false }, unwrap(value)));
  if (!isObject(value)) return value;
  const { item } = type;
  if (item && hasSecrets(item) && (Array.isArray(value) || isPlainObject(value))) {
    return Object.freeze(copyWith(value, (member) => keep(item, member)));
  }
  // A parser of the user's may give objects that are told apart by identity.
  const isTheirs = type.open && !type.fromJson && !type.fromSchema && isPlainObject(value);
  return isTheirs ? value : frozenCopy(value);
}

function hasSecrets({ secret, item }: EnvType<unknown>): boolean {
  return secret === true || (item !== undefined && hasSecrets(item));
}
