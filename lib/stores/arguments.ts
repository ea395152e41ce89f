// Arguments are checked when a source loads, not when it is made, so that mistakes join the report.
import { isObject } from '../objects.js';
import { excerpt } from '../printable.js';
import { StoreFailure } from '../sources/store-answer.js';
import { unwrap } from '../types/secret.js';

/** A text argument, which may be in a `Secret`, less the line break that a file leaves. */
export function expectText(what: string, given: unknown): string {
  const value = unwrap(given);
  if (typeof value === 'string' && value.trim() !== '') return value.trim();
  const found =
    typeof value === 'string' ? 'empty' : value === undefined ? 'undefined' : 'not text';
  throw new StoreFailure(
    `${what} is ${found}`,
    'If it comes from a variable, check that the variable is set.',
  );
}

export function expectOptions(owner: string, given: unknown, known: readonly string[]): void {
  const hint = `The options are ${known.join(', ')}.`;
  if (!isObject(given)) throw new StoreFailure(`${owner} takes an object of options`, hint);
  const unknown = Object.keys(given).find((name) => !known.includes(name));
  if (unknown !== undefined) {
    throw new StoreFailure(`${owner} has no option ${excerpt(unknown)}`, hint);
  }
}

/** A source's name, from an argument that may be anything. */
export function nameOf(store: string, entry: unknown): string {
  return typeof entry === 'string' && entry ? `${store} ${entry}` : store;
}
