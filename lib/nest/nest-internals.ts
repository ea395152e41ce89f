// Every use of Nest's private records of modules and providers. If a later Nest changes them, each
// function here finds nothing. The wiring then goes unchecked, and a sound app still starts.
import { Inject, Scope, type InjectionToken } from '@nestjs/common';
import { ModuleRef, type ModulesContainer } from '@nestjs/core';
import { declarationsOf } from '../declare/declarations.js';
import type { ConfigClass } from '../declare/options.js';
import { dependenciesOf, type Dependency } from './dependencies.js';
import { REGISTRATION, STORE, type Registration } from './registration.js';

/** Nest's own record of a module, which it does not export by name. */
export type NestModule = NonNullable<ReturnType<ModulesContainer['get']>>;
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
      const registration = registrationIn(module);
      return registration ? [{ ...registration, module }] : [];
    }),
  );
  return (all ?? []).sort((a, b) => Number(a.role === 'feature') - Number(b.role === 'feature'));
}

export function registrationIn(module: NestModule | undefined): Registration | undefined {
  return module?.providers.get(REGISTRATION)?.instance as Registration | undefined;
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
  module: NestModule | undefined,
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
    const next = modulesOffering(token, wrapper.host)[0]?.providers.get(token as InjectionToken);
    if (!next || seen.has(next)) continue;
    const rest = isGoal(next) ? [] : follow(next, isGoal, seen.add(next));
    if (rest) return [String(next.name), ...rest];
  }
  return undefined;
}

/** A config class in the constructor, a property or the `inject` of something of the app's. */
export interface Injection extends Dependency {
  readonly by: string;
  /** The modules that offer it there. Nest takes the first. */
  readonly from: readonly NestModule[];
  /** Those of them that its own module imports itself. */
  readonly imported: readonly NestModule[];
}

/** Nest knows of middleware only once the app is initialised. */
export function injectionsIn(
  modules: ModulesContainer,
  kinds: readonly ('providers' | 'controllers' | 'injectables' | 'middlewares')[] = [
    'providers',
    'controllers',
    'injectables',
  ],
): Injection[] {
  const injectionsOf = (wrapper: Wrapper, host: NestModule): Injection[] =>
    dependenciesOf(wrapper)
      .filter(({ token }) => isConfig(token))
      .map((one) => {
        const from = modulesOffering(one.token, host);
        const imported = from.filter((module) => host.imports.has(module));
        return { ...one, by: String(wrapper.name), from, imported };
      });
  const all = ifKnown(() =>
    [...modules.values()].flatMap((module) =>
      kinds
        .flatMap((kind) => [...module[kind].values()])
        // Our provider of a group injects the group's parent, and is off with it.
        .filter(({ token }) => !(isConfig(token) && registrationIn(module)))
        .flatMap((wrapper) => injectionsOf(wrapper, module)),
    ),
  );
  return all ?? [];
}

/** Whether a module has a provider of a class, which that of `ours` could wait for at the start. */
export function canStandIn(module: NestModule, target: ConfigClass, ours: Registered): boolean {
  const wrapper = ifKnown(() => module.providers.get(target));
  const isBarred = (next: Wrapper): boolean =>
    next.scope === Scope.REQUEST || (next.host === ours.module && next.token === target);
  return wrapper !== undefined && !isBarred(wrapper) && !follow(wrapper, isBarred);
}

/** The modules in which Nest looks for a token and finds it, in its order: the host, then its imports. */
function modulesOffering(token: unknown, host: NestModule | undefined): NestModule[] {
  const has = (module: NestModule): boolean => module.providers.has(token as InjectionToken);
  const found = host && has(host) ? [host] : [];
  const seen = new Set<NestModule>();
  const search = (module: NestModule): void => {
    for (const imported of module.imports) {
      if (!imported || seen.has(imported)) continue;
      if (module !== host && !module.exports.has(imported.metatype)) continue;
      seen.add(imported);
      if (imported.exports.has(token as InjectionToken) && has(imported)) found.push(imported);
      else search(imported);
    }
  };
  if (host) search(host);
  return found;
}
