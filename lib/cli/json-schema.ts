import { MASK } from '../secrets/mask-text.js';
import { ANY_INDEX, type VariablePlan } from '../plan/plan.js';
import type { Described } from '../outputs/describe.js';
import { FALSE_WORDS, TRUE_WORDS } from '../types/boolean.js';

type Schema = Record<string, unknown>;

/**
 * A JSON Schema of an object of variables. Each may be text, as an environment has it, or a JSON
 * value of its type, as YAML gives it. The schema lets pass what it cannot express.
 */
export function formatSchema(variables: readonly Described[]): string {
  const properties: Schema = {};
  const patternProperties: Schema = {};
  const required = new Set<string>();
  const alternatives: Schema[] = [];

  for (const described of variables) {
    const { key, sensitive, aliases, deprecatedAliases } = described.about;
    const schema = describe(described);
    if (key.includes(ANY_INDEX)) {
      patternProperties[`^${key.split(ANY_INDEX).map(escape).join('\\d+')}$`] = schema;
      continue;
    }
    properties[key] = schema;
    const names = [key, ...aliases, ...deprecatedAliases];
    const all = sensitive ? names.flatMap((name) => [name, `${name}_FILE`]) : names;
    if (described.about.required !== true) continue;
    if (all.length === 1) required.add(key);
    else {
      alternatives.push({
        anyOf: all.map((name) => ({ properties: { [name]: true }, required: [name] })),
      });
    }
  }

  // Items that a list must have are covered by its pattern, and ajv's strict mode refuses both.
  const patterns = Object.keys(patternProperties).map((pattern) => new RegExp(pattern));
  for (const key of Object.keys(properties)) {
    if (patterns.some((pattern) => pattern.test(key))) delete properties[key];
  }
  const schema = {
    $schema: 'http://json-schema.org/draft-07/schema#',
    type: 'object',
    properties,
    ...(patterns.length > 0 && { patternProperties }),
    required: [...required],
    ...(alternatives.length > 0 && { allOf: alternatives }),
  };
  return `${JSON.stringify(schema, null, 2)}\n`;
}

function describe({ about, variable }: Described): Schema {
  const forms = formsOf(variable);
  // An empty value counts as unset, which a variable that is not required may be.
  if (about.required !== true) forms.push({ const: '' });
  return {
    description: about.description,
    ...(forms.length === 1 ? forms[0] : { anyOf: forms }),
    default: about.default?.includes(MASK) ? undefined : about.default,
    examples: about.example === undefined ? undefined : [about.example],
    writeOnly: about.sensitive || undefined,
  };
}

function formsOf({ type, options }: VariablePlan): Schema[] {
  const { min, max, length, minLength, maxLength, pattern, allowEmpty } = options;
  const text = { type: 'string', minLength: allowEmpty ? undefined : 1 };
  if (type.readsFile) return [text];
  if (type.choices) {
    const numbers = type.choices.filter((choice) => String(Number(choice)) === choice).map(Number);
    return [{ enum: [...type.choices, ...numbers] }];
  }
  if (type.kind === 'boolean') {
    const words = [...TRUE_WORDS, ...FALSE_WORDS].map((word) =>
      word.replace(/[a-z]/g, (letter) => `[${letter}${letter.toUpperCase()}]`),
    );
    return [
      { enum: [true, false, 1, 0] },
      { type: 'string', pattern: `^\\s*(${words.join('|')})\\s*$` },
    ];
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
    return [{ ...text, ...bounds, pattern: portable(pattern) }];
  }
  if (type.kind === 'list') return [text, { type: 'array' }];
  if (type.kind === 'map') return [text, { type: 'object' }];
  return type.open ? [{}] : [text];
}

/** JSON Schema's patterns have no flags, and are read as Unicode. */
function portable(pattern: RegExp | undefined): string | undefined {
  if (!pattern || /[^gu]/.test(pattern.flags)) return undefined;
  try {
    return new RegExp(pattern.source, 'u').source;
  } catch {
    return undefined;
  }
}

function escape(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}
