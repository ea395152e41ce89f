import { declarationsOf, type Declaration } from '../declare/declarations.js';
import type { ConfigClass } from '../declare/options.js';
import type { EnvType } from '../types/env-type.js';
import { isSecret } from '../types/secret.js';
import * as t from '../types/t.js';
import { hasFromEnv, toType } from '../types/to-type.js';
import type { PlanOptions } from './plan.js';

const BUILT_IN = new Map<unknown, () => EnvType<unknown>>([
  [String, t.string],
  [Number, t.number],
  [Boolean, t.boolean],
  [BigInt, t.bigint],
  [Date, t.date],
  [URL, t.url],
  [RegExp, t.regexp],
  [Buffer, t.base64],
]);

/**
 * The type of a field that names none: from what the compiler recorded, or else from a value that
 * the class holds. It never guesses from the variable's text.
 */
export function inferType(
  declaration: Declaration,
  sample: unknown,
  { typeHandlers }: PlanOptions,
): EnvType<unknown> {
  const recorded = recordedType(declaration);
  const tells = recorded !== undefined && recorded !== Object;
  const Class = tells ? recorded : (sample as object | undefined)?.constructor;

  const handler = typeHandlers?.find(([handled]) => handled === Class);
  if (handler) return toType(handler[1]);
  if (hasFromEnv(Class)) return toType(Class);
  if (isSecret((Class as { prototype?: unknown } | undefined)?.prototype)) return t.secret();
  return BUILT_IN.get(Class)?.() ?? { ...t.string(), defect: whyUnknown(Class, recorded) };
}

/** The field's type as the compiler recorded it, if it did. */
export function recordedType({ owner, field }: Declaration): unknown {
  return Reflect.getMetadata('design:type', owner.prototype, field);
}

function whyUnknown(Class: unknown, recorded: unknown): string {
  if (declarationsOf(Class).length > 0) {
    const { name } = Class as ConfigClass;
    return `${name} is a config class; decorate the field with @Nested(${name}) in place of @Env`;
  }
  if (Class === Array) {
    return 'the type of the items is unknown; add type: t.list(), or t.list(t.int()) and the like';
  }
  if (typeof Class === 'function' && Class !== Object) {
    return `there is no parser for ${Class.name}; add a type option, a static fromEnv(text) or an entry in typeHandlers`;
  }
  const cause =
    recorded === undefined
      ? 'the compiler emitted no metadata (esbuild and tsx never do; tsc needs emitDecoratorMetadata)'
      : 'a union, an interface or a missing annotation leaves no trace at run time';
  return `the type cannot be inferred, as ${cause}; add a type option, as in type: t.string()`;
}
