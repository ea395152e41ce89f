import { LARGE_SECRET, MAX_DEPTH } from '../limits.js';
import { isObject, tryOr } from '../objects.js';
import { MASK } from '../printable.js';
import { ownText } from '../types/custom.js';
import type { EnvType } from '../types/env-type.js';
import { isSecret, unwrap } from '../types/secret.js';
import { bytesOf } from './bytes.js';
import { encodingsOf } from './forms.js';
import { maskText } from './mask-text.js';
import { isSecretName } from './secret-name.js';

/** Plain data with no secret in it, which `JSON.stringify` takes as it is. */
export type Masked = string | number | boolean | null | Masked[] | { [key: string]: Masked };

/** A member of JSON has no type. */
type Type = EnvType<unknown> | undefined;

/**
 * Turns any value into data that is safe to show. Every output is made from this. `hidden` collects
 * the texts that were masked.
 */
export function maskValue(root: unknown, type: Type, secret: boolean, hidden?: string[]): Masked {
  function visit(value: unknown, type: Type, secret: boolean, ancestors: unknown[]): Masked {
    if (value === undefined || value === null) return null;
    if (secret || isSecret(value)) {
      // A mask here would say that the secret is set.
      if (unwrap(value) === '') return '';
      if (hidden) collect(value, hidden, new Set());
      return MASK;
    }
    if (typeof value === 'boolean' || Number.isFinite(value)) return value as boolean | number;
    if (typeof value === 'function') return '[Function]';

    const text = textOf(value, type);
    if (text !== undefined) return maskText(text, hidden);
    if (ancestors.includes(value) || ancestors.length > MAX_DEPTH) return '[Circular]';
    const path = [...ancestors, value];
    if (Array.isArray(value) || value instanceof Set) {
      return rejoined([...value], hidden).map((item) => visit(item, type?.item, false, path));
    }
    const entries = entriesOf(value).map(([key, member]) => [
      maskText(key, hidden),
      visit(member, type?.item, isSecretMember(value, key, member), path),
    ]);
    return Object.fromEntries(entries) as Masked;
  }

  // A user's format, toEnv or getter threw, and its error may quote the value.
  return tryOr(() => visit(root, type, secret || type?.readsFile === true, []), MASK);
}

/** The texts of a value that no output shows, in every form that is known here. */
export function secretsIn(value: unknown, type: Type, secret: boolean): string[] {
  const hidden: string[] = [];
  maskValue(value, type, secret, hidden);
  return hidden;
}

function textOf(value: NonNullable<unknown>, type: Type): string | undefined {
  const structured = !type || type.kind === 'data' || type.item;
  if (!structured) return type.format(value);
  return isObject(value) ? ownText(value) : String(value);
}

function isSecretMember(holder: object, key: string, member: unknown): boolean {
  const { name, key: label } = holder as Record<string, unknown>;
  if (typeof member === 'boolean') return false;
  if (key !== 'value') return isSecretName(key, typeof member === 'number');
  // A header or a variable as an object: { name: 'Authorization', value: '...' }.
  return [name, label].some((text) => typeof text === 'string' && isSecretName(text));
}

/** A comma in a password splits it over two items, and the second half looks like no secret. */
function rejoined(items: unknown[], hidden?: string[]): unknown[] {
  if (!items.every((item) => typeof item === 'string')) return items;
  const whole = maskText(items.join('\n'), hidden);
  return whole === items.map((item) => maskText(item)).join('\n') ? items : whole.split('\n');
}

function entriesOf(value: object): [string, unknown][] {
  if (!(value instanceof Map)) return Object.entries(value);
  return [...value].map(([key, member]) => [String(key), member]);
}

function collect(value: unknown, hidden: string[], seen: Set<unknown>): void {
  if (isSecret(value)) collect(value.reveal(), hidden, seen);
  else if (!isObject(value)) collectText(String(value), hidden);
  else if (ArrayBuffer.isView(value)) {
    const head = bytesOf(value).subarray(0, LARGE_SECRET);
    hidden.push(bytesOf(value).toString(), head.toString(), ...encodingsOf(head));
    hidden.push(head.subarray(0, 64).join());
  } else if (!seen.has(value)) {
    seen.add(value);
    collectText(ownText(value) ?? '', hidden);
    const members = value instanceof Set ? [...value] : entriesOf(value).map((entry) => entry[1]);
    for (const member of members) collect(member, hidden, seen);
  }
}

/** A secret, and the credentials in it: a driver may quote just the password of a secret URL. */
export function collectText(text: string, hidden: string[]): void {
  hidden.push(text);
  if (text.length <= LARGE_SECRET) maskText(text, hidden);
}
