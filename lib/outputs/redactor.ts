import { expectLoaded, readingsOf, type Reading } from '../record/reading.js';
import { parsedJson } from '../secrets/forms.js';
import { settingsIn } from '../secrets/needles.js';
import { redactedCopy } from '../secrets/redact-data.js';
import { createRedactor, type Redactor } from '../secrets/redact.js';
import { hiddenTextsOf } from '../secrets/secrets-of.js';
import { isPlainType, leafOf } from '../types/env-type.js';
import { unwrap } from '../types/secret.js';

/**
 * Gives a function that replaces each secret of the configs in a text with `[*****]`. It is what a
 * logger's last step calls. A secret of fewer than 6 characters is not looked for.
 *
 * @example
 * const logger = pino({ hooks: { streamWrite: redactor(config) } });
 */
export function redactor(...configs: readonly object[]): (text: string) => string {
  return redactorFor(configs).redact;
}

/**
 * Gives a function that copies any value with each secret of the configs masked, in text and in
 * bytes. It is for a logger that sends data, and not a finished line. It never throws.
 *
 * @example
 * Sentry.init({ beforeSend: dataRedactor(config) });
 */
export function dataRedactor(...configs: readonly object[]): <T>(value: T) => T {
  const secrets = redactorFor(configs);
  return (value) => redactedCopy(value, secrets);
}

export function redactorFor(configs: readonly object[]): Redactor {
  configs.flat().forEach(expectLoaded);
  return createRedactor(readingsOf(configs).flatMap(credentialsOf));
}

/** The dump masks the `postgres` of `postgres://postgres@db`, but a log is full of such words. */
function credentialsOf(reading: Reading): string[] {
  const { text, value } = reading;
  const url = text ?? (typeof value === 'string' || value instanceof URL ? String(value) : '');
  const isUserName = (word: string): boolean =>
    /^[a-z_.-]{1,15}$/i.test(word) && url.includes(`//${word}@`);
  const inner = unwrap(value);
  const settings = settingsIn(typeof inner === 'string' ? parsedJson(inner) : inner);
  const secret = reading.secret && mayBeCredential(reading);
  return hiddenTextsOf({ ...reading, secret }).filter(
    (one) => !isUserName(one) && !settings.has(one),
  );
}

/** A store, a group or a default makes secrets of plain settings too, and those are all over a log. */
function mayBeCredential({ variable, found, value, source, holdsSecret }: Reading): boolean {
  const { secretBy, options, type } = variable;
  if (secretBy === 'declaration') return true;
  const leaf = leafOf(type);
  const isSetting = isPlainType(leaf) || leaf.choices !== undefined || leaf.name === 'host';
  const isWord =
    typeof value === 'number' ||
    (typeof value === 'string' && /^(?:[A-Z]?[a-z]+|\d+)$/.test(value));
  if (holdsSecret) {
    const code = source === 'default' || source === 'devDefault' ? options[source] : undefined;
    if (typeof code !== 'function') return true;
    // `(c) => (c.stripeKey ? 'stripe' : 'none')` only chooses, and the key itself is looked for.
    return !isSetting && !(isWord && String(code).includes(String(value)));
  }
  if (secretBy === 'name') return !isWord || found !== undefined || source === 'testConfig';
  return options.sensitive !== false && !isSetting;
}
