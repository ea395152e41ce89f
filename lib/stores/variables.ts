// From what a store holds to the variables of a source.
import { asPrefix } from '../plan/names.js';
import { excerpt } from '../printable.js';
import { asName, type Entry } from '../sources/layer.js';
import type { EnvRecord } from '../sources/record-layer.js';
import { recordOf, StoreFailure } from '../sources/store-answer.js';
import { readJsonObject } from '../types/json-text.js';

export interface PrefixOption {
  /** Stands before each key: with `DB_`, the key `host` serves `DB_HOST`. */
  prefix?: string;
}

export type Item = Entry & { readonly key: string };

/** Keys match variables as secret files do. Two that match one variable are a failure. */
export function variablesOf(items: readonly Item[], prefix = ''): EnvRecord {
  const entries = new Map<string, Item>();
  for (const item of items) {
    const name = asName(asPrefix(prefix) + item.key);
    const rival = entries.get(name);
    if (rival) {
      throw new StoreFailure(
        `${rival.source} and ${item.source} both serve ${excerpt(name)}`,
        'Remove or rename one of the two.',
      );
    }
    entries.set(name, item);
  }
  return recordOf(entries);
}

/** The keys of a JSON object with the source text of each value, or `undefined` if it is no such thing. */
export function membersIn(json: string | undefined): [key: string, source: string][] | undefined {
  if (!json?.trimStart().startsWith('{')) return undefined;
  try {
    return readJsonObject(json.trim());
  } catch {
    return undefined;
  }
}

/** The items of a secret that is a JSON object. Numbers are as written, and `null` is unset. */
export function itemsIn(json: string | undefined, origin: string): Item[] | undefined {
  return membersIn(json)
    ?.filter(([, value]) => value !== 'null')
    .map(([key, value]) => ({
      key,
      text: value.startsWith('"') ? (JSON.parse(value) as string) : value,
      source: `${origin}#${excerpt(key)}`,
      secret: true,
    }));
}
