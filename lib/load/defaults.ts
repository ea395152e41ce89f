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
import { parseInto } from './parse.js';

type DefaultOption = 'default' | 'devDefault';

/** The mask, as it is or as a URL has it. */
const MASKED = /(?:\[|%5B)(?:\*|%2A){5}(?:\]|%5D)/i;

/** Gives a variable the first that it has of `devDefault`, `default` and its initializer. */
export function takeDefault(cell: VariableCell, isDev: boolean, evaluator: Evaluator): void {
  const { plan } = cell;
  // `null` is a default like any other, so `??` will not do.
  let given = isDev ? fromOption(cell, 'devDefault', evaluator) : undefined;
  const source = given === undefined ? 'default' : 'devDefault';
  if (given === undefined && plan.takesInitial) given = fromInitializer(cell);
  if (given === undefined) given = fromOption(cell, 'default', evaluator);
  if (given === undefined) given = fromInitializer(cell);
  if (given === undefined) return;

  const isComputed = cell.answers?.[source] !== undefined;
  cell.source = source;
  if (isSecret(given)) taint(cell);
  if (isComputed) {
    cell.reads = readingsBehind(cell);
    if (givesAway(given, cell.reads, String(plan.options[source]))) taint(cell);
  }

  const inner = unwrap(given);
  if (typeof inner === 'string') return parseInto(cell, inner, evaluator.canWait);
  // A number that was written out has been checked with the class, and a computed one not yet.
  const isNumber = plan.type.kind === 'number' && typeof inner === 'number';
  if (isComputed && isNumber && Math.abs(inner) !== Infinity) {
    parseInto(cell, plan.type.format(inner), evaluator.canWait);
  }
  cell.value = keep(plan.type, given);
}

function fromInitializer({ plan: { initialFrom, field }, initial }: VariableCell): unknown {
  return initial === undefined && initialFrom ? ownValue(new initialFrom(), field) : initial;
}

function fromOption(cell: VariableCell, name: DefaultOption, evaluator: Evaluator): unknown {
  const written = cell.plan.options[name];
  if (!cell.plan.computes || typeof written !== 'function') return written;
  return evaluator.ask(cell, name, (config) => refuseMask(written(config)));
}

function refuseMask(answer: unknown): unknown {
  const texts = membersIn(answer).filter((part) => !isObject(part) || tagOf(part) === 'URL');
  if (!texts.some((text) => MASKED.test(String(text)))) return answer;
  throw new Error('a Secret was put into text as its mask; call its reveal()');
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
