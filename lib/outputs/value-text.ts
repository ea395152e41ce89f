import { maskText } from '../secrets/mask-text.js';
import { maskValue, type Masked } from '../secrets/mask-value.js';
import type { EnvType } from '../types/env-type.js';
import { MASK, printable } from '../printable.js';

/** A value as one masked line for people: `30s`, `[web,api]`. */
export function valueText(value: unknown, type: EnvType<unknown>, secret: boolean): string {
  return printable(textOf(maskValue(value, type, secret), type));
}

function textOf(masked: Masked, type: EnvType<unknown>): string {
  if (typeof masked === 'string') return masked;
  const { item } = type;
  if (typeof masked !== 'object') return formatScalar(masked, type);
  if (!item || masked === null) return JSON.stringify(masked);
  if (Array.isArray(masked)) return `[${masked.map((member) => textOf(member, item)).join(',')}]`;
  const entries = Object.entries(masked).map(([key, member]) => `${key}:${textOf(member, item)}`);
  return `{${entries.join(',')}}`;
}

/** Numbers stay numbers in a dump, but read better in their type's own form. */
function formatScalar(value: number | boolean, type: EnvType<unknown>): string {
  try {
    return type.item ? String(value) : maskText(type.format(value));
  } catch {
    return MASK;
  }
}
