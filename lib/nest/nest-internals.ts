import { Inject, type InjectionToken } from '@nestjs/common';
import { ModuleRef, type ModulesContainer } from '@nestjs/core';
import type { ConfigClass } from '../declare/options.js';
import { isObject } from '../objects.js';
import { REGISTRATION, type Registration } from './registration.js';

/** Nest's own record of a module, which it does not export by name. */
export type NestModule = NonNullable<ReturnType<ModulesContainer['get']>>;
export type Wrapper = NonNullable<ReturnType<NestModule['providers']['get']>>;

export interface Registered extends Registration {
  readonly module: NestModule;
}

/** Every `forRoot` and `forFeature` of one app, the roots first. */
export function registrationsIn(modules: ModulesContainer): Registered[] {
  const all = [...modules.values()].flatMap((module) => {
    const registration = module.providers.get(REGISTRATION)?.instance as Registration | undefined;
    return registration ? [{ ...registration, module }] : [];
  });
  return all.sort((a, b) => Number(a.role === 'feature') - Number(b.role === 'feature'));
}

/** The provider that a test put in place of a config class, if it did. */
export function overrideOf(
  { module, factories }: Registered,
  target: ConfigClass,
): Wrapper | undefined {
  const wrapper = module.providers.get(target);
  return wrapper?.metatype === factories.get(target) ? undefined : wrapper;
}

/** The providers that a test put in place of nested classes. */
export function overriddenGroups(registration: Registered): Wrapper[] {
  return [...registration.groups.keys()].flatMap(
    (target) => overrideOf(registration, target) ?? [],
  );
}

/** Waits for a provider of any module, exported or not. `ModuleRef.get` does not wait. */
export async function resolveIn<T>(module: NestModule, token: InjectionToken): Promise<T> {
  class Receiver {
    constructor(readonly value: T) {}
  }
  Inject(token)(Receiver, undefined, 0);
  const moduleRef = module.providers.get(ModuleRef)!.instance as ModuleRef;
  return (await moduleRef.create(Receiver)).value;
}

/**
 * The names along a chain of injections from a provider to one that `isGoal` picks. Nest waits for
 * ever on a cycle of more than two providers, so ours must be found before it starts.
 */
export function findChain(
  wrapper: Wrapper,
  isGoal: (wrapper: Wrapper) => boolean,
  seen = new Set<Wrapper>(),
): string[] | undefined {
  for (const token of dependenciesOf(wrapper)) {
    const next = wrapper.host?.providers.get(token) ?? findExported(wrapper.host, token);
    if (!next || seen.has(next)) continue;
    seen.add(next);
    const rest = isGoal(next) ? [] : findChain(next, isGoal, seen);
    if (rest) return [String(next.name), ...rest];
  }
  return undefined;
}

function dependenciesOf({ inject, metatype }: Wrapper): InjectionToken[] {
  if (inject || !metatype) return (inject ?? []).map(toToken);
  const read = <T>(key: string): T[] => Reflect.getMetadata(key, metatype) ?? [];
  const parameters = [...read<unknown>('design:paramtypes')];
  for (const { index, param } of read<{ index: number; param: unknown }>('self:paramtypes')) {
    parameters[index] = param;
  }
  const properties = read<{ type: unknown }>('self:properties_metadata').map(({ type }) => type);
  return [...parameters, ...properties].map(toToken);
}

function toToken(dependency: unknown): InjectionToken {
  if (!isObject(dependency)) return dependency as InjectionToken;
  const { forwardRef, token } = dependency as {
    forwardRef?(): InjectionToken;
    token: InjectionToken;
  };
  return forwardRef?.() ?? token;
}

function findExported(
  module: NestModule | undefined,
  token: InjectionToken,
  seen = new Set<NestModule>(),
): Wrapper | undefined {
  const isDirect = seen.size === 0;
  for (const imported of module?.imports ?? []) {
    if (!imported || seen.has(imported)) continue;
    if (!isDirect && !module?.exports.has(imported.metatype)) continue;
    seen.add(imported);
    const own = imported.exports.has(token) ? imported.providers.get(token) : undefined;
    const found = own ?? findExported(imported, token, seen);
    if (found) return found;
  }
  return undefined;
}
