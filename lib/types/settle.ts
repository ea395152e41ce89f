import { getOrMake, isPromise } from '../objects.js';
import { Rejection, UNCHECKED, USE_ASYNC } from './rejection.js';

type Outcome = { value?: unknown; error?: unknown };

/** The calls of one parser with one text. Equal items get a call each, so that they share no object. */
type Calls = { readonly outcomes: Outcome[]; next: number };

const ASYNC = new Rejection('its schema or parser is async', {
  code: 'definition',
  hint: USE_ASYNC,
});

/**
 * Lets a synchronous type run async parsers, for one variable. Work that is still a promise throws
 * `UNCHECKED`. Once `inFlight` has settled, the type runs again, and finds each result here.
 */
export class Settler {
  readonly inFlight: PromiseLike<unknown>[] = [];
  readonly #calls = new Map<object, Map<string, Calls>>();

  constructor(private readonly canWait: boolean) {}

  readonly settle = <T>(owner: object, text: string, work: () => T | PromiseLike<T>): T => {
    const byText = getOrMake(this.#calls, owner, () => new Map());
    const calls = getOrMake(byText, text, (): Calls => ({ outcomes: [], next: 0 }));
    const { value, error } = (calls.outcomes[calls.next++] ??= this.#start(work));
    if (error) throw error;
    return value as T;
  };

  /** Call this before the type runs again. */
  rewind(): void {
    for (const byText of this.#calls.values()) for (const calls of byText.values()) calls.next = 0;
  }

  #start(work: () => unknown): Outcome {
    try {
      const result = work();
      if (!isPromise(result)) return { value: result };
      const outcome: Outcome = { error: this.canWait ? UNCHECKED : ASYNC };
      const settled = result.then(
        (value) => Object.assign(outcome, { value, error: undefined }),
        (error: unknown) => (outcome.error = error),
      );
      if (this.canWait) this.inFlight.push(settled);
      return outcome;
    } catch (error) {
      return { error };
    }
  }
}
