import { MAX_DEPTH } from '../limits.js';
import { copyWith, isInstance, isObject } from '../objects.js';
import { expectLoaded, loadedOf, readingOf, readingsOf } from '../record/reading.js';
import { leafOf, type EnvType } from '../types/env-type.js';
import { unwrap, type Secret } from '../types/secret.js';

type Callable = (...args: never[]) => unknown;

/** A config as plain, mutable data, with no `Secret` and no method in it. */
export type Revealed<T> = {
  -readonly [Key in keyof T as T[Key] extends Callable ? never : Key]: RevealedValue<T[Key]>;
};

type RevealedValue<T> =
  T extends Secret<infer Inner>
    ? RevealedValue<Inner>
    : T extends
          | Date
          | RegExp
          | URL
          | Uint8Array
          | ReadonlySet<unknown>
          | ReadonlyMap<unknown, unknown>
          | Callable
          | { contains(ip: string): boolean }
          | { toEnv(): string }
      ? T
      : T extends readonly (infer Item)[]
        ? RevealedValue<Item>[]
        : T extends object
          ? Revealed<T>
          : T;

/**
 * A deep, plain, mutable copy of a config or a group with the real values, for a driver that
 * changes its options. Nothing masks the copy.
 *
 * @example
 * useFactory: (database: DatabaseConfig) => ({ type: 'postgres', ...reveal(database) })
 */
export function reveal<T extends object>(config: T): Revealed<T> {
  // A mock that a test has put in a config's place is copied like any other value.
  if (!isObject(config)) expectLoaded(config);
  return copy(config, true, 0) as Revealed<T>;
}

/**
 * The real, parsed values of some configs by the names of their variables, as a plain record. Unset
 * ones are left out. Nothing masks it.
 *
 * @example
 * new ConfigService({ ...revealVariables(app, mail), app, mail })
 */
export function revealVariables(...configs: readonly object[]): Record<string, unknown> {
  configs.flat().forEach(expectLoaded);
  const entries = readingsOf(configs)
    .filter(({ value }) => value !== undefined)
    .map(({ variable: { key, type }, value }) => [key, copy(value, isJson(type), 0)]);
  return Object.fromEntries(entries) as Record<string, unknown>;
}

function isJson(type: EnvType<unknown> | undefined): boolean {
  return type !== undefined && leafOf(type).fromJson === true;
}

/** `isData`: an instance here was built from JSON, so all of it can be copied. */
function copy(given: unknown, isData: boolean, depth: number): unknown {
  const value = unwrap(given);
  if (depth > MAX_DEPTH) return value;
  if (loadedOf(value)) {
    return Object.fromEntries(
      propertiesOf(value as object).map(([field, member]) => [
        field,
        copy(member, isJson(readingOf(value!, field)?.variable.type), depth + 1),
      ]),
    );
  }
  const copyMember = (member: unknown): unknown => copy(member, isData, depth + 1);
  if (!isData || !isInstance(value)) return copyWith(value, copyMember);
  return Object.fromEntries(propertiesOf(value).map(([key, member]) => [key, copyMember(member)]));
}

/** The fields, and what the getters give: the type of the copy cannot tell the two apart. */
function propertiesOf(object: object): [string, unknown][] {
  const properties = Object.entries({ ...object });
  let prototype: object = Object.getPrototypeOf(object);
  for (; Object.getPrototypeOf(prototype); prototype = Object.getPrototypeOf(prototype)) {
    for (const [name, { get }] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
      try {
        if (get) properties.push([name, Reflect.get(object, name)]);
      } catch {
        // It may be for a group that is off.
      }
    }
  }
  return properties;
}
