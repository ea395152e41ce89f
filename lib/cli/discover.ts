import { declarationsOf } from '../declare/declarations.js';
import type { ConfigClass } from '../declare/options.js';
import type { Need } from '../hints/needs.js';
import type { LoadOptions } from '../record/options.js';
import { dependenciesOf } from '../nest/dependencies.js';
import { registrationOf, rootOf, rootsOf, type Registration } from '../nest/registration.js';
import { planClass } from '../plan/plan-class.js';
import { flatten } from '../plan/plan.js';
import type { Root } from '../plan/root.js';
import { UsageError } from './usage.js';

export interface Discovered {
  readonly classes: readonly Root[];
  readonly options: LoadOptions;
  /** The groups that the app's providers inject. */
  readonly needs?: readonly Need[];
  /** What the user should know about the options. */
  readonly note?: string;
}

interface ProviderLike {
  provide?: unknown;
  useClass?: unknown;
  inject?: unknown[];
}

/** Finds the classes and the options among a file's exports. It builds no provider. */
export async function discover(exported: readonly unknown[], file: string): Promise<Discovered> {
  const trees = await Promise.all(exported.map((module) => modulesUnder(module, new Set())));
  const registrations = registrationsIn(trees.flat());
  if (registrations.length === 0) return { classes: findClasses(exported, file), options: {} };

  const [root, second] = registrations.filter((one) => one.rootState);
  if (second) {
    throw new UsageError(`${file} leads to two calls of forRoot, and an app can have one.`);
  }
  const features = registrations.filter((one) => !one.rootState);
  const classes = rootsOf(root ? [root, ...features] : features);
  // The file may also export a module that the app has left out.
  const app = trees.filter((tree) => registrationsIn(tree).includes(root!)).flat();
  const needs = needsIn([...new Set(app)], registrations);
  const options = root?.rootState!().options;
  if (options) return { classes, options, needs };
  const cause = root ? 'The factory of forRootAsync is not run' : 'No forRoot was found';
  const note = `${cause}, so its options are unknown. Give them as flags: --prefix, --separator, -e, --file, --secrets-dir.`;
  return { classes, options: {}, needs, note };
}

/** A module and all that it imports. */
async function modulesUnder(module: unknown, seen: Set<unknown>): Promise<unknown[]> {
  if (!module || seen.has(module)) return [];
  seen.add(module);
  const found: unknown[] = [module];
  for (const imported of importsOf(module)) {
    found.push(...(await modulesUnder(await imported, seen)));
  }
  return found;
}

/** A `forwardRef` leads to its module, and a dynamic module also to its class. */
function importsOf(module: unknown): unknown[] {
  if (typeof module === 'function') return listIn(module, 'imports');
  const { module: host, forwardRef } = module as { module?: unknown; forwardRef?: unknown };
  if (typeof forwardRef === 'function') return [forwardRef()];
  return typeof host === 'function' ? [host, ...listIn(module, 'imports')] : [];
}

/** A list of a module, be it in the `@Module` of a class or in a dynamic module. */
function listIn(module: unknown, key: 'imports' | 'providers' | 'controllers'): unknown[] {
  const list: unknown =
    typeof module === 'function' ? Reflect.getMetadata(key, module) : Object(module)[key];
  return Array.isArray(list) ? list : [];
}

function registrationsIn(modules: readonly unknown[]): Registration[] {
  return [...new Set(modules)].flatMap((module) => registrationOf(module) ?? []);
}

/** The injected groups that may be off. One that has a second provider is left for Nest to settle. */
function needsIn(modules: readonly unknown[], registrations: readonly Registration[]): Need[] {
  const providers = modules
    .filter((module) => !registrationOf(module))
    .flatMap((module) => [...listIn(module, 'providers'), ...listIn(module, 'controllers')])
    .map((given): ProviderLike =>
      typeof given === 'function' ? { provide: given, useClass: given } : Object(given),
    );
  return providers.flatMap(({ provide, useClass, inject }) =>
    dependenciesOf({ inject, metatype: useClass }).flatMap(({ token, isOptional }) => {
      const target = token as ConfigClass;
      const [ours, ...others] = registrations.filter(({ factories }) => factories.has(target));
      const isAlone =
        others.every(({ id }) => id === ours!.id) &&
        !providers.some((one) => one.provide === token);
      if (isOptional || !isAlone || !ours?.groups.get(target)?.mayBeOff) return [];
      const by = typeof provide === 'function' ? provide.name : String(provide);
      return { by, target, root: rootOf(ours, target) };
    }),
  );
}

/** The exported config classes, less those that are a part or a parent of another. */
function findClasses(exported: readonly unknown[], file: string): ConfigClass[] {
  const classes = exported.filter(
    (value): value is ConfigClass =>
      typeof value === 'function' && declarationsOf(value).length > 0,
  );
  if (classes.length === 0) {
    throw new UsageError(
      `${file} exports no config class, and no module that imports EnvConfigModule.`,
    );
  }
  const isCovered = (target: ConfigClass): boolean =>
    classes.some((other) =>
      flatten(planClass(other, {})).some(
        (plan) =>
          plan.kind === 'group' &&
          (plan.target?.prototype instanceof target ||
            (plan.target === target && other !== target)),
      ),
    );
  const roots = classes.filter((target) => !isCovered(target));
  // Classes that are nested in a circle leave no root, and the report must tell of the circle.
  return roots.length > 0 ? roots : classes;
}
