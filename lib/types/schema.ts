import { frozenCopy, isObject } from '../objects.js';
import { rejectingErrors, formatAnything } from './custom.js';
import type { EnvType, SchemaIssue, StandardSchema, TypeContext } from './env-type.js';
import { Rejection } from './rejection.js';

const PROBLEM = 'does not fit the schema';

export function isSchema(value: unknown): value is StandardSchema {
  return (isObject(value) || typeof value === 'function') && '~standard' in value;
}

interface SchemaType<T> extends EnvType<T> {
  readonly hasDefault: boolean;
}

/** Whether a type's schema has a default, which is never used: a schema gets only what is set. */
export function hasSchemaDefault(type: EnvType<unknown>): boolean {
  return (type as SchemaType<unknown>).hasDefault === true;
}

/** The type of a Standard Schema, which is given the variable's text as it is. */
export function schemaType<T>(schema: StandardSchema<T>): SchemaType<T> {
  return {
    name: `${schema['~standard'].vendor} schema`,
    kind: 'data',
    open: true,
    fromSchema: true,
    choices: choicesOf(schema as Internals),
    hasDefault: hasDefault(schema as Internals),
    parse: (text, context) => applySchema(schema, text, text, context),
    format: formatAnything,
  };
}

/** What zod (`def`, or `_def` in zod 3) and valibot tell of a schema. Standard Schema tells none of it. */
interface Internals {
  readonly type?: string;
  readonly options?: unknown;
  readonly def?: { innerType?: object; in?: object; schema?: object };
  readonly _def?: Internals['def'];
  readonly wrapped?: object;
  readonly default?: unknown;
}

function hasDefault({ _def, def = _def, wrapped, default: given }: Internals): boolean {
  if (wrapped ? given !== undefined : def && 'defaultValue' in def) return true;
  const inner = wrapped ?? def?.innerType ?? def?.in ?? def?.schema;
  return isObject(inner) && hasDefault(inner);
}

/** The members of an enum. */
function choicesOf({ type, options, def, wrapped }: Internals): readonly string[] | undefined {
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
    rejectingErrors(PROBLEM, () => schema['~standard'].validate(input)),
  );
  if (!result.issues) return frozenCopy(result.value);
  const reason = result.issues.map(describeIssue).join('; ');
  throw new Rejection(PROBLEM, { reason, quiet: isObject(input) });
}

function describeIssue({ message, path = [] }: SchemaIssue): string {
  const keys = path.map((step) => String(isObject(step) ? step.key : step));
  return keys.length ? `${keys.join('.')}: ${message}` : message;
}
