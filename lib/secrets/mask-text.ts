import { MASK } from '../printable.js';
import type { TextKind } from './connection-strings.js';
import { SHAPES } from './shapes.js';
import { merged, replaced } from './span.js';

/** No shape fits a short word, nor a URL of a host with little after it. Most values are one of these. */
const PLAIN = /^(?:[^@=: ]{0,11}|https?:\/\/[a-z\d.]+(?::\d+)?(?:\/[a-z\d]{0,6})?)$/;

/**
 * Masks the credentials inside a text that is not a secret as a whole. `hidden` collects what was
 * masked, and the likeliest password in each.
 */
export function maskText(text: string, hidden?: string[], kind?: TextKind): string {
  if (PLAIN.test(text)) return text;
  const spans = SHAPES.flatMap(({ find }) => [...find(text, kind)])
    .filter(([start, end]) => start < end)
    .sort(([a], [b]) => a - b);
  for (const [start, end, likeliest] of spans) {
    hidden?.push(text.slice(start, end));
    if (likeliest) hidden?.push(likeliest);
  }
  return replaced(text, merged(spans), MASK);
}

/** Whether a separator runs through a credential, so that no item of the split looks like one. */
export function splitsCredential(text: string, separator: string): boolean {
  const hidden: string[] = [];
  maskText(text, hidden, 'items');
  return hidden.some((credential) => credential.includes(separator));
}
