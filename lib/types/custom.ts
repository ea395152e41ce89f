import { isObject, isPromise } from '../objects.js';
import type { EnvType, FromEnvClass, ParseContext } from './env-type.js';
import { reasonOf, Rejection, runValidateEnv } from './rejection.js';

/**
 * A type of your own. `parse` gets trimmed text, and what it throws is the problem.
 *
 * @example
 * const csvSet = t.custom('set', (text) => new Set(text.split(',')), (set) => [...set].join());
 */
export function custom<T>(
  name: string,
  parse: (text: string, context: ParseContext) => T | PromiseLike<T>,
  format?: (value: T) => string,
): EnvType<T> {
  return {
    name,
    kind: format ? 'opaque' : 'data',
    open: true,
    parser: parse,
    defect: typeof parse === 'function' ? undefined : 't.custom() takes a name and a function',
    parse: (text, { key, settle }) =>
      settle(parse, text, () =>
        rejectingErrors(`is not a valid ${name}`, () => parse(text.trim(), { key })),
      ),
    format: (value) => (format ?? formatAnything)(value),
  };
}

/** The type of a class with `static fromEnv`. */
export function fromEnv<T>(Class: FromEnvClass<T>): EnvType<T> {
  const type = custom(Class.name, (text, context) => Class.fromEnv(text, context));
  return {
    ...type,
    parse(text, context) {
      const value = type.parse(text, context);
      const { warn = () => {} } = context;
      runValidateEnv(value, { warn });
      return value;
    },
  };
}

/** Runs someone else's code, and turns a throw or a rejected promise into a rejection. */
export function rejectingErrors<T>(
  problem: string,
  work: () => T | PromiseLike<T>,
): T | PromiseLike<T> {
  const fail = (error: unknown): never => {
    throw new Rejection(problem, { reason: reasonOf(error) });
  };
  try {
    const result = work();
    return isPromise(result) ? (result.then(undefined, fail) as PromiseLike<T>) : result;
  } catch (error) {
    return fail(error);
  }
}

/** The text that an object gives for itself, by `toEnv` or by a `toString` of its class. */
export function ownText(value: object): string | undefined {
  const { toEnv } = value as { toEnv?: unknown };
  if (typeof toEnv === 'function') return String(toEnv.call(value));
  if (Array.isArray(value) || typeof value.toString !== 'function') return undefined;
  if (Buffer.isBuffer(value)) return value.toString('base64');
  if ('toISOString' in value) return (value as Date).toISOString();
  const text = String(value);
  return text.startsWith('[object ') ? undefined : text;
}

export function formatAnything(value: unknown): string {
  if (!isObject(value)) return String(value);
  const exact = (_key: string, member: unknown): unknown =>
    typeof member === 'bigint' ? String(member) : member;
  return ownText(value) ?? JSON.stringify(value, exact);
}
