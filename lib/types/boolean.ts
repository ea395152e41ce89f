import type { EnvType } from './env-type.js';
import { reject } from './rejection.js';

export const TRUE_WORDS: readonly string[] = ['true', 't', '1', 'yes', 'y', 'on'];
export const FALSE_WORDS: readonly string[] = ['false', 'f', '0', 'no', 'n', 'off'];
const PAIRS = TRUE_WORDS.map((yes, index) => `${yes}/${FALSE_WORDS[index]}`);

/** `true`/`false`, `t`/`f`, `1`/`0`, `yes`/`no`, `y`/`n` or `on`/`off`, in any case. */
export function boolean(): EnvType<boolean> {
  return { name: 'boolean', kind: 'boolean', parse: parseBoolean, format: String };
}

function parseBoolean(text: string): boolean {
  return booleanOf(text.trim()) ?? reject('is not a boolean', `Write one of ${PAIRS.join(', ')}.`);
}

export function booleanOf(text: string): boolean | undefined {
  const word = text.toLowerCase();
  if (TRUE_WORDS.includes(word)) return true;
  return FALSE_WORDS.includes(word) ? false : undefined;
}
