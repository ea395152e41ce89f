import type { EnvType } from './env-type.js';
import { reject } from './rejection.js';

const PREFIXES = 'KMGTP';
// Helm writes a large number with an exponent: 1.048576e+07.
const SIZE = /^(\d+(?:\.\d+)?(?:e\+?\d+)?) *(?:([kmgtp])i?)?b?$/i;

/** A number of bytes: `512`, `50mb`, `1.5 GiB` or `256Mi`. Every unit is a power of 1024. */
export function byteSize(): EnvType<number> {
  return { name: 'byteSize', kind: 'number', parse: parseSize, format: formatSize };
}

function parseSize(text: string): number {
  const [, amount, prefix] = SIZE.exec(text.trim()) ?? [];
  const isWhole = /^\d+$|e/i.test(amount ?? '') && Number(amount) % 1 === 0;
  if (amount === undefined || (!prefix && !isWhole)) {
    reject(
      'is not a size',
      'Write whole bytes, or a number and a unit, as in 512, 50mb or 1.5GiB.',
    );
  }
  const power = prefix ? PREFIXES.indexOf(prefix.toUpperCase()) + 1 : 0;
  const bytes = Math.floor(Number(amount) * 1024 ** power);
  return Number.isSafeInteger(bytes) ? bytes : reject('is too large a size');
}

function formatSize(bytes: number): string {
  for (let power = PREFIXES.length; power > 0 && bytes > 0; power--) {
    if (bytes % 1024 ** power === 0) return `${bytes / 1024 ** power}${PREFIXES[power - 1]}iB`;
  }
  return String(bytes);
}
