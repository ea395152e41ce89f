import { isPlainObject, tryOr } from '../objects.js';
import { MASK, printable } from '../printable.js';
import { expectLoaded, loadedOf, readingOf, readingsOf, type Reading } from '../record/reading.js';
import { maskText } from '../secrets/mask-text.js';
import { maskValue, type Masked } from '../secrets/mask-value.js';
import { shadowedBy } from '../sources/precedence.js';
import type { EnvType } from '../types/env-type.js';

/** A config as masked data. An unset field is `null`. */
export type ConfigDump = { [field: string]: Masked };

export interface ExplainedVariable {
  readonly key: string;
  readonly path: string;
  readonly type: string;
  /** The masked value as text, or `null` if there is none. */
  readonly value: string | null;
  /** Where the value came from: `environment`, `.env:4`, `default`, ..., or `unset`. */
  readonly source: string;
  /** The other places that set the variable, and lost. If a default won, they read `.env:4 (empty)`. */
  readonly shadowed: readonly string[];
}

/** A loaded config as one masked line: `AppConfig: {DB_HOST=localhost, DB_PASSWORD=[*****]}`. */
export function mask(config: object): string {
  const { field, target, path } = expectLoaded(config).plan;
  const name = field ? target.name : path;
  const pairs = readingsOf(config)
    .map(explainReading)
    .map(({ key, value }) => `${key}=${value ?? '<unset>'}`);
  return printable(`${name}: {${pairs.join(', ')}}`);
}

/** A loaded config as masked data that is safe for JSON. */
export function dump(config: object): ConfigDump {
  const { fields } = expectLoaded(config).plan;
  return Object.fromEntries(fields.map(({ field }) => [field, dumpField(config, field)]));
}

export function dumpField(config: object, field: string): Masked {
  const reading = readingOf(config, field);
  if (reading) return maskValue(reading.value, reading.variable.type, reading.secret);
  return dumpUnknown(Reflect.get(config, field));
}

/** Groups know their own secrets. Of any other value the origin is unknown, so it is masked. */
function dumpUnknown(value: unknown): Masked {
  if (Array.isArray(value)) return value.map(dumpUnknown);
  if (loadedOf(value)) return dump(value as object);
  if (isPlainObject(value) && Object.values(value).every(loadedOf)) {
    return Object.fromEntries(Object.keys(value).map((name) => [name, dumpUnknown(value[name])]));
  }
  return value === undefined || value === null ? null : MASK;
}

export function explainReading(reading: Reading): ExplainedVariable {
  const { variable, value, secret, source = 'unset', found, offers } = reading;
  const { key, path, type } = variable;
  const text = value === undefined ? null : valueText(value, type, secret);
  // An empty value that leaves a default in place is often meant, so it is shown, with no warning.
  const blanks = text ? offers.map(({ entry }) => `${entry.source} (empty)`) : [];
  const shadowed = found ? shadowedBy(found.offer, offers, variable) : blanks;
  return { key, path, type: type.name, value: text, source, shadowed };
}

/** A value as one masked line for people: `30s`, `[web,api]`. */
export function valueText(value: unknown, type: EnvType<unknown>, secret: boolean): string {
  return printable(lineOf(maskValue(value, type, secret), type));
}

function lineOf(masked: Masked, type: EnvType<unknown>): string {
  if (typeof masked === 'string') return masked;
  const { item } = type;
  if (typeof masked !== 'object') return formatScalar(masked, type);
  if (!item || masked === null) return JSON.stringify(masked);
  if (Array.isArray(masked)) return `[${masked.map((member) => lineOf(member, item)).join(',')}]`;
  const entries = Object.entries(masked).map(([key, member]) => `${key}:${lineOf(member, item)}`);
  return `{${entries.join(',')}}`;
}

/** Numbers stay numbers in a dump, but read better in their type's own form. */
function formatScalar(value: number | boolean, type: EnvType<unknown>): string {
  return tryOr(() => (type.item ? String(value) : maskText(type.format(value))), MASK);
}
