import { declarationsOf } from '../declare/declarations.js';
import type { ConfigClass } from '../declare/options.js';
import type { LoadOptions } from '../load/options.js';
import { registrationOf, type Registration } from '../nest/registration.js';
import { planClass } from '../plan/plan-class.js';
import { flatten } from '../plan/plan.js';
import { UsageError } from './usage.js';

export interface Discovered {
  readonly classes: readonly ConfigClass[];
  readonly options: LoadOptions;
  /** What the user should know about the options. */
  readonly note?: string;
}

/** The parts of a dynamic module or of a `forwardRef` that lead to a registration. */
interface ModuleLike {
  module?: unknown;
  imports?: unknown[];
  forwardRef?(): unknown;
}

/** Finds the classes and the options among a file's exports. It builds no provider. */
export async function discover(exported: readonly unknown[], file: string): Promise<Discovered> {
  const registrations = await findRegistrations(exported, new Set());
  if (registrations.length === 0) return { classes: findClasses(exported, file), options: {} };

  const [root, second] = registrations.filter(({ role }) => role !== 'feature');
  if (second) {
    throw new UsageError(`${file} leads to two calls of forRoot, and an app can have one.`);
  }
  const features = registrations.filter(({ role }) => role === 'feature');
  const classes = [...new Set([root, ...features].flatMap((found) => found?.classes ?? []))];
  if (root?.options) return { classes, options: root.options() };
  const cause = root ? 'The factory of forRootAsync is not run' : 'No forRoot was found';
  const note = `${cause}, so its options are unknown. Give them as flags: --prefix, --separator, -e, --file, --secrets-dir.`;
  return { classes, options: {}, note };
}

async function findRegistrations(
  modules: readonly unknown[],
  seen: Set<unknown>,
): Promise<Registration[]> {
  const found: Registration[] = [];
  for (const module of modules) {
    if (!module || seen.has(module)) continue;
    seen.add(module);
    const own = registrationOf(module);
    if (own) found.push(own);
    found.push(...(await findRegistrations(await Promise.all(importsOf(module)), seen)));
  }
  return found;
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
