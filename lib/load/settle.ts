import { abandonIfPromise, isPromise } from '../objects.js';
import type { TypeContext } from '../types/env-type.js';
import { Rejection, UNCHECKED, USE_ASYNC } from '../types/rejection.js';

type Outcome = { readonly value: unknown } | { readonly error: unknown };

/** For a load that cannot wait: work that gives a promise is an issue. */
export const settleNow: TypeContext['settle'] = (_owner, _text, work) => {
  const result = work();
  if (!abandonIfPromise(result)) return result;
  throw new Rejection('its schema or parser is async', {
    code: 'definition',
    hint: USE_ASYNC,
  });
};

/**
 * Lets a synchronous type run async parsers, for one cell. Work that is still a promise throws
 * `UNCHECKED`. Once `pending` has settled, the type runs again, and finds each result here.
 */
export class Settler {
  readonly pending: PromiseLike<unknown>[] = [];
  readonly #outcomes = new Map<object, Map<string, Outcome>>();

  settle<T>(owner: object, text: string, work: () => T | PromiseLike<T>): T {
    const outcomes = this.#outcomes.get(owner) ?? new Map<string, Outcome>();
    this.#outcomes.set(owner, outcomes);
    if (!outcomes.has(text)) this.#start(work, (outcome) => outcomes.set(text, outcome));
    const outcome = outcomes.get(text)!;
    if ('error' in outcome) throw outcome.error;
    return outcome.value as T;
  }

  #start(work: () => unknown, note: (outcome: Outcome) => void): void {
    const noteValue = (value: unknown): void => note({ value });
    const noteError = (error: unknown): void => note({ error });
    try {
      const result = work();
      if (!isPromise(result)) return noteValue(result);
      noteError(UNCHECKED);
      this.pending.push(result.then(noteValue, noteError));
    } catch (error) {
      noteError(error);
    }
  }
}
