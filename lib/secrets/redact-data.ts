import { isUtf8 } from 'node:buffer';
import { types } from 'node:util';
import { MAX_DEPTH } from '../limits.js';
import { isObject, tagOf } from '../objects.js';
import { MASK } from '../printable.js';
import { bytesOf } from './bytes.js';
import { addMember, guarded, emptyCopyOf, membersOf, type Method } from './copy.js';
import type { Redactor } from './redact.js';

/** How many values one call looks at. A text counts as one more for each 100 characters. */
const MAX_VALUES = 250_000;
const TRUNCATED = '[Truncated]';

/**
 * A copy of any value with each secret masked. It goes level by level, so that what is cut from large
 * data is its depths, such as the sockets of an HTTP error, and not the error's message.
 */
export function redactedCopy<T>(
  root: T,
  redactor: Redactor,
  copies = new Map<object, unknown>(),
): T {
  const { redact, isInBytes } = redactor;
  const unfilled: (() => void)[] = [];
  let budget = MAX_VALUES;

  function affords(length: number): boolean {
    const fits = length / 100 <= budget;
    if (fits) budget -= length / 100;
    return fits;
  }

  function visit(value: unknown, depth: number): unknown {
    if (typeof value === 'string') return affords(value.length) ? redact(value) : TRUNCATED;
    if (typeof value === 'number' || typeof value === 'bigint') {
      return redact(String(value)).includes(MASK) ? MASK : value;
    }
    if (typeof value === 'function') return guarded(() => standInFor(value as Method));
    if (!isObject(value)) return value;
    if (depth > MAX_DEPTH) return TRUNCATED;
    const copy = copies.get(value) ?? guarded(() => open(value, depth));
    copies.set(value, copy);
    return copy;
  }

  /** The whole copy of a value that has no members, or else an empty one that waits to be filled. */
  function open(value: object, depth: number): unknown {
    const tag = tagOf(value);
    if (tag === 'Date') return new Date(Number(value));
    if (types.isRegExp(value)) return new RegExp(redact(value.source), value.flags);
    if (['String', 'Number', 'Boolean'].includes(tag)) return visit(value.valueOf(), depth);
    if (ArrayBuffer.isView(value) || tag === 'ArrayBuffer') return copyBytes(value as Uint8Array);
    // JSON makes numbers of bytes: `[107, 105, ...]` or `{ 0: 107, 1: 105, ... }`.
    if (0 in value && typeof value[0] === 'number') {
      const members = Object.values(Array.isArray(value) ? value.slice(0, budget) : value);
      if (isInBytes(Buffer.from(members.filter(Number.isInteger)))) return MASK;
    }
    const copy = emptyCopyOf(value, standInFor);
    // The copy's `toJSON` gives parts of the copy, which need no second look.
    copies.set(copy, copy);
    unfilled.push(() => fill(value, copy, depth + 1));
    return copy;
  }

  function fill(original: object, copy: object, depth: number): void {
    // Half is kept back, so that a long list does not crowd out what stands beside it.
    const reserve = budget / 2;
    let count = 0;
    for (const [key, member, isEnumerable] of membersOf(original)) {
      if (++count > reserve || --budget < 0) return addMember(copy, TRUNCATED, TRUNCATED);
      addMember(copy, visit(key, depth), visit(member, depth), isEnumerable);
    }
  }

  /** Text in bytes keeps all but its secrets. Other bytes that hold one go as a whole. */
  function copyBytes(value: Uint8Array): unknown {
    if (!affords(value.byteLength)) return TRUNCATED;
    const bytes = bytesOf(value);
    const rest = Buffer.from(isUtf8(bytes) ? redact(bytes.toString()) : bytes);
    const masked = isInBytes(rest) ? Buffer.from(MASK) : rest;
    if (Buffer.isBuffer(value)) return masked;
    return masked.equals(bytes) && value.slice ? value.slice(0) : new Uint8Array(masked);
  }

  /** A logger may call a function, such as a lazy message or `toJSON`, so its result is masked. */
  function standInFor(method: Method): unknown {
    if (/^class\b/.test(String(method))) return Object.keys(method).length ? method.name : method;
    const standIn: Method = function (...args) {
      const result = guarded(() => method.apply(this, args));
      return redactedCopy(result, redactor, copies);
    };
    return Object.defineProperty(standIn, 'name', { value: method.name });
  }

  const result = visit(root, 0);
  for (const job of unfilled) guarded(job);
  return result as T;
}
