// What a source of `/stores` and the load tell each other beyond the public interface. Each entry point has its own copy
// of this file, so the marks are registered symbols.
import { isObject } from '../objects.js';
import { asName } from '../plan/names.js';
import { asWords, type StoreKey } from './store-layer.js';

export const DEFAULT_TIMEOUT = 30_000;

const KEYS = Symbol.for('nestjs-envconfig.keys');
const ROUND = Symbol.for('nestjs-envconfig.round');
const FAILURE = Symbol.for('nestjs-envconfig.store-failure');

/** A plain record of the variables, for a source that wraps ours. The load takes the keys themselves. */
export function recordOf(keys: readonly StoreKey[]): Record<string, string> {
  const record = new Map<string, string>();
  for (const { key, parent, entry } of keys) {
    const { text } = entry()!;
    for (const name of parent ? [asWords(key)] : [asName(key), asWords(key)]) {
      record.set((record.get(name) ?? text) === text ? name : key, text);
    }
  }
  // Frozen, or a change to the record would be lost on the load.
  return Object.freeze(Object.defineProperty(Object.fromEntries(record), KEYS, { value: keys }));
}

export function keysOf(record: object): readonly StoreKey[] | undefined {
  return (record as { [KEYS]?: readonly StoreKey[] })[KEYS];
}

/** One asking of the sources. An app has a second if more classes load after `selectConfig`. */
export interface Round {
  /** When the signal aborts, so that a store can give up in time to say why. */
  readonly deadline: number;
  /** What the stores have kept in the app's earlier rounds, and what they keep for its later ones. */
  readonly earlier: ReadonlyMap<string, unknown>;
  readonly kept: Map<string, unknown>;
}

export function newRound(timeout = DEFAULT_TIMEOUT, kept = new Map<string, unknown>()): Round {
  return { deadline: Date.now() + timeout, earlier: new Map(kept), kept };
}

/** A round rides on the signal and on the names, of which a wrapper passes on at least one. */
export function carrying<T extends object>(carrier: T, round: Round): T {
  return Object.defineProperty(carrier, ROUND, { value: round });
}

export function roundOf(context: { signal: object; names: object }): Round {
  const on = (carrier: object): Round | undefined => Reflect.get(Object(carrier), ROUND);
  return on(context.signal) ?? on(context.names) ?? newRound();
}

/** A failure in our own words, which hold nothing of the store's answer and need no scrubbing. */
export class StoreFailure extends Error {
  readonly [FAILURE] = true;

  constructor(
    message: string,
    readonly hint?: string,
  ) {
    super(message);
  }
}

export function isStoreFailure(error: unknown): error is StoreFailure {
  return isObject(error) && FAILURE in error;
}
