import type { Described } from '../outputs/describe.js';
import { ANY_INDEX, ANY_NAME } from '../plan/plan.js';
import { annotations, DRAFT, escape, formsOf, UNSET, type Schema } from './value-schema.js';

/**
 * A JSON Schema of an object of variables, as `check --vars` reads it. Each may be text, as an
 * environment has it, or a JSON value. The schema lets pass what it cannot express.
 */
export function varsSchema(variables: readonly Described[]): Schema {
  const properties: Schema = {};
  const patternProperties: Schema = {};
  const required = new Set<string>();
  const alternatives: Schema[] = [];

  for (const described of variables) {
    const { key, names, fileNames } = described.variable;
    const all = names.flatMap((name, index) => [name, ...fileNames.slice(index, index + 1)]);
    const isRequired = described.about.required === true;
    const schema = describe(described, !isRequired || all.length > 1);
    if (key.includes(ANY_INDEX) || key.includes(ANY_NAME)) {
      patternProperties[patternOf(key, variables)] = schema;
      continue;
    }
    properties[key] = schema;
    if (!isRequired) continue;
    if (all.length === 1) required.add(key);
    else {
      const isSet = anyValue(described);
      alternatives.push({
        anyOf: all.map((name) => ({ properties: { [name]: isSet }, required: [name] })),
      });
    }
  }

  // Items that a list must have are covered by its pattern, and ajv's strict mode refuses both.
  const patterns = Object.keys(patternProperties).map((pattern) => new RegExp(pattern));
  for (const key of Object.keys(properties)) {
    if (!patterns.some((pattern) => pattern.test(key))) continue;
    delete properties[key];
    if (required.has(key)) alternatives.push({ properties: { [key]: { not: UNSET } } });
  }
  return {
    ...DRAFT,
    type: 'object',
    properties,
    ...(patterns.length > 0 && { patternProperties }),
    required: [...required],
    ...(alternatives.length > 0 && { allOf: alternatives }),
  };
}

/** A member's name may be anything, so `AUTH_<NAME>_URL` must leave out `AUTH_BASE_URL` and `AUTH_<NAME>_LOGIN_URL`. */
function patternOf(key: string, variables: readonly Described[]): string {
  const source = (name: string): string =>
    escape(name).replaceAll(ANY_INDEX, '\\d+').replaceAll(ANY_NAME, '[A-Z\\d_]+');
  if (!key.includes(ANY_NAME)) return `^${source(key)}$`;
  const whole = new RegExp(`^${source(key)}$`);
  const others = variables
    .map(({ about }) => about.key)
    .filter((other) => other !== key && whole.test(other.replaceAll(ANY_NAME, 'A')));
  return `^${others.map((other) => `(?!${source(other)}$)`).join('')}${source(key)}$`;
}

function describe(described: Described, mayBeUnset: boolean): Schema {
  const { description, ...about } = annotations(described);
  const { type } = described.variable;
  const forms = formsOf(described.variable);
  // `--vars` reads an array or an object as its JSON.
  if (type.name === 'string') forms.push({ type: 'array' }, { type: 'object' });
  if (mayBeUnset) forms.push(UNSET);
  else if (type.open) forms[0] = anyValue(described);
  return { description, ...(forms.length === 1 ? forms[0] : { anyOf: forms }), ...about };
}

/** Whatever does not count as unset. */
function anyValue({ variable }: Described): Schema {
  return { not: variable.options.allowEmpty ? { type: 'null' } : UNSET };
}
