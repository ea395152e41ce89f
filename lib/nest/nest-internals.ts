// Every use of Nest's private records of modules and providers. If a later Nest changes them, each function here finds nothing. The wiring then goes
// unchecked, and a sound app still starts.
import { Inject, Scope, type InjectionToken } from '@nestjs/common';
import { ModuleRef, type ModulesContainer } from '@nestjs/core';
import { declarationsOf } from '../declare/declarations.js';
import type { ConfigClass } from '../declare/options.js';
import type { Need } from '../hints/needs.js';
import { dependenciesOf } from './dependencies.js';
import { REGISTRATION, STORE, type Registration } from './registration.js';

/** Nest's own record of a module, which it does not export by name. */
type NestModule = NonNullable<ReturnType<ModulesContainer['get']>>;
type Wrapper = NonNullable<ReturnType<NestModule['providers']['get']>>;

export interface Registered extends Registration {
  /** For the functions of this file only. */
  readonly module?: NestModule;
}

function ifKnown<T>(look: () => T): T | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}

/** Every `forRoot` and `forFeature` of one app, the roots first. */
export function registrationsIn(modules: ModulesContainer): Registered[] {
  const all = ifKnown(() =>
    [...modules.values()].flatMap((module) => {
      const registration = module.providers.get(REGISTRATION)?.instance as Registration | undefined;
      return registration ? [{ ...registration, module }] : [];
    }),
  );
  return (all ?? []).sort((a, b) => Number(a.role === 'feature') - Number(b.role === 'feature'));
}

/** The provider that a test put in place of a config class, if it did. */
export function overrideOf(
  { module, factories }: Registered,
  target: ConfigClass,
): { readonly instance: unknown } | undefined {
  return ifKnown(() => {
    const factoryOf = (token: InjectionToken): unknown => module!.providers.get(token)!.metatype;
    // No test replaces our store, so that tells whether factories are still kept here.
    const isOverridden =
      typeof factoryOf(STORE) === 'function' && factoryOf(target) !== factories.get(target);
    return isOverridden ? module!.providers.get(target) : undefined;
  });
}

/** The nested classes that a test has replaced. */
export function overriddenGroups(registration: Registered): ConfigClass[] {
  return [...registration.groups.keys()].filter((target) => overrideOf(registration, target));
}

/** Waits for a provider of any module, exported or not. `ModuleRef.get` does not wait. */
export function resolveIn<T>(
  { module }: Registered,
  token: InjectionToken,
): Promise<T> | undefined {
  class Receiver {
    constructor(readonly value: T) {}
  }
  Inject(token)(Receiver, undefined, 0);
  return ifKnown(() => {
    const moduleRef = module!.providers.get(ModuleRef)!.instance as ModuleRef;
    return moduleRef.create(Receiver).then(({ value }) => value);
  });
}

/** The config classes that stand in some module's `providers`, for Nest to construct with no values. */
export function listedConfigs(
  modules: ModulesContainer,
): { module: string; target: ConfigClass }[] {
  const listedIn = (module: NestModule): ConfigClass[] => {
    const built = [...module.providers.values()].filter((wrapper) => {
      const { token, metatype, inject } = wrapper;
      return token === metatype && !inject && isConfig(token) && !fillsItself(wrapper);
    });
    if (built.length === 0) return [];
    // `{ provide: A, useClass: A }` is deliberate, and only the module's metadata tells it apart.
    const listed: unknown[] = [
      ...(Reflect.getMetadata('providers', module.metatype) ?? []),
      ...Reflect.get(module, 'container').getDynamicMetadataByToken(module.token, 'providers'),
    ];
    return built
      .map(({ token }) => token as ConfigClass)
      .filter((target) => listed.includes(target));
  };
  const all = ifKnown(() =>
    [...modules.values()].flatMap((module) =>
      listedIn(module).map((target) => ({ module: module.metatype.name, target })),
    ),
  );
  return all ?? [];
}

/** A subclass may get values by injecting what has them, or by code of its own. */
function fillsItself(wrapper: Wrapper): boolean {
  let Class: unknown = wrapper.metatype;
  for (; isConfig(Class); Class = Object.getPrototypeOf(Class)) {
    if (/\b(?:load|select)Config|\bassign\(this\b/.test(String(Class))) return true;
  }
  return follow(wrapper, (next) => isConfig(next.token) || waitsForLoad(next)) !== undefined;
}

function isConfig(token: unknown): boolean {
  return declarationsOf(token).length > 0;
}

function waitsForLoad({ inject }: Wrapper): boolean {
  return inject?.includes(STORE) === true;
}

/**
 * The names along a chain of injections, from a provider to one that waits for the load or for a
 * request. Nest waits for ever on a cycle of more than two providers, so ours must be found first.
 */
export function chainFrom(
  { module }: Registered,
  token: InjectionToken,
  goal: 'load' | 'request',
): string[] | undefined {
  return ifKnown(() => {
    const start = module!.providers.get(token);
    const isScoped = ({ scope }: Wrapper): boolean => scope === Scope.REQUEST;
    return start && follow(start, goal === 'load' ? waitsForLoad : isScoped);
  });
}

function follow(
  wrapper: Wrapper,
  isGoal: (next: Wrapper) => boolean,
  seen = new Set<Wrapper>(),
): string[] | undefined {
  for (const { token } of dependenciesOf(wrapper)) {
    const next = providerFor(wrapper, token);
    if (!next || seen.has(next)) continue;
    const rest = isGoal(next) ? [] : follow(next, isGoal, seen.add(next));
    if (rest) return [String(next.name), ...rest];
  }
  return undefined;
}

/** The providers and controllers of the app that cannot do without one of these groups of ours. */
export function needsOf(modules: ModulesContainer, groups: readonly ConfigClass[]): Need[] {
  if (groups.length === 0) return [];
  const isOurs = (module: NestModule | undefined): boolean =>
    module?.providers.has(REGISTRATION) === true;
  const needsIn = (wrapper: Wrapper): Need[] =>
    dependenciesOf(wrapper)
      .filter(({ token, isOptional }) => !isOptional && groups.includes(token as ConfigClass))
      .filter(({ token }) => isOurs(providerFor(wrapper, token)?.host))
      .map(({ token }) => ({ by: String(wrapper.name), target: token as ConfigClass }));
  const all = ifKnown(() =>
    [...modules.values()]
      .flatMap((module) =>
        [module.providers, module.controllers, module.injectables].flatMap((kind) => [
          ...kind.values(),
        ]),
      )
      // The groups inside a group inject it, and are off with it.
      .filter(({ token, host }) => !(isOurs(host) && isConfig(token)))
      .flatMap(needsIn),
  );
  return all ?? [];
}

function providerFor({ host }: Wrapper, token: unknown): Wrapper | undefined {
  return (
    host?.providers.get(token as InjectionToken) ?? findExported(host, token as InjectionToken)
  );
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
