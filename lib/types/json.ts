import { classTransformer } from '../class-transformer.cjs';
import { isObject, isPlainObject } from '../objects.js';
import { rejectingErrors } from './custom.js';
import type { EnvType, StandardSchema, ValueOf } from './env-type.js';
import { INEXACT, readJson } from './json-text.js';
import { rejectQuietly } from './rejection.js';
import { applySchema, isSchema } from './schema.js';

type Shape = StandardSchema | (new () => object);

/**
 * JSON. A Standard Schema checks it, and a class is built from it by class-transformer. With
 * neither, the value is `unknown` unless you vouch for it: `t.json<Limits>()`.
 */
export function json<Schema extends StandardSchema>(shape: Schema): EnvType<ValueOf<Schema>>;
export function json<T extends object>(shape: new () => T): EnvType<T>;
export function json<T = unknown>(): EnvType<T>;
export function json(...given: [Shape?]): EnvType<unknown> {
  const [shape] = given;
  const usable = given.length === 0 || isSchema(shape) || typeof shape === 'function';
  return {
    name: 'json',
    kind: 'data',
    takes: 'json',
    open: true,
    fromJson: true,
    defect: usable
      ? undefined
      : 't.json() takes a Standard Schema or a class; a circular import leaves either undefined',
    parse(text, context) {
      const { value, rounded } = readJson(text.trim());
      if (rounded) rejectQuietly(`has ${INEXACT}`, 'Put it in double quotes.');
      if (isSchema(shape)) return applySchema(shape, value, text, context);
      return shape ? build(shape, value) : freeze(value);
    },
    format: (value) => JSON.stringify(value),
  };
}

/** In place: nobody else has the value, and a copy of a large one would double the heap. */
function freeze(value: unknown): unknown {
  if (isObject(value)) Object.values(Object.freeze(value)).forEach(freeze);
  return value;
}

function build(Class: new () => object, value: unknown): unknown {
  if (!isPlainObject(value)) rejectQuietly('is not a JSON object');
  return rejectingErrors(`is not a valid ${Class.name}`, () =>
    classTransformer().plainToInstance(Class, value, { exposeDefaultValues: true }),
  );
}
