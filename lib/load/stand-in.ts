import { loadedOf, remember } from '../record/reading.js';

/** Gives the value of a config's field. */
export type ReadField = (config: object, field: string) => unknown;

/**
 * Runs someone else's code on an unfrozen likeness of a config, whose every read goes through
 * `read`. Its groups are such likenesses too. A `#private` member works only on the real config, so
 * code that trips on one is run again on that, after `onBlind`.
 */
export function withStandIn<T>(
  config: object,
  read: ReadField,
  work: (config: object) => T,
  onBlind?: () => void,
): T {
  try {
    return work(standIn(config, read) as object);
  } catch (error) {
    if (!/private|Receiver must be/.test(String(error))) throw error;
    onBlind?.();
    return work(config);
  }
}

function standIn(value: unknown, read: ReadField): unknown {
  if (Array.isArray(value) && loadedOf(value[0])) return value.map((item) => standIn(item, read));
  const loaded = loadedOf(value);
  if (!loaded) return value;
  const config = value as object;
  const likeness: object = Object.create(Object.getPrototypeOf(config));
  remember(likeness, loaded);
  for (const field of Object.getOwnPropertyNames(config)) {
    const get = (): unknown => standIn(read(config, field), read);
    Object.defineProperty(likeness, field, { get, enumerable: true, configurable: true });
  }
  return likeness;
}
