import { unescape } from 'node:querystring';
import type { EnvType } from '../types/env-type.js';
import { maskValue, type Masked } from './mask-value.js';
import { hiddenTextsOf, type VariableValue } from './secrets-of.js';

/**
 * Whether the result of some `code` may tell of a secret that it read. From `pg://app:kite@db`, the
 * result `db` does not. There is no telling what the code took or how it encoded that, so a result
 * is safe only if each of its words stands in the code, or in the dump of what the code read.
 */
export function givesAway(result: unknown, read: readonly VariableValue[], code: string): boolean {
  const values = read.filter(({ value }) => value !== undefined);
  if (values.some(({ secret, variable }) => secret || variable.type.readsFile)) return true;
  const hidden = values.flatMap(hiddenTextsOf);
  if (hidden.length === 0 || typeof result === 'boolean') return false;

  const shown = shownOf(result);
  if (hidden.some((text) => shown.includes(text) || shown.includes(unescape(text)))) return true;
  const known = values.map(({ value, variable }) => shownOf(value, variable.type));
  const words = new Set(wordsOf([code, ...known].join(' ')));
  // The numbers that bytes are made of would pass for words.
  return ArrayBuffer.isView(result) || wordsOf(shown).some((word) => !words.has(word));
}

function shownOf(value: unknown, type?: EnvType<unknown>): string {
  const textOf = (masked: Masked): string =>
    typeof masked === 'object' && masked !== null
      ? (Array.isArray(masked) ? masked : Object.entries(masked).flat()).map(textOf).join(' ')
      : String(masked ?? '');
  return textOf(maskValue(value, type, false));
}

function wordsOf(text: string): string[] {
  return text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
}
