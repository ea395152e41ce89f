// What a source of `/stores` and the load tell each other beyond the public interface. Each entry point has its own copy
// of this file, so the marks are registered symbols.
import { isObject } from '../objects.js';
import { asName, asWords, type StoreKey } from './store-layer.js';

export const DEFAULT_TIMEOUT = 30_000;

const KEYS = Symbol.for('nestjs-envconfig.keys');
const DEADLINE = Symbol.for('nestjs-envconfig.deadline');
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

/** Notes on a signal when it will abort, so that a source can give up in time to say why. */
export function setDeadline(signal: AbortSignal, timeout: number): void {
  Object.defineProperty(signal, DEADLINE, { value: Date.now() + timeout });
}

export function deadlineOf(signal: AbortSignal): number {
  return (signal as { [DEADLINE]?: number })[DEADLINE] ?? Date.now() + DEFAULT_TIMEOUT;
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
