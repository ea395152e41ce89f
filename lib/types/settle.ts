import { getOrMake, isPromise } from '../objects.js';
import { Rejection, UNCHECKED, USE_ASYNC } from './rejection.js';

type Outcome = { value?: unknown; error?: unknown };

const ASYNC = new Rejection('its schema or parser is async', {
  code: 'definition',
  hint: USE_ASYNC,
});

/**
 * Lets a synchronous type run async parsers, for one variable. Work that is still a promise throws
 * `UNCHECKED`. Once `pending` has settled, the type runs again, and finds each result here.
 */
export class Settler {
  readonly pending: PromiseLike<unknown>[] = [];
  readonly #outcomes = new Map<object, Map<string, Outcome>>();

  constructor(private readonly canWait: boolean) {}

  readonly settle = <T>(owner: object, text: string, work: () => T | PromiseLike<T>): T => {
    const byText = getOrMake(this.#outcomes, owner, () => new Map());
    const { value, error } = getOrMake(byText, text, () => this.#start(work));
    if (error) throw error;
    return value as T;
  };

  #start(work: () => unknown): Outcome {
    try {
      const result = work();
      if (!isPromise(result)) return { value: result };
      const outcome: Outcome = { error: this.canWait ? UNCHECKED : ASYNC };
      const settled = result.then(
        (value) => Object.assign(outcome, { value, error: undefined }),
        (error: unknown) => (outcome.error = error),
      );
      if (this.canWait) this.pending.push(settled);
      return outcome;
    } catch (error) {
      return { error };
    }
  }
}
