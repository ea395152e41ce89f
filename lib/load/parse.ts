import type { Reading } from '../record/reading.js';
import { splitsCredential } from '../secrets/mask-text.js';
import type { TypeContext } from '../types/env-type.js';

/** Parses a text, and keeps both it and its value in the reading. */
export function parseInto(reading: Reading, text: string, context: TypeContext): void {
  const { type } = reading.variable;
  reading.text = text;
  // A list of text is joined again to be masked. The pieces of a password in a map cannot be.
  if (
    type.item &&
    (type.kind === 'map' || type.item.kind !== 'text') &&
    !/^\s*(?:\{|\[\s*")/.test(text)
  ) {
    reading.secret ||= splitsCredential(text, type.sep ?? context.separator);
  }
  reading.value = type.parse(text, context);
}
