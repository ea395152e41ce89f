import { spellingOf } from '../files/keys.js';
import type { Described } from '../outputs/describe.js';
import { tryParse } from '../plan/plan-variable.js';
import type { VariablePlan } from '../plan/plan.js';
import { isOptIn, layoutOf, type Layout } from './file-layout.js';
import {
  annotations,
  anyCase,
  DRAFT,
  escape,
  formsOf,
  UNSET,
  type Schema,
} from './value-schema.js';

const REFERENCE = { type: 'string', pattern: '\\$\\{' };
const WITH_UNIT = [
  { const: 0 },
  { type: 'string', pattern: '^\\s*[+-]?([0.]+\\s*$|[Pp]|[\\d.]+ *[^\\d.\\s])' },
];

/** A JSON Schema of a configuration file. Nothing is required in it, as a variable may give any value. */
export function fileSchema(variables: readonly Described[]): Schema {
  const { properties, patternProperties, ...rest } = mappingOf(layoutOf(variables), '#');
  return {
    ...DRAFT,
    ...rest,
    properties: { $schema: { type: 'string' }, ...(properties as Schema) },
    // The usual place for anchors.
    patternProperties: { ...(patternProperties as Schema), '^x-': true },
  };
}

/** `pointer` is where the result stands in the whole schema. */
function mappingOf(children: ReadonlyMap<string, Layout>, pointer: string): Schema {
  const properties: Schema = {};
  const patternProperties: Schema = { '^<<$': true };
  for (const [key, node] of children) {
    const $ref = `${pointer}/properties/${encodeURIComponent(key)}`;
    properties[key] = schemaOf(node, $ref);
    // An editor offers the field's own spelling, and accepts every other that loads.
    const offered = [...children.keys()].filter((other) => spellingOf(other) === spellingOf(key));
    const letters = ['', ...Array.from(spellingOf(key), anyCase), ''].join('[-_]*');
    patternProperties[`^(?!(${offered.map(escape).join('|')})$)${letters}$`] = { $ref };
  }
  return { type: ['object', 'null'], properties, patternProperties, additionalProperties: false };
}

function schemaOf(node: Layout, pointer: string): Schema {
  if ('children' in node && node.list) {
    const { children } = [...node.children.values()].at(-1) as typeof node;
    if (node.list.names) {
      const additionalProperties = mappingOf(children, `${pointer}/additionalProperties`);
      return { type: ['object', 'null'], additionalProperties };
    }
    const item = mappingOf(children, `${pointer}/items`);
    return { type: ['array', 'null'], items: { ...item, type: 'object' } };
  }
  if ('children' in node) {
    if (!isOptIn(node)) return mappingOf(node.children, pointer);
    // Not a union of types, which the strict mode of validators refuses.
    return { anyOf: [mappingOf(node.children, `${pointer}/anyOf/0`), { type: 'boolean' }] };
  }
  const { type } = node.variable;
  const about = annotations(node);
  const isLiteral =
    (type.kind === 'number' || type.kind === 'boolean') &&
    /^(?:-?[\d.]{1,15}|true|false)$/.test(String(about.default));
  return {
    ...about,
    description: [about.description, `Variable: ${node.about.key}.`].filter(Boolean).join(' '),
    ...(isLiteral && {
      default: type.kind === 'number' ? Number(about.default) : about.default === 'true',
    }),
    anyOf: [...formsInFile(node.variable), UNSET],
  };
}

function formsInFile(variable: VariablePlan): Schema[] {
  const { type } = variable;
  if (type.name === 'duration' && tryParse(variable, '1') === undefined) {
    return [...WITH_UNIT, REFERENCE];
  }
  const { item } = type;
  const items = item && formsInFile({ ...variable, type: item, options: { allowEmpty: true } });
  const forms = formsOf(variable).map((form) => {
    if (items && form.type === 'array') return { ...form, items: { anyOf: items } };
    if (items && form.type === 'object') {
      return { ...form, additionalProperties: { anyOf: [...items, { type: 'null' }] } };
    }
    return form;
  });
  return [...forms, REFERENCE];
}
