import { isObject } from '../objects.js';
import { MASK } from '../printable.js';
import type { EnvType, TypeLike, ValueOf } from './env-type.js';
import { string } from './string.js';
import { toType } from './to-type.js';

const BRAND = Symbol.for('nestjs-envconfig.secret');

/** A value that prints as `[*****]` wherever it goes. No spread or clone opens it. */
export class Secret<T = string> {
  readonly #value: T;

  constructor(value: T) {
    this.#value = value;
    Object.freeze(this);
  }

  /** The real value. */
  reveal(): T {
    return this.#value;
  }

  toString(): string {
    return MASK;
  }

  toJSON(): string {
    return MASK;
  }
}

Object.defineProperties(Secret.prototype, {
  [BRAND]: { value: true },
  [Symbol.for('nodejs.util.inspect.custom')]: { value: () => MASK },
});

/** Not `instanceof`: each build of the package has its own class. */
export function isSecret(value: unknown): value is Secret<unknown> {
  return isObject(value) && BRAND in value;
}

/** What is inside a `Secret`, or else the value itself. */
export function unwrap(value: unknown): unknown {
  return isSecret(value) ? value.reveal() : value;
}

/**
 * What `inner` reads, or text, inside a `Secret`. It makes the field sensitive.
 *
 * - `@Env({ type: t.secret(t.int()) }) pin!: Secret<number>;`
 */
export function secret(): EnvType<Secret<string>>;
export function secret<Inner extends TypeLike>(inner: Inner): EnvType<Secret<ValueOf<Inner>>>;
export function secret(...given: [TypeLike?]): EnvType<Secret<unknown>> {
  const inner: EnvType<unknown> = given.length === 0 ? string() : toType(given[0]!);
  return {
    ...inner,
    secret: true,
    parse: (text, context) => new Secret(inner.parse(text, context)),
    format: (value, separator) => inner.format(unwrap(value), separator),
  };
}
