// What a source of `/stores` tells the load beyond its variables. Each entry point has its own copy
// of this file, so the marks are registered symbols.
import { isObject } from '../objects.js';
import type { Entry } from './layer.js';

const ENTRIES = Symbol.for('nestjs-envconfig.entries');
const FAILURE = Symbol.for('nestjs-envconfig.store-failure');

/** A plain record of the variables, which also knows the origin and the secrecy of each. */
export function recordOf(entries: ReadonlyMap<string, Entry>): Record<string, string> {
  const record = Object.fromEntries(Array.from(entries, ([name, { text }]) => [name, text]));
  // Frozen, or a change to the record would be lost on the load, which reads the entries.
  return Object.freeze(Object.defineProperty(record, ENTRIES, { value: entries }));
}

export function entriesOf(record: object): ReadonlyMap<string, Entry> | undefined {
  return (record as { [ENTRIES]?: ReadonlyMap<string, Entry> })[ENTRIES];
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
