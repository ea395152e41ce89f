import { LARGE_SECRET } from '../limits.js';
import type { EnvType } from '../types/env-type.js';
import { maskText } from './mask-text.js';
import { collectText, secretsIn } from './mask-value.js';

/** A variable's value, or its text, or both. */
export interface Held {
  readonly variable: { readonly type: EnvType<unknown> };
  readonly secret: boolean;
  readonly text?: string;
  readonly value?: unknown;
}

/** Every text of a variable that must not be shown. */
export function hiddenTextsOf({ variable, secret, text, value }: Held): string[] {
  const hidden = secretsIn(value, variable.type, secret);
  if (text !== undefined && secret) collectText(text, hidden);
  else if (text !== undefined) maskText(text, hidden);
  return [...new Set(hidden)].filter(Boolean);
}

/** The same for scrubbing a message. The many pieces of a large value are one document. */
export function secretsOf(held: Held): string[] {
  const hidden = hiddenTextsOf(held);
  const small = hidden.filter(({ length }) => length <= LARGE_SECRET);
  const joined = small.join('\n');
  if (joined.length <= 4 * LARGE_SECRET) return hidden;
  return [joined, ...hidden.filter(({ length }) => length > LARGE_SECRET)];
}
