import type { Described } from '../outputs/describe.js';
import { screamingSnakeCase } from '../plan/names.js';
import { ANY_INDEX } from '../plan/plan.js';
import { layoutOf, type Layout } from './file-layout.js';
import { annotations, DRAFT, escape, formsOf, UNSET, type Schema } from './value-schema.js';

const REFERENCE = { type: 'string', pattern: '\\$\\{' };

/** A JSON Schema of a configuration file. Nothing is required in it, as a variable may give any value. */
export function formatFileSchema(variables: readonly Described[]): string {
  const { properties, patternProperties, ...rest } = mappingOf(layoutOf(variables));
  const schema = {
    ...DRAFT,
    ...rest,
    properties: { $schema: { type: 'string' }, ...(properties as Schema) },
    // The usual place for anchors.
    patternProperties: { ...(patternProperties as Schema), '^x-': true },
  };
  return `${JSON.stringify(schema, null, 2)}\n`;
}

function mappingOf(children: ReadonlyMap<string, Layout>): Schema {
  const properties: Schema = {};
  const patternProperties: Schema = { '^<<$': true };
  for (const [key, node] of children) {
    properties[key] = schemaOf(node);
    // An editor offers the field's own spelling, and accepts the other two.
    const snake = screamingSnakeCase(key).toLowerCase();
    const others = [...new Set([snake, snake.replaceAll('_', '-')])].filter(
      (other) => !children.has(other),
    );
    if (others.length > 0) {
      patternProperties[`^(${others.map(escape).join('|')})$`] = properties[key];
    }
  }
  return { type: ['object', 'null'], properties, patternProperties, additionalProperties: false };
}

function schemaOf(node: Layout): Schema {
  if ('children' in node) {
    if (!node.isList) return mappingOf(node.children);
    return {
      type: ['array', 'null'],
      items: { ...schemaOf(node.children.get(`[${ANY_INDEX}]`)!), type: 'object' },
    };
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
    anyOf: [...formsOf(node.variable), REFERENCE, UNSET],
  };
}
