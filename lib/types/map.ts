import type { EnvType, TypeLike, ValueOf } from './env-type.js';
import { memberJson, memberText, readJsonObject } from './json-text.js';
import { isSimple, memberType, splitPlain, type ListOptions } from './list.js';
import { parseEach, reject, rejectQuietly, within } from './rejection.js';
import { string } from './string.js';
import { toType } from './to-type.js';

export interface MapOptions<Key = TypeLike> extends ListOptions {
  /** The type of the keys. The default is any text. */
  key?: Key;
  /** What separates a key from its value. The default is a colon. */
  kvSep?: string;
}

/** Keys from a fixed set need not all be there. */
type MapOf<Key, Value> = [Key] extends [string | number]
  ? string extends Key
    ? Record<string, Value>
    : number extends Key
      ? Record<number, Value>
      : Partial<Record<Key, Value>>
  : Record<string, Value>;

type Pair = readonly [key: string, value: string];

/** Keys with values of one type: `env:prod,api:https://x:8443`, or a JSON object. */
export function map<
  Value extends TypeLike = EnvType<string>,
  Key extends TypeLike = EnvType<string>,
>(value?: Value, options?: MapOptions<Key>): EnvType<MapOf<ValueOf<Key>, ValueOf<Value>>>;
export function map(...given: [TypeLike?, MapOptions?]): EnvType<Record<string, unknown>> {
  const { key = string(), sep, kvSep = ':' } = given[1] ?? {};
  const item = memberType(given);
  const keyType: EnvType<unknown> = toType(key);
  return {
    name: `map of ${item.name}`,
    kind: 'map',
    item,
    sep,
    takes: 'mapping',
    readsFile: item.readsFile,
    defect:
      item.defect ?? keyType.defect ?? (sep === '' || !kvSep ? 'a separator is empty' : undefined),
    parse(text, context) {
      const trimmed = text.trim();
      const pairs = trimmed.startsWith('{')
        ? readJsonObject(trimmed).map(([name, source]): Pair => [name, memberText(source, item)])
        : plainPairs(trimmed, sep ?? context.separator, kvSep, context.verbatim);
      const entries = new Map<string, unknown>();
      parseEach(pairs, ([keyText, valueText], index) => {
        const label = `entry ${index + 1}`;
        const name = within({ label: `the key of ${label}`, index, text: keyText }, () => {
          const parsed = keyType.parse(keyText, context);
          const property = typeof parsed === 'object' ? keyType.format(parsed) : String(parsed);
          if (entries.has(property)) reject('is repeated');
          return property;
        });
        const part = { label, index, text: valueText, name };
        const value = within(part, () => item.parse(valueText, context));
        entries.set(name, value);
      });
      // fromEntries defines properties, so a key `__proto__` is data like any other.
      return Object.freeze(Object.fromEntries(entries));
    },
    format(record, separator = ',') {
      const pairs = Object.entries(record).map(([name, value]): Pair => [
        name,
        item.format(value, separator),
      ]);
      const simple = (pair: Pair): boolean =>
        !pair[0].includes(kvSep) && pair.every((text) => isSimple(text, sep ?? separator));
      if (pairs.length && pairs.every(simple)) {
        return pairs.map((pair) => pair.join(kvSep)).join(sep ?? separator);
      }
      const members = pairs.map(
        ([name, text]) => `${JSON.stringify(name)}:${memberJson(text, item)}`,
      );
      return `{${members.join(',')}}`;
    },
  };
}

function plainPairs(text: string, sep: string, kvSep: string, keepsQuotes = false): Pair[] {
  return splitPlain(text, sep, keepsQuotes).map((entry, index) => {
    const at = entry.indexOf(kvSep);
    // The colon of a URL with no key before it would make a key of the scheme.
    if (at > 0 && !entry.startsWith('://', at)) {
      return [entry.slice(0, at).trim(), entry.slice(at + kvSep.length).trim()];
    }
    // The entry is not echoed: it may be the tail of a password that holds the separator.
    const hint = `Write a${kvSep}1${sep}b${kvSep}2, or a JSON object.`;
    return rejectQuietly(`has no key${kvSep}value in entry ${index + 1}`, hint);
  });
}
