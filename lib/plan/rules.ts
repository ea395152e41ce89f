import type { EnvOptions } from '../declare/options.js';
import { isPlainObject } from '../objects.js';
import type { EnvType, Kind } from '../types/env-type.js';
import { contextFor, isRejection, Rejection, runCheck } from '../types/rejection.js';
import { unwrap } from '../types/secret.js';
import type { Rule } from './plan.js';

type Ordered = number | bigint;
type Parse = (text: string) => unknown;

/** What a rule looks at in a value, and the kinds of type that are known to have it. */
interface Measure<T> {
  readonly kinds: readonly Kind[];
  readonly suits: string;
  of(value: unknown): T | undefined;
}

const SIZE: Measure<Ordered> = {
  kinds: ['number', 'date'],
  suits: 'numbers, durations, sizes and dates',
  of(value) {
    if (typeof value === 'number' || typeof value === 'bigint') return value;
    return value instanceof Date ? value.getTime() : undefined;
  },
};

const LENGTH: Measure<number> = {
  kinds: ['text', 'list', 'map', 'bytes'],
  suits: 'text, lists, maps and bytes',
  of(value) {
    if (typeof value === 'string') return [...value].length;
    if (Array.isArray(value) || Buffer.isBuffer(value)) return value.length;
    if (value instanceof Map || value instanceof Set) return value.size;
    return isPlainObject(value) ? Object.keys(value).length : undefined;
  },
};

const TEXT: Measure<string> = {
  kinds: ['text'],
  suits: 'text',
  of: (value) => (typeof value === 'string' ? value : undefined),
};

interface Limit {
  readonly measure: Measure<Ordered>;
  readonly verb: string;
  holds(size: Ordered, limit: Ordered): boolean;
}

const LIMITS = {
  min: { measure: SIZE, verb: 'is below', holds: (size, limit) => size >= limit },
  max: { measure: SIZE, verb: 'exceeds', holds: (size, limit) => size <= limit },
  length: { measure: LENGTH, verb: 'does not have', holds: (size, limit) => size === limit },
  minLength: { measure: LENGTH, verb: 'is shorter than', holds: (size, limit) => size >= limit },
  maxLength: { measure: LENGTH, verb: 'is longer than', holds: (size, limit) => size <= limit },
} satisfies Record<string, Limit>;

type LimitName = keyof typeof LIMITS;
const LIMIT_NAMES = Object.keys(LIMITS) as LimitName[];

export function hasRules(options: EnvOptions): boolean {
  const { min, max, length, minLength, maxLength, pattern, validate } = options;
  return (min ?? max ?? length ?? minLength ?? maxLength ?? pattern ?? validate) !== undefined;
}

/** The rules that the options ask for. One that cannot work throws a `Rejection`. */
export function planRules(options: EnvOptions, type: EnvType<unknown>, parse: Parse): Rule[] {
  const rules: Rule[] = [];
  const limits: Partial<Record<LimitName, Ordered>> = {};
  for (const name of LIMIT_NAMES) {
    const given = options[name];
    if (given === undefined) continue;
    const { measure, verb, holds } = LIMITS[name];
    const isValue = typeof given === 'number' && measure === SIZE && type.kind === 'number';
    const label = `${name}=${isValue ? type.format(given) : given}`;
    rules.push(rule(label, verb, measure, type, (size) => holds(size, limits[name]!)));
    limits[name] = typeof given === 'string' ? parseLimit(label, given, parse) : given;
  }
  const { min = -Infinity, max = Infinity, minLength = 0, maxLength = Infinity } = limits;
  if (min > max || minLength > maxLength) defect('the limits cross, so no value can pass');

  const { pattern, validate } = options;
  if (pattern) {
    // search(), unlike test(), keeps no state in a RegExp with the g flag.
    const matches = (text: string): boolean => text.search(pattern) !== -1;
    rules.push(rule(`pattern=${pattern}`, 'does not match', TEXT, type, matches));
  }
  if (validate) {
    rules.push({
      label: 'validate()',
      check: (value, context) =>
        runCheck(() => validate(value, ...contextFor(validate, 1, context))),
    });
  }
  return rules;
}

function rule<T>(
  label: string,
  verb: string,
  measure: Measure<T>,
  type: EnvType<unknown>,
  holds: (measured: T) => boolean,
): Rule {
  const misfit = (): never =>
    defect(`${label} does not apply to ${type.name}; it is for ${measure.suits}`);
  // What a schema or a parser of the user's gives is only known once there is a value.
  if (!type.open && !measure.kinds.includes(type.kind)) misfit();
  return {
    label,
    check(value) {
      if (holds(measure.of(value) ?? misfit())) return;
      throw new Rejection(`${verb} ${label}`, { code: 'rule' });
    },
  };
}

function parseLimit(label: string, text: string, parse: Parse): Ordered {
  try {
    return SIZE.of(unwrap(parse(text))) ?? defect('is not a number or a date');
  } catch (error) {
    if (!isRejection(error)) throw error;
    return defect(`${label} ${error.problem}`, error.details.hint);
  }
}

function defect(problem: string, hint?: string): never {
  throw new Rejection(problem, { code: 'definition', hint });
}
