import type { EnvType } from './env-type.js';
import { reject } from './rejection.js';

/** An unsigned decimal, as the source of a RegExp. */
export const DECIMAL = String.raw`(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?`;

const NUMBER = new RegExp(`^[+-]?${DECIMAL}$`);

/** A finite decimal, as in `0.25` or `1e3`. `bits: 32` also checks the range of a float32. */
export function number({ bits = 64 }: { bits?: 32 | 64 } = {}): EnvType<number> {
  return {
    name: bits === 32 ? 'float32' : 'number',
    kind: 'number',
    defect: bits === 32 || bits === 64 ? undefined : 't.number() takes 32 or 64 as bits',
    parse(text) {
      const value = parseNumber(text.trim());
      if (bits === 32 && !Number.isFinite(Math.fround(value))) reject('does not fit a float32');
      return value;
    },
    format: String,
  };
}

export function parseNumber(text: string): number {
  if (!NUMBER.test(text)) {
    const hint = /^[+-]?[\d.]+,[\d,.]+$/.test(text)
      ? 'Use a point for decimals and no thousands separator, as in 1.5 or 1500.'
      : 'Write a finite decimal, as in 42, 0.25 or 1e3.';
    reject('is not a number', hint);
  }
  const inexact = whyInexact(text);
  return inexact ? reject(...inexact) : Number(text);
}

/** Why a number cannot stand for a decimal, if it cannot. Rounding a long fraction is no cause. */
export function whyInexact(text: string): [problem: string, hint?: string] | undefined {
  const size = Math.abs(Number(text));
  if (size === Infinity) return ['is too large for a number'];
  if (size === 0 && /^[^eE]*[1-9]/.test(text)) return ['is too close to zero for a number'];
  // Past 1e21, an exponent means a measured quantity, and not an id.
  if (!(size > Number.MAX_SAFE_INTEGER) || (size >= 1e21 && /e/i.test(text))) return undefined;
  const written = significantDigits(text);
  if ([size, BigInt(size)].some((held) => significantDigits(String(held)) === written)) {
    return undefined;
  }
  return ['has more digits than a number holds', 'Declare the field as a bigint or a string.'];
}

function significantDigits(text: string): string {
  return /[1-9](?:\d*[1-9])?/.exec(text.replace(/\.|e.*/gi, ''))?.[0] ?? '';
}
