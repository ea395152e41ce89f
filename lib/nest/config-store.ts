import { Logger } from '@nestjs/common';
import type { ModulesContainer } from '@nestjs/core';
import type { ConfigClass } from '../declare/options.js';
import { accept } from '../load/load-config.js';
import { loadAsync, openSourcesAsync } from '../load/loader.js';
import { explainReading } from '../outputs/dump.js';
import { printable } from '../printable.js';
import { readingsOf } from '../record/reading.js';
import type { Sources } from '../sources/sources.js';
import {
  overriddenGroups,
  overrideOf,
  registrationsIn,
  resolveIn,
  type Registered,
} from './nest-internals.js';
import type { EnvConfigOptions } from './options.js';

/** The loaded classes of one app. */
export class ConfigStore {
  readonly #modules: ModulesContainer;
  readonly #options: EnvConfigOptions;
  readonly #logger = new Logger('EnvConfig');
  readonly #configs = new Map<ConfigClass, object>();
  readonly #warned = new Set<string>();
  #sources?: Sources;
  #queue: Promise<unknown> = Promise.resolve();

  constructor(modules: ModulesContainer, options: EnvConfigOptions) {
    this.#modules = modules;
    this.#options = options;
  }

  /** Loads every class that the app has at bootstrap, in one pass. */
  async start(): Promise<this> {
    await this.#load(registrationsIn(this.#modules), this.#options);
    return this;
  }

  /** Loads the classes of a lazily loaded module, from the sources that were read at bootstrap. */
  async include(feature: Registered): Promise<this> {
    const options = { ...this.#options, strict: false, populateProcessEnv: false };
    const loading = this.#queue.then(() => this.#load([feature], options));
    this.#queue = loading.catch(() => {});
    await loading;
    return this;
  }

  loaded(target: ConfigClass): object | undefined {
    return this.#configs.get(target);
  }

  /** What injecting a class gives, be it loaded, nested or overridden. */
  injected(target: ConfigClass): object | undefined {
    const registration = registrationsIn(this.#modules).find(({ factories }) =>
      factories.has(target),
    );
    if (!registration) return undefined;
    const override = overrideOf(registration, target);
    if (override) return override.instance as object;
    const holder = registration.groups.get(target);
    if (!holder) return this.loaded(target);
    return Reflect.get(this.injected(holder[0]) ?? {}, holder[1]) as object | undefined;
  }

  /** The classes that were given to `forRoot` and `forFeature`. */
  classes(): ConfigClass[] {
    return [...new Set(registrationsIn(this.#modules).flatMap(({ classes }) => classes))];
  }

  async #load(registrations: readonly Registered[], options: EnvConfigOptions): Promise<void> {
    const wanted = new Set<ConfigClass>();
    const replaced = new Map<ConfigClass, unknown>();
    for (const registration of registrations) {
      for (const target of registration.classes) {
        if (!this.#configs.has(target) && !overrideOf(registration, target)) wanted.add(target);
      }
      for (const { token } of overriddenGroups(registration)) {
        replaced.set(token as ConfigClass, await resolveIn(registration.module, token));
      }
    }
    // With every class loaded or overridden, no source is asked.
    if (wanted.size === 0 && registrations.some(({ classes }) => classes.length > 0)) return;

    this.#sources ??= await openSourcesAsync(options);
    const classes = [...wanted];
    const alsoDeclared = this.classes().filter((target) => !wanted.has(target));
    const result = await loadAsync({ classes, alsoDeclared, replaced }, options, this.#sources);
    const configs = accept(result, { ...options, onWarning: (warning) => this.#warn(warning) });
    configs.forEach((config, index) => this.#configs.set(classes[index]!, config));

    if (!options.log) return;
    for (const { key, value, source } of readingsOf(configs).map(explainReading)) {
      this.#logger.log(
        printable(value === null ? `${key} is unset` : `${key}=${value} (${source})`),
      );
    }
  }

  #warn(warning: string): void {
    if (this.#warned.has(warning)) return;
    this.#warned.add(warning);
    if (this.#options.onWarning) this.#options.onWarning(warning);
    else this.#logger.warn(warning);
  }
}
