import { unescape } from 'node:querystring';
import { frozenCopy, isObject, isPlainObject, ownValue } from '../objects.js';
import type { VariablePlan } from '../plan/plan.js';
import { MASK } from '../printable.js';
import { loadedOf, readingOf, readingsOf, type Reading } from '../record/reading.js';
import { maskText } from '../secrets/mask-text.js';
import { hiddenTextsOf } from '../secrets/secrets-of.js';
import { formatAnything } from '../types/custom.js';
import type { TypeContext } from '../types/env-type.js';
import { assertSynchronous } from '../types/rejection.js';
import { isSecret, Secret, unwrap } from '../types/secret.js';
import type { Draft } from './draft.js';
import { parseInto } from './parse.js';
import { withStandIn } from './stand-in.js';

export interface Default {
  readonly given: unknown;
  readonly source: 'default' | 'devDefault';
  /** `given` is a function of the config, which is yet to be asked. */
  readonly isPending: boolean;
  /** It was computed from a secret. */
  readonly secret?: boolean;
}

/** The default of a variable in a new instance, whose initializers have just run. */
export function defaultOf(
  variable: VariablePlan,
  instance: object,
  isDevelopment: boolean,
): Default {
  const { field, options, takesInitial, initialFrom, computes } = variable;
  if (!isDevelopment && takesInitial) {
    const own = ownValue(instance, field);
    const given = own === undefined && initialFrom ? ownValue(new initialFrom(), field) : own;
    if (given !== undefined) return { given, source: 'default', isPending: false };
  }
  const source = isDevelopment ? 'devDefault' : 'default';
  const given = options[source];
  return { given, source, isPending: computes && typeof given === 'function' };
}

/** Asks a computed default, and notes whether a secret went into the answer. */
export function compute({ given, source }: Default, draft: Draft): Default {
  const seen: Reading[] = [];
  const seeAll = (): void => {
    draft.finishAll();
    for (const reading of readingsOf(draft.instance)) seen.push(reading);
  };
  const read = (config: object, field: string): unknown => {
    const value = draft.read(config, field);
    const reading = readingOf(loadedOf(config)!, field);
    if (reading) seen.push(reading);
    // An arrow function reads the real config, unseen.
    else if (typeof value === 'function') seeAll();
    return value;
  };
  const result = withStandIn(draft.instance, read, given as (config: object) => unknown, seeAll);
  assertSynchronous(result);
  if (typeof result === 'string' && result.includes(MASK)) {
    throw new Error('a Secret was put into text as its mask; call its reveal()');
  }
  return {
    given: result,
    source,
    isPending: false,
    secret: seen.some((reading) => taints(reading, result)),
  };
}

/** The host of a URL with a password in it is no secret, but anything that shows the password is. */
function taints(reading: Reading, result: unknown): boolean {
  if (reading.value === undefined) return false;
  if (reading.secret || reading.variable.type.readsFile) return true;
  const hidden = hiddenTextsOf(reading);
  const shown = hidden.length > 0 ? maskText(formatAnything(result)) : '';
  return hidden.some((text) => shown.includes(text) || shown.includes(unescape(text)));
}

/** Gives a reading its default, if there is one. */
export function applyDefault(
  reading: Reading,
  { given, source, secret }: Default,
  context: () => TypeContext,
): void {
  if (given === undefined) return;
  const { variable } = reading;
  const { type } = variable;
  reading.source = source;
  reading.secret ||= secret === true || isSecret(given);
  const inner = unwrap(given);
  if (typeof inner === 'string') parseInto(reading, inner, context());
  else {
    // A number that was written out has been checked with the class, and a computed one not yet.
    const isUnchecked = secret !== undefined && type.kind === 'number' && typeof inner === 'number';
    if (isUnchecked && Math.abs(inner) !== Infinity) {
      parseInto(reading, type.format(inner), context());
    }
    reading.value = keep(variable, given);
  }
  reading.status = 'ok';
}

/** A value from the user's code, as a config holds it: a copy, so that no two loads share it. */
export function keep({ type }: VariablePlan, value: unknown): unknown {
  if (value === undefined || value === null) return value;
  const inner = type.secret ? unwrap(value) : value;
  // A parser of the user's may give objects that are told apart by identity.
  const isTheirs = type.open && !type.fromJson && !type.fromSchema && isPlainObject(inner);
  const kept = isObject(inner) && !isTheirs ? frozenCopy(inner) : inner;
  return type.secret ? new Secret(kept) : kept;
}
