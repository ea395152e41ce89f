// Which variable a key of a store serves, be it of a remote store or the name of a secret's file.
import { asName, screamingSnakeCase } from '../plan/names.js';
import { excerpt } from '../printable.js';
import type { Entry, Layer } from './layer.js';

export interface StoreKey {
  /** As the store spells it. A nested one is a path: `db.userName`. */
  readonly key: string;
  /** The key whose object holds it. */
  readonly parent?: StoreKey;
  /** In this store, a key that is the very name wins over all other spellings. */
  readonly isExact?: boolean;
  entry(): Entry | undefined;
}

/** A key as a variable's name, with its words apart: `db.userName` is `DB_USER_NAME`. */
export function asWords(key: string): string {
  return asName(screamingSnakeCase(key));
}

/** As in a file, neither case nor separators tell two keys apart. Only two numbers must not run together. */
function spellingOf(key: string): string {
  return asName(key).replace(/(?<!\d)_|_(?!\d)/g, '');
}

export function storeLayer(keys: readonly StoreKey[], store?: string): Layer {
  const bySpelling = new Map<string, StoreKey[]>();
  for (const one of keys) {
    const spelling = spellingOf(one.key);
    bySpelling.set(spelling, [...(bySpelling.get(spelling) ?? []), one]);
  }
  // A key in capitals is a variable's name already, and USERNAME is another than USER_NAME.
  const keysFor = (name: string): StoreKey[] =>
    bySpelling
      .get(spellingOf(name))
      ?.filter(({ key }) => /[a-z]/.test(key) || asName(key) === asName(name)) ?? [];
  const names = (some: readonly StoreKey[]): Set<string> =>
    new Set(some.map(({ key }) => asWords(key)));

  return {
    kind: 'store',
    store,
    get: (name) => entryAmong(keysFor(name), name),
    names: () => names(keys),
    unread(read) {
      const served = new Set([...read].flatMap(keysFor));
      const above = (key: StoreKey): StoreKey[] =>
        key.parent ? [key.parent, ...above(key.parent)] : [];
      const holders = new Set([...served].flatMap(above));
      return names(
        keys.filter(
          (key) => !holders.has(key) && ![key, ...above(key)].some((one) => served.has(one)),
        ),
      );
    },
  };
}

/** The closest spelling wins. Another that is as close, and differs, leaves the variable with no value. */
function entryAmong(keys: readonly StoreKey[], name: string): Entry | undefined {
  const distance = ({ key, parent, isExact }: StoreKey): number =>
    isExact && key === name ? 0 : !parent && asName(key) === asName(name) ? 1 : 2;
  const [best, ...others] = keys
    .map((key) => ({ key: key.key, entry: key.entry()!, distance: distance(key) }))
    .filter(({ entry }) => entry)
    .sort((a, b) => Number(!a.entry.text) - Number(!b.entry.text) || a.distance - b.distance);
  const rival = others.find(({ entry }) => entry.text && entry.text !== best!.entry.text);
  if (!best || !rival) return best?.entry;

  const { entry } = best;
  const source =
    rival.entry.source === entry.source ? `the key ${excerpt(rival.key)}` : rival.entry.source;
  if (rival.distance > best.distance) return { ...entry, rival: source };
  const ending =
    entry.form === 'path'
      ? '; remove one of the two files'
      : ', with another value; remove one of the two';
  return { ...entry, problem: `is also served by ${source}${ending}` };
}
