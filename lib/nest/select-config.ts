import type { DynamicModule } from '@nestjs/common';
import type { ConfigClass } from '../declare/options.js';
import { acceptLoad } from '../load/load-config.js';
import { load, loadAsync, type LoadResult } from '../load/loader.js';
import { throwAtCaller } from '../report/error.js';
import { warnerOf } from './logging.js';
import { ambiguity } from './nested-classes.js';
import { commandLine, registrationOf, type Registration } from './registration.js';

/**
 * Gives a class of a root, or an injectable group, before Nest starts. All the root's classes are
 * loaded, once, and an app that imports the root injects the same instances.
 *
 * @example
 * ```ts
 * export const envConfig = EnvConfigModule.forRoot([AppConfig]);
 * const { mailEnabled } = selectConfig(envConfig, AppConfig);
 * ```
 */
export function selectConfig<T extends object>(root: DynamicModule, target: ConfigClass<T>): T {
  const registration = registrationFor(root, target);
  const { classes, options } = registration;
  const early = registration.early!();
  if (early.done) return pick(registration, early.done.configs, target);
  const command = commandLine();
  if (command) return pick(registration, command.load(classes, options?.() ?? {}), target);
  if (!options) {
    throw new TypeError('The options of forRootAsync come from a factory. Use selectConfigAsync.');
  }

  try {
    early.done = acceptLoad(load({ classes, isPartial: true }, options()), warnerOf(options()));
  } catch (error) {
    throwAtCaller(error, selectConfig);
  }
  return pick(registration, early.done.configs, target);
}

/** Like `selectConfig`, and it also waits for async sources, schemas and parsers. */
export async function selectConfigAsync<T extends object>(
  root: DynamicModule,
  target: ConfigClass<T>,
): Promise<T> {
  const registration = registrationFor(root, target);
  const { classes, options, factory } = registration;
  const early = registration.early!();
  const command = commandLine();
  if (command) {
    return pick(registration, await command.loadAsync(classes, options?.() ?? {}), target);
  }

  const start = async (): Promise<LoadResult> => {
    if (!options && !factory) {
      throw new TypeError(
        'The factory of forRootAsync injects providers, which do not exist before Nest starts.',
      );
    }
    const given = options?.() ?? (await factory!()) ?? {};
    const result = await loadAsync({ classes, isPartial: true }, given);
    early.options = given;
    return (early.done ??= acceptLoad(result, warnerOf(given)));
  };
  try {
    // Calls that overlap share one load. After a failure, the next call tries again.
    if (!early.done) early.pending ??= start().finally(() => (early.pending = undefined));
    const { configs } = early.done ?? (await early.pending!);
    return pick(registration, configs, target);
  } catch (error) {
    return throwAtCaller(error, selectConfigAsync);
  }
}

function registrationFor(root: DynamicModule, target: ConfigClass): Registration {
  if (root === undefined || target === undefined) {
    throw new TypeError(
      `The ${root ? 'class' : 'root'} that selectConfig was given is undefined, as happens in a circular import. Put forRoot in a file of its own, which imports only the config classes.`,
    );
  }
  const registration = registrationOf(root);
  if (!registration?.early) {
    throw new TypeError('selectConfig takes what EnvConfigModule.forRoot gives, and then a class.');
  }
  if (registration.groups.get(target)?.mayBeOff) {
    throw new TypeError(
      `${target.name} is a group that may be off. Select the class that holds it, and read its field.`,
    );
  }
  const places = registration.repeated.get(target);
  if (places) throw new TypeError(ambiguity(target, places));
  if (!registration.factories.has(target)) {
    throw new TypeError(
      `${target.name} is not a class of this root. Give it to forRoot, or nest it once in a class that is.`,
    );
  }
  return registration;
}

function pick<T extends object>(
  registration: Registration,
  configs: readonly object[],
  target: ConfigClass<T>,
): T {
  const holder = registration.groups.get(target);
  if (!holder) return configs[registration.classes.indexOf(target)] as T;
  return Reflect.get(pick(registration, configs, holder.parent) ?? {}, holder.field) as T;
}
