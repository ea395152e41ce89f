// What the schema of the variables and the schema of a file say alike of one value.
import { tryOr } from '../objects.js';
import type { Described } from '../outputs/describe.js';
import type { VariablePlan } from '../plan/plan.js';
import { FALSE_WORDS, TRUE_WORDS } from '../types/boolean.js';
import { shownDefault } from './example.js';

export type Schema = Record<string, unknown>;

export const DRAFT = { $schema: 'http://json-schema.org/draft-07/schema#' };

/** Both count as unset. */
export const UNSET = { enum: ['', null] };

const NUMBER = { type: 'number' };
const BOOLEAN = { type: 'boolean' };

export function annotations(described: Described): Schema {
  const { description, example, sensitive } = described.about;
  return {
    description,
    default: shownDefault(described),
    examples: example === undefined ? undefined : [example],
    writeOnly: sensitive || undefined,
  };
}

/** The JSON values that may serve a variable. A number or a boolean is read as its text. */
export function formsOf({ type, options }: VariablePlan): Schema[] {
  const { min, max, length, minLength, maxLength, pattern, allowEmpty } = options;
  const text = { type: 'string', minLength: allowEmpty ? undefined : 1 };
  if (type.readsFile) return [text];
  if (type.choices) {
    const numbers = type.choices.filter((choice) => String(Number(choice)) === choice).map(Number);
    const flags = [true, false].filter((flag) => type.choices!.includes(String(flag)));
    return [
      { enum: [...type.choices, ...numbers, ...flags] },
      ...(type.ignoreCase ? [inAnyCase(type.choices)] : []),
    ];
  }
  if (type.kind === 'boolean') {
    return [{ enum: [true, false, 1, 0] }, inAnyCase([...TRUE_WORDS, ...FALSE_WORDS])];
  }
  if (type.kind === 'number') {
    const bound = (given: unknown): number | undefined =>
      ['number', 'bigint'].includes(typeof given) ? Number(given) : undefined;
    const minimum = bound(min) ?? bound(type.range?.[0]);
    const maximum = bound(max) ?? bound(type.range?.[1]);
    const digits = type.range ? '^\\s*[+-]?\\d[\\dA-Fa-fXxOo_.+]*\\s*$' : '^\\s*[+-]?[\\d.Pp]';
    return [
      { type: type.range ? 'integer' : 'number', minimum, maximum },
      { type: 'string', pattern: digits },
    ];
  }
  if (type.kind === 'text') {
    const bounds = {
      minLength: length ?? minLength ?? text.minLength,
      maxLength: length ?? maxLength,
    };
    const scalars = type.name === 'string' ? [NUMBER, BOOLEAN] : [];
    return [{ ...text, ...bounds, pattern: portable(pattern) }, ...scalars];
  }
  if (type.kind === 'list') return [text, { type: 'array' }, NUMBER, BOOLEAN];
  if (type.kind === 'map') return [text, { type: 'object' }];
  if (type.open) return [{}];
  return ['regexp', 'complex', 'base64'].includes(type.name) ? [text, NUMBER] : [text];
}

function inAnyCase(words: readonly string[]): Schema {
  return { type: 'string', pattern: `^\\s*(${words.map(anyCase).join('|')})\\s*$` };
}

export function anyCase(word: string): string {
  const bothCases = (letter: string): string => `[${letter.toLowerCase()}${letter.toUpperCase()}]`;
  return escape(word).replace(/[a-z]/gi, bothCases);
}

/** JSON Schema's patterns have no flags, and are read as Unicode. */
function portable(pattern: RegExp | undefined): string | undefined {
  if (!pattern || /[^gu]/.test(pattern.flags)) return undefined;
  return tryOr(() => new RegExp(pattern.source, 'u').source);
}

export function escape(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}
