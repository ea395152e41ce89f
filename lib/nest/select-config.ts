import type { DynamicModule } from '@nestjs/common';
import type { ConfigClass } from '../declare/options.js';
import { acceptLoad } from '../load/load-config.js';
import { load, loadAsync, type LoadResult } from '../load/loader.js';
import { throwAtCaller } from '../report/error.js';
import { warnerOf } from './logging.js';
import { ambiguity } from './nested-classes.js';
import { commandLine, registrationOf, type Registration, type RootState } from './registration.js';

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
  const state = registration.rootState!();
  const { options } = state;
  const request = { classes: registration.classes, isPartial: true };
  state.selected ??= commandLine()?.load(request, options);
  if (!state.selected && !options) {
    throw new TypeError('The options of forRootAsync come from a factory. Use selectConfigAsync.');
  }
  try {
    state.selected ??= acceptLoad(load(request, options!), warnerOf(options!));
    return pick(registration, state.selected, target);
  } catch (error) {
    return throwAtCaller(error, selectConfig);
  }
}

/** Like `selectConfig`, and it also waits for async sources, schemas and parsers. */
export async function selectConfigAsync<T extends object>(
  root: DynamicModule,
  target: ConfigClass<T>,
): Promise<T> {
  const registration = registrationFor(root, target);
  const state = registration.rootState!();
  try {
    // Calls that overlap share one load. After a failure, the next call tries again.
    state.selected ??= await (state.selecting ??= loadSelected(registration, state));
    return pick(registration, state.selected, target);
  } catch (error) {
    state.selecting = undefined;
    return throwAtCaller(error, selectConfigAsync);
  }
}

async function loadSelected({ classes }: Registration, state: RootState): Promise<LoadResult> {
  const request = { classes, isPartial: true };
  const command = commandLine();
  if (command) return command.loadAsync(request, state.options);
  if (!state.options && !state.factory) {
    throw new TypeError(
      'The factory of forRootAsync injects providers, which do not exist before Nest starts.',
    );
  }
  const options = state.options ?? (await state.factory!()) ?? {};
  const result = await loadAsync(request, options);
  // `selectConfig` may have been called meanwhile.
  state.selected ??= acceptLoad(result, warnerOf(options));
  state.options = options;
  return state.selected;
}

function registrationFor(root: DynamicModule, target: ConfigClass): Registration {
  if (root === undefined || target === undefined) {
    throw new TypeError(
      `The ${root ? 'class' : 'root'} that selectConfig was given is undefined, as happens in a circular import. Put forRoot in a file of its own, which imports only the config classes.`,
    );
  }
  const registration = registrationOf(root);
  if (!registration?.rootState) {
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
  from: LoadResult,
  target: ConfigClass<T>,
): T {
  const holder = registration.groups.get(target);
  if (!holder) return from.configs[registration.classes.indexOf(target)] as T;
  return Reflect.get(pick(registration, from, holder.parent) ?? {}, holder.field) as T;
}
