import type { EnvType } from './env-type.js';
import { reject, Rejection } from './rejection.js';

export type DurationUnit = 'ns' | 'us' | 'ms' | 's' | 'm' | 'h' | 'd' | 'w';

const UNITS: Readonly<Record<DurationUnit, { nanoseconds: bigint; spelling: RegExp }>> = {
  w: { nanoseconds: 604_800_000_000_000n, spelling: /^(?:w|weeks?)$/i },
  d: { nanoseconds: 86_400_000_000_000n, spelling: /^(?:d|days?)$/i },
  h: { nanoseconds: 3_600_000_000_000n, spelling: /^(?:h|hrs?|hours?)$/i },
  m: { nanoseconds: 60_000_000_000n, spelling: /^(?:m|mins?|minutes?)$/i },
  s: { nanoseconds: 1_000_000_000n, spelling: /^(?:s|secs?|seconds?)$/i },
  ms: { nanoseconds: 1_000_000n, spelling: /^(?:ms|msecs?|millis|milliseconds?)$/i },
  us: { nanoseconds: 1_000n, spelling: /^(?:[uµμ]s|microseconds?)$/i },
  ns: { nanoseconds: 1n, spelling: /^(?:ns|nanoseconds?)$/i },
};

const NAMES = Object.keys(UNITS) as DurationUnit[];
const MAX_LENGTH = 200;
const AMOUNT = /^(?:\d+(?:\.\d*)?|\.\d+)$/;
const ISO_8601 = /^P(?!$)(?:[\d.]+W)?(?:[\d.]+D)?(?:T(?!$)(?:[\d.]+H)?(?:[\d.]+M)?(?:[\d.]+S)?)?$/i;

/**
 * A length of time: `1h30m`, `1.5s`, `7d`, `2 days` or `PT30S`. It gives milliseconds, or `unit`.
 * With `unit`, a bare number is in that unit too.
 */
export function duration({ unit }: { unit?: DurationUnit } = {}): EnvType<number> {
  const scale = UNITS[unit ?? 'ms']?.nanoseconds;
  return {
    name: 'duration',
    kind: 'number',
    defect: scale ? undefined : `t.duration() takes one of ${NAMES.join(', ')} as unit`,
    parse(text) {
      const value = divide(parseNanoseconds(text.trim(), unit), scale);
      if (Math.abs(value) > Number.MAX_SAFE_INTEGER) reject('is too long a duration');
      return value;
    },
    format: (value) => (Number.isFinite(value) ? formatDuration(value, scale) : String(value)),
  };
}

function parseNanoseconds(text: string, bareUnit: DurationUnit | undefined): bigint {
  if (text.length > MAX_LENGTH) malformed();
  const unsigned = text.replace(/^[+-]/, '');
  const total = AMOUNT.test(unsigned) ? parseBare(unsigned, bareUnit) : parseTerms(unsigned);
  return text.startsWith('-') ? -total : total;
}

function parseBare(amount: string, unit: DurationUnit | undefined): bigint {
  if (unit || Number(amount) === 0) return toNanoseconds(amount, unit ?? 'ns');
  throw new Rejection('has no unit', {
    hint: 'Add a unit, as in 30s or 500ms.',
    quotingHint: `Write ${amount}s or ${amount}ms.`,
  });
}

function parseTerms(text: string): bigint {
  const terms = ISO_8601.test(text) ? text.replace(/[PT]/gi, '').toLowerCase() : text;
  const term = /([\d.]+) *([^\d. ]+) */y;
  let total = 0n;
  do {
    const [, amount = '', word = ''] = term.exec(terms) ?? [];
    const unit = NAMES.find((name) => UNITS[name].spelling.test(word));
    if (/^(?:y|yrs?|years?)$/i.test(word)) {
      malformed('A year has no fixed length. For 1y, write 365d.');
    }
    if (/^(?:mo|months?)$/i.test(word)) {
      malformed('A month has no fixed length. For one, write 30d.');
    }
    if (!unit || !AMOUNT.test(amount)) malformed();
    if (word === 'M') reject('may mean minutes or months', 'Write m for minutes, or use days.');
    total += toNanoseconds(amount, unit);
  } while (term.lastIndex < terms.length);
  return total;
}

function toNanoseconds(amount: string, unit: DurationUnit): bigint {
  const [whole, fraction = ''] = amount.split('.');
  const divisor = 10n ** BigInt(fraction.length);
  // Go cuts at the nanosecond, yet reads 0.3333333333333333333h as 20m: hence the slack.
  return (BigInt(whole + fraction) * UNITS[unit].nanoseconds + divisor / 1000n) / divisor;
}

/** Rounds once where it can, and keeps the whole part exact where it cannot. */
function divide(total: bigint, scale: bigint): number {
  if (Number.isSafeInteger(Number(total))) return Number(total) / Number(scale);
  return Number(total / scale) + Number(total % scale) / Number(scale);
}

function formatDuration(value: number, scale: bigint): string {
  const size = Math.abs(value);
  let rest = BigInt(Math.trunc(size)) * scale + BigInt(Math.round((size % 1) * Number(scale)));
  let text = '';
  for (const [unit, { nanoseconds }] of Object.entries(UNITS)) {
    if (unit === 'w' || rest < nanoseconds) continue;
    text += `${rest / nanoseconds}${unit}`;
    rest %= nanoseconds;
  }
  return text ? `${value < 0 ? '-' : ''}${text}` : '0s';
}

function malformed(hint = 'Write a number and a unit, as in 500ms, 30s, 1h30m or 7d.'): never {
  return reject('is not a duration', hint);
}
