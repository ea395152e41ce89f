import { MASK } from '../printable.js';
import { SHAPES } from './shapes.js';
import type { Form } from './span.js';

/** No shape fits a short word, nor a URL of a host with little after it. Most values are one of these. */
const PLAIN = /^(?:[^@=: ]{0,11}|https?:\/\/[a-z\d.]+(?::\d+)?(?:\/[a-z\d]{0,6})?)$/;

/**
 * Masks the credentials inside a text that is not a secret as a whole. `hidden` collects what was
 * masked, and the likeliest password in each.
 */
export function maskText(text: string, hidden?: string[], form?: Form): string {
  if (PLAIN.test(text)) return text;
  const spans = SHAPES.flatMap((shape) => [...shape.find(text, form)]);
  let masked = '';
  let done = 0;
  for (const [start, end, likeliest] of spans.sort(([a], [b]) => a - b)) {
    if (end <= start) continue;
    hidden?.push(text.slice(start, end), ...(likeliest ? [likeliest] : []));
    if (end <= done) continue;
    if (start > done || masked === '') masked += text.slice(done, start) + MASK;
    done = end;
  }
  return masked + text.slice(done);
}

/** Whether a separator runs through a credential, so that no item of the split looks like one. */
export function splitsCredential(text: string, separator: string): boolean {
  const hidden: string[] = [];
  maskText(text, hidden, 'items');
  return hidden.some((credential) => credential.includes(separator));
}
