// Options that do not exist. The compiler misses them in an object that is spread or comes from a factory.
import { excerpt } from '../printable.js';
import type { Warning } from '../report/warning.js';
import { NearMisses } from './near-miss.js';

/** The options that one place takes. As an object, it can be held to their type by the compiler. */
export type KnownOptions = Readonly<Record<string, true>>;

export function unknownOptions(given: object, known: KnownOptions): Warning[] {
  const names = Object.keys(known);
  return Object.keys(given)
    .filter((name) => known[name] !== true && Reflect.get(given, name) !== undefined)
    .map((name) => {
      const [meant] = new NearMisses(names).findAll(name);
      const fix = meant ? `Did you mean ${meant}?` : `The options are ${names.join(', ')}.`;
      const text = `The configuration has no option ${excerpt(name)}, so it is ignored. ${fix}`;
      return { code: 'declaration', text, name };
    });
}
