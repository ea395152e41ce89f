// Options that do not exist. A compiler that checks no types lets them through, and they do nothing.
import type { Declaration } from '../declare/declarations.js';
import type { EnvOptions, NestedListOptions, NestedOptions } from '../declare/options.js';
import { excerpt } from '../printable.js';
import type { Warning } from '../report/warning.js';
import { NearMisses } from './near-miss.js';

/** The options that one place takes, and for what other libraries call them, ours. */
export interface Vocabulary {
  readonly known: Readonly<Record<string, true>>;
  readonly foreign: Readonly<Record<string, string>>;
}

const SECRET = { 'secret masked mask hidden redact private': 'sensitive: true' };
const OPTIONAL = { 'optional nullable': 'required: false' };

export const FIELD_OPTIONS: Readonly<Record<Declaration['kind'], Vocabulary>> = {
  variable: {
    known: {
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
    foreign: {
      ...SECRET,
      ...OPTIONAL,
      'enum choices values oneOf': 'type: t.oneOf([...])',
      'defaultValue fallback': 'default',
      testDefault: 'devDefault',
      'name key env': "the name as @Env's first argument",
      'desc doc docs': 'description',
      'regex regexp matches': 'pattern',
      'transform parse parser coerce': 'type: t.custom(name, parse)',
      'schema format': 'type',
      'sep separator': 'type: t.list(item, { sep })',
      prefix: '@EnvPrefix',
      'when requiredWhen': 'required',
    },
  },
  group: {
    known: { prefix: true, required: true, when: true, sensitive: true } satisfies Record<
      keyof NestedOptions,
      true
    >,
    foreign: { ...SECRET, ...OPTIONAL, 'if condition enabled': 'when', envPrefix: 'prefix' },
  },
  list: {
    known: { prefix: true, minLength: true } satisfies Record<keyof NestedListOptions, true>,
    foreign: {
      'min minItems required': 'minLength',
      'sensitive secret': "sensitive: true on the item's fields",
    },
  },
};

/** A warning for each option that `owner` does not take. */
export function unknownOptions(
  owner: string,
  given: object,
  { known, foreign }: Vocabulary,
): Warning[] {
  const warnings: Warning[] = [];
  for (const name of Object.keys(given)) {
    if (known[name] === true || Reflect.get(given, name) === undefined) continue;
    const ours =
      Object.entries(foreign).find(([theirs]) => theirs.split(' ').includes(name))?.[1] ??
      new NearMisses(Object.keys(known)).findAll(name)[0];
    const fix = ours
      ? `Did you mean ${ours}?`
      : `The options are ${Object.keys(known).join(', ')}.`;
    const text = `${owner} has no option ${excerpt(name)}, so it is ignored. ${fix}`;
    warnings.push({ code: 'declaration', text, name });
  }
  return warnings;
}
