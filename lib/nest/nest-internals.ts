// Every use of Nest's private records of modules and providers. If a later Nest changes them, each
// function here finds nothing. The wiring then goes unchecked, and a sound app still starts.
import { Inject, Scope, type InjectionToken } from '@nestjs/common';
import { ModuleRef, type ModulesContainer } from '@nestjs/core';
import { declarationsOf } from '../declare/declarations.js';
import type { ConfigClass } from '../declare/options.js';
import { tryOr } from '../objects.js';
import { dependenciesOf } from './dependencies.js';
import { LOADER, REGISTRATION, type Registration } from './registration.js';

/** Nest's own record of a module, which it does not export by name. */
export type NestModule = NonNullable<ReturnType<ModulesContainer['get']>>;
type Wrapper = NonNullable<ReturnType<NestModule['providers']['get']>>;

export interface Registered extends Registration {
  /** For the functions of this file only. */
  readonly module?: NestModule;
}

function findInModules<T>(modules: ModulesContainer, find: (module: NestModule) => T[]): T[] {
  return tryOr(() => [...modules.values()].flatMap(find)) ?? [];
}

/** Every `forRoot` and `forFeature` of one app, the roots first. */
export function registrationsIn(modules: ModulesContainer): Registered[] {
  const all = findInModules(modules, (module) => {
    const registration = registrationIn(module);
    return registration ? [{ ...registration, module }] : [];
  });
  return all.sort((a, b) => Number(!a.rootState) - Number(!b.rootState));
}

export function registrationIn(module: NestModule | undefined): Registration | undefined {
  return module?.providers.get(REGISTRATION)?.instance as Registration | undefined;
}

/** The provider that a test put in place of a config class, if it did. */
export function overrideOf(
  { module, factories }: Registered,
  target: ConfigClass,
): { readonly instance: unknown } | undefined {
  return tryOr(() => {
    const factoryOf = (token: InjectionToken): unknown => module!.providers.get(token)!.metatype;
    // No test overrides our loader. If its factory is not in `metatype`, Nest keeps factories elsewhere.
    const isOverridden =
      typeof factoryOf(LOADER) === 'function' && factoryOf(target) !== factories.get(target);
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
  return tryOr(() => {
    const moduleRef = module!.providers.get(ModuleRef)!.instance as ModuleRef;
    return moduleRef.create(Receiver).then(({ value }) => value);
  });
}

/** The config classes that stand in some module's `providers`, for Nest to construct with no values. */
export function listedConfigs(modules: ModulesContainer): { module: string; name: string }[] {
  return findInModules(modules, (module) =>
    [...module.providers.values()]
      .filter(({ token, metatype, inject }) => token === metatype && !inject && isConfig(token))
      .filter((wrapper) => !fillsItself(wrapper) && isListedBare(wrapper.token, module))
      .map(({ token }) => ({ module: module.metatype.name, name: (token as ConfigClass).name })),
  );
}

/** `providers: [A]`, and not `{ provide: A, useClass: A }`, which is deliberate. Only metadata tells. */
function isListedBare(token: InjectionToken, module: NestModule): boolean {
  return [
    ...(Reflect.getMetadata('providers', module.metatype) ?? []),
    ...Reflect.get(module, 'container').getDynamicMetadataByToken(module.token, 'providers'),
  ].includes(token);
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
  return inject?.includes(LOADER) === true;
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
  return tryOr(() => {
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
export interface Injection {
  readonly by: string;
  readonly target: ConfigClass;
  readonly isOptional: boolean;
  /** The modules that offer it there. Nest takes the first. */
  readonly from: readonly NestModule[];
  /** Those of them that its own module imports itself. */
  readonly imported: readonly NestModule[];
}

/** Those of providers, controllers, guards and the like, or else those of middleware, which Nest builds later. */
export function injectionsIn(modules: ModulesContainer, among?: 'middlewares'): Injection[] {
  const kinds = among ? [among] : (['providers', 'controllers', 'injectables'] as const);
  return findInModules(modules, (module) =>
    kinds
      .flatMap((kind) => [...module[kind].values()])
      // Our provider of a group injects the group's parent, and is off with it.
      .filter(({ token }) => !(isConfig(token) && registrationIn(module)))
      .flatMap((wrapper) => injectionsOf(wrapper, module)),
  );
}

function injectionsOf(wrapper: Wrapper, host: NestModule): Injection[] {
  return dependenciesOf(wrapper)
    .filter(({ token }) => isConfig(token))
    .map(({ token, isOptional }) => {
      const from = modulesOffering(token, host);
      const imported = from.filter((module) => host.imports.has(module));
      return { by: String(wrapper.name), target: token as ConfigClass, isOptional, from, imported };
    });
}

/** Whether a module provides a class at the start: with no request, and without waiting for `ours`. */
export function canStandIn(module: NestModule, target: ConfigClass, ours: Registered): boolean {
  const wrapper = tryOr(() => module.providers.get(target));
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
