import { expectLoaded, readingsOf, type Reading } from '../record/reading.js';
import { redactorOf } from '../secrets/redact.js';
import { hiddenTextsOf } from '../secrets/secrets-of.js';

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
  return hiddenTextsOf(reading).filter((hidden) => !isUserName(hidden));
}
