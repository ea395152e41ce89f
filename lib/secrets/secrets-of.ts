import { LARGE_SECRET } from '../limits.js';
import type { EnvType } from '../types/env-type.js';
import { maskText } from './mask-text.js';
import { collectText, secretsIn } from './mask-value.js';

/** A variable's value, or its text, or both. */
export interface VariableValue {
  readonly variable: { readonly type: EnvType<unknown> };
  readonly secret: boolean;
  readonly text?: string;
  readonly value?: unknown;
}

/** Every text of a variable that must not be shown. */
export function hiddenTextsOf({ variable, secret, text, value }: VariableValue): string[] {
  const hidden = secretsIn(value, variable.type, secret);
  if (text !== undefined && secret) collectText(text, hidden);
  else if (text !== undefined) maskText(text, hidden);
  return [...new Set(hidden)].filter(Boolean);
}

/** The same for `scrub`. Thousands of small texts hold any word by chance, so they go as one large one. */
export function secretsOf(given: VariableValue): string[] {
  const hidden = hiddenTextsOf(given);
  const small = hidden.filter(({ length }) => length <= LARGE_SECRET);
  const joined = small.join('\n');
  if (joined.length <= 4 * LARGE_SECRET) return hidden;
  return [joined, ...hidden.filter(({ length }) => length > LARGE_SECRET)];
}
