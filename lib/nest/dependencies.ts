// What a provider injects, from the metadata that Nest's decorators leave. It imports nothing of Nest,
// so that the CLI can use it.
import { isObject } from '../objects.js';

interface Dependency {
  readonly token: unknown;
  readonly isOptional: boolean;
}

/** A factory by its `inject`, or else a class by its constructor and its properties. */
export function dependenciesOf({
  inject,
  metatype,
}: {
  inject?: readonly unknown[] | null;
  metatype?: unknown;
}): Dependency[] {
  if (inject || typeof metatype !== 'function') {
    return (inject ?? []).map((given) => toDependency(given, false));
  }
  const read = <T>(key: string): T[] => Reflect.getMetadata(key, metatype) ?? [];
  const parameters = [...read<unknown>('design:paramtypes')];
  for (const { index, param } of read<{ index: number; param: unknown }>('self:paramtypes')) {
    parameters[index] = param;
  }
  const optional = [...read('optional:paramtypes'), ...read('optional:properties_metadata')];
  return [
    ...Array.from(parameters, (given, index) => toDependency(given, optional.includes(index))),
    ...read<{ key: string; type: unknown }>('self:properties_metadata').map(({ key, type }) =>
      toDependency(type, optional.includes(key)),
    ),
  ];
}

function toDependency(given: unknown, isOptional: boolean): Dependency {
  if (!isObject(given)) return { token: given, isOptional };
  const { forwardRef, token, optional } = given as {
    forwardRef?(): unknown;
    token?: unknown;
    optional?: boolean;
  };
  return { token: forwardRef?.() ?? token, isOptional: isOptional || optional === true };
}
