// Options that do not exist. The compiler misses them in an object that is spread or comes from a factory.
import { excerpt } from '../printable.js';
import { LOAD_OPTIONS } from '../record/options.js';
import type { LoadRecord } from '../record/record.js';
import type { Warning } from '../report/warning.js';
import { NearMisses } from './near-miss.js';

export function unknownOptions({ options }: LoadRecord): Warning[] {
  const names = Object.keys(LOAD_OPTIONS);
  return Object.keys(options)
    .filter((name) => !names.includes(name) && Reflect.get(options, name) !== undefined)
    .map((name) => {
      const [meant] = new NearMisses(names).findAll(name);
      const fix = meant ? `Did you mean ${meant}?` : `The options are ${names.join(', ')}.`;
      const text = `The configuration has no option ${excerpt(name)}, so it is ignored. ${fix}`;
      return { code: 'declaration', text, name };
    });
}
