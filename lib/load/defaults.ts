import {
  copyWith,
  frozenCopy,
  isObject,
  isPlainObject,
  membersIn,
  ownValue,
  tagOf,
} from '../objects.js';
import { taint } from '../record/reading.js';
import { givesAway } from '../secrets/gives-away.js';
import type { EnvType } from '../types/env-type.js';
import { isSecret, Secret, unwrap } from '../types/secret.js';
import { readingsBehind, type VariableCell } from './cell.js';
import type { Evaluator } from './evaluator.js';
import { parseInto, type Parsing } from './parse.js';

/** The mask, as it is or as a URL has it. */
const MASKED = /(?:\[|%5B)(?:\*|%2A){5}(?:\]|%5D)/i;

interface Fallback {
  readonly given: unknown;
  readonly source: 'default' | 'devDefault';
  readonly isComputed: boolean;
}

/** Gives a variable its default, if it has one. */
export function takeDefault(
  cell: VariableCell,
  isDevelopment: boolean,
  evaluator: Evaluator,
  parsing: Parsing,
): void {
  const fallback = fallbackOf(cell, isDevelopment, evaluator);
  if (!fallback) return;
  const { plan } = cell;
  const { given, source, isComputed } = fallback;
  cell.source = source;
  if (isSecret(given)) taint(cell);
  if (isComputed) {
    cell.reads = readingsBehind(cell);
    if (givesAway(given, cell.reads, String(plan.options[source]))) taint(cell);
  }

  const inner = unwrap(given);
  if (typeof inner === 'string') return parseInto(cell, inner, parsing);
  // A number that was written out has been checked with the class, and a computed one not yet.
  const isNumber = plan.type.kind === 'number' && typeof inner === 'number';
  if (isComputed && isNumber && Math.abs(inner) !== Infinity) {
    parseInto(cell, plan.type.format(inner), parsing);
  }
  cell.value = keep(plan.type, given);
}

/** The first that gives anything of `devDefault`, `default` and the initializer. */
function fallbackOf(
  cell: VariableCell,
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

function initializer({ plan, initial }: VariableCell): Fallback | undefined {
  const { initialFrom, field } = plan;
  const given = initial === undefined && initialFrom ? ownValue(new initialFrom(), field) : initial;
  return given === undefined ? undefined : { given, source: 'default', isComputed: false };
}

function option(
  cell: VariableCell,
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
  const given = isComputed ? evaluator.ask(cell, source, compute) : written;
  return given === undefined ? undefined : { given, source, isComputed };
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
