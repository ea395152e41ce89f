import type { EnvType } from './env-type.js';
import { reject } from './rejection.js';

/** Bytes in base64, of the standard or the URL-safe alphabet. Padding is optional. */
export function base64(): EnvType<Buffer> {
  return {
    name: 'base64',
    kind: 'bytes',
    parse: (text) =>
      fromBase64(text) ??
      reject('is not base64', 'Look for a character that was cut off or added.'),
    format: (bytes) => Buffer.from(bytes).toString('base64'),
  };
}

export function fromBase64(text: string): Buffer | undefined {
  // The base64 command wraps its lines.
  const given = text.trim().replace(/\r?\n/g, '').replaceAll('-', '+').replaceAll('_', '/');
  const bytes = Buffer.from(given, 'base64');
  // Buffer skips what it cannot read, so the bytes must give the same text back.
  const padded = bytes.toString('base64');
  return given === padded || given === padded.replace(/={1,2}$/, '') ? bytes : undefined;
}
