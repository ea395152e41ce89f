import { expectLoaded, readingsOf, type Reading } from '../record/reading.js';
import { redactorOf } from '../secrets/redact.js';
import { hiddenTextsOf } from '../secrets/secrets-of.js';
import { isPlainType, leafOf } from '../types/env-type.js';

/**
 * Gives a function that replaces each secret of the configs in a text with `[*****]`. It is what a
 * logger's last step calls. A secret of fewer than 6 characters is not looked for.
 *
 * @example
 * const logger = pino({ hooks: { streamWrite: redactor(config) } });
 */
export function redactor(...configs: readonly object[]): (text: string) => string {
  configs.flat().forEach(expectLoaded);
  return redactorOf(readingsOf(configs).flatMap(credentialsOf));
}

/** The dump masks the `postgres` of `postgres://postgres@db`, but a log is full of such words. */
function credentialsOf(reading: Reading): string[] {
  const { text, value } = reading;
  const url = text ?? (typeof value === 'string' || value instanceof URL ? String(value) : '');
  const isUserName = (word: string): boolean =>
    /^[a-z_.-]{1,15}$/i.test(word) && url.includes(`//${word}@`);
  const secret = reading.secret && mayBeCredential(reading);
  return hiddenTextsOf({ ...reading, secret }).filter((hidden) => !isUserName(hidden));
}

/** A store or a group makes secrets of plain settings too, and those are all over a log. */
function mayBeCredential({ variable, found, value, source, holdsSecret }: Reading): boolean {
  const { secretBy, options, type } = variable;
  if (holdsSecret || secretBy === 'declaration') return true;
  if (secretBy === 'name') {
    const isDefault = !found && source !== 'testConfig';
    const isWord =
      typeof value === 'number' ||
      (typeof value === 'string' && /^(?:[A-Z]?[a-z]+|\d+)$/.test(value));
    return !(isDefault && isWord);
  }
  const leaf = leafOf(type);
  return options.sensitive !== false && !isPlainType(leaf) && !leaf.choices && leaf.name !== 'host';
}
