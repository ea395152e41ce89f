// Options that do not exist. A compiler that checks no types lets them through, and they do nothing.
import type { Declaration } from '../declare/declarations.js';
import type { EnvOptions, NestedListOptions, NestedOptions } from '../declare/options.js';
import { excerpt } from '../printable.js';
import type { Warning } from '../report/warning.js';
import { NearMisses } from './near-miss.js';

/** The options that one place takes. As an object, it can be held to their type by the compiler. */
export type KnownOptions = Readonly<Record<string, true>>;

export const FIELD_OPTIONS: Readonly<Record<Declaration['kind'], KnownOptions>> = {
  variable: {
    type: true,
    default: true,
    devDefault: true,
    required: true,
    sensitive: true,
    allowEmpty: true,
    verbatim: true,
    absolute: true,
    aliases: true,
    deprecatedAliases: true,
    min: true,
    max: true,
    length: true,
    minLength: true,
    maxLength: true,
    pattern: true,
    validate: true,
    description: true,
    example: true,
  } satisfies Record<keyof EnvOptions, true>,
  group: { prefix: true, required: true, when: true, sensitive: true } satisfies Record<
    keyof NestedOptions,
    true
  >,
  list: { prefix: true, minLength: true } satisfies Record<keyof NestedListOptions, true>,
};

/** A warning for each option that `owner` does not take. `advice` is for one that is no typo. */
export function unknownOptions(
  owner: string,
  given: object,
  known: KnownOptions,
  advice?: string,
): Warning[] {
  const warnings: Warning[] = [];
  for (const name of Object.keys(given)) {
    if (known[name] === true || Reflect.get(given, name) === undefined) continue;
    const names = Object.keys(known);
    const [meant] = new NearMisses(names).findAll(name);
    const fix = meant
      ? `Did you mean ${meant}?`
      : (advice ?? `The options are ${names.join(', ')}.`);
    const text = `${owner} has no option ${excerpt(name)}, so it is ignored. ${fix}`;
    warnings.push({ code: 'declaration', text, name });
  }
  return warnings;
}
