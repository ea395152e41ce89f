// From what a store holds to the variables of a source.
import { tryOr } from '../objects.js';
import { asPrefix } from '../plan/names.js';
import { excerpt } from '../printable.js';
import type { Entry } from '../sources/layer.js';
import type { StoreKey } from '../sources/store-layer.js';
import { readJson, readJsonObject } from '../types/json-text.js';

export interface PrefixOption {
  /** Goes before each key: with `DB_`, the key `host` serves `DB_HOST`. */
  prefix?: string;
}

export function keyOf(key: string, entry: Entry, { prefix = '' }: PrefixOption): StoreKey {
  return { key: asPrefix(prefix) + key, entry: () => entry };
}

/** The keys of a JSON object with the source text of each value, or `undefined` if it is no such thing. */
export function membersOf(json: string | undefined): [key: string, source: string][] | undefined {
  if (!json?.trimStart().startsWith('{')) return undefined;
  return tryOr(() => readJsonObject(json.trim()));
}

/** The keys of a secret that is a JSON object, nested ones too. Numbers are as written, and `null` is unset. */
export function keysIn(
  json: string | undefined,
  origin: string,
  options: PrefixOption,
): StoreKey[] | undefined {
  const walk = (members: readonly [string, string][], above = '', parent?: StoreKey): StoreKey[] =>
    members.flatMap(([own, value]) => {
      if (value === 'null') return [];
      const path = above + own;
      const text = value.startsWith('"') ? (JSON.parse(value) as string) : value;
      const entry = { text, source: `${origin}#${excerpt(path)}`, secret: true };
      const key = { ...keyOf(path, entry, options), parent };
      return [key, ...walk(membersOf(value) ?? groupsIn(value), `${path}.`, key)];
    });
  const members = membersOf(json);
  return members && walk(members);
}

/** An array of objects serves a list of groups, by number. */
function groupsIn(json: string): [string, string][] {
  return /^\[\s*\{/.test(json) ? Object.entries(readJson(json).members) : [];
}
