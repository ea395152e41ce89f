import { frozenCopy, isObject } from '../objects.js';
import { attempt, formatAnything } from './custom.js';
import type { EnvType, SchemaIssue, StandardSchema, TypeContext } from './env-type.js';
import { Rejection } from './rejection.js';

const PROBLEM = 'does not fit the schema';

export function isSchema(value: unknown): value is StandardSchema {
  return (isObject(value) || typeof value === 'function') && '~standard' in value;
}

/** The type of a Standard Schema, which is given the variable's text as it is. */
export function schemaType<T>(schema: StandardSchema<T>): EnvType<T> {
  return {
    name: `${schema['~standard'].vendor} schema`,
    kind: 'data',
    open: true,
    fromSchema: true,
    choices: choicesOf(schema),
    parse: (text, context) => applySchema(schema, text, text, context),
    format: formatAnything,
  };
}

/** The members of an enum of zod or valibot. Standard Schema itself does not tell them. */
function choicesOf(schema: object): readonly string[] | undefined {
  const { type, options, def, wrapped } = schema as {
    type?: string;
    options?: unknown;
    def?: { innerType?: object };
    wrapped?: object;
  };
  const inner = type === 'optional' || type === 'default' ? (def?.innerType ?? wrapped) : undefined;
  if (inner) return choicesOf(inner);
  const isEnum = Array.isArray(options) && options.every((option) => typeof option === 'string');
  return isEnum ? options : undefined;
}

/** Runs a schema on `input`, which was made from `text`. */
export function applySchema<T>(
  schema: StandardSchema<T>,
  input: unknown,
  text: string,
  { settle }: TypeContext,
): T {
  const result = settle(schema, `${typeof input} ${text}`, () =>
    attempt(PROBLEM, () => schema['~standard'].validate(input)),
  );
  if (!result.issues) return frozenCopy(result.value);
  const reason = result.issues.map(describeIssue).join('; ');
  throw new Rejection(PROBLEM, { reason, quiet: isObject(input) });
}

function describeIssue({ message, path = [] }: SchemaIssue): string {
  const keys = path.map((step) => String(isObject(step) ? step.key : step));
  return keys.length ? `${keys.join('.')}: ${message}` : message;
}
