import { declarationsOf } from '../declare/declarations.js';
import type { ConfigClass } from '../declare/options.js';
import type { Need } from '../hints/needs.js';
import type { LoadOptions } from '../load/options.js';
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

/** The parts of a dynamic module or of a `forwardRef` that lead to a registration. */
interface ModuleLike {
  module?: unknown;
  imports?: unknown[];
  forwardRef?(): unknown;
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

  const [root, second] = registrations.filter(({ role }) => role !== 'feature');
  if (second) {
    throw new UsageError(`${file} leads to two calls of forRoot, and an app can have one.`);
  }
  const features = registrations.filter(({ role }) => role === 'feature');
  const classes = rootsOf(root ? [root, ...features] : features);
  // The file may also export a module that the app has left out.
  const app = trees.filter((tree) => registrationsIn(tree).includes(root!)).flat();
  const needs = needsIn([...new Set(app)], registrations);
  if (root?.options) return { classes, options: root.options(), needs };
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

function registrationsIn(modules: readonly unknown[]): Registration[] {
  return [...new Set(modules)].flatMap((module) => registrationOf(module) ?? []);
}

/** As Nest would find them, but a class that has a second provider anywhere is left to the start. */
function needsIn(modules: readonly unknown[], registrations: readonly Registration[]): Need[] {
  const listed = (module: unknown, key: string): unknown[] => {
    const list: unknown =
      typeof module === 'function'
        ? Reflect.getMetadata(key, module)
        : Reflect.get(Object(module), key);
    return Array.isArray(list) ? list : [];
  };
  const providers = modules
    .filter((module) => !registrationOf(module))
    .flatMap((module) => [...listed(module, 'providers'), ...listed(module, 'controllers')])
    .map(
      (given) =>
        (typeof given === 'function'
          ? { provide: given, useClass: given }
          : Object(given)) as ProviderLike,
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

function importsOf(module: unknown): unknown[] {
  if (typeof module === 'function') return Reflect.getMetadata('imports', module) ?? [];
  const { module: host, imports = [], forwardRef } = module as ModuleLike;
  if (typeof forwardRef === 'function') return [forwardRef()];
  return typeof host === 'function' ? [host, ...imports] : [];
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
  // Classes that are nested in a circle cover each other, and the report must say so.
  return roots.length > 0 ? roots : classes;
}
