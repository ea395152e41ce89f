import type { ModulesContainer } from '@nestjs/core';
import type { ConfigClass } from '../declare/options.js';
import { applyLevels } from '../hints/levels.js';
import { needIssues } from '../hints/needs.js';
import { accept } from '../load/load-config.js';
import { loadAsync, type LoadResult, type Request } from '../load/loader.js';
import { EnvConfigError } from '../report/error.js';
import { overridesLayer } from '../sources/overrides.js';
import type { EnvRecord } from '../sources/record-layer.js';
import type { Sources } from '../sources/sources.js';
import { listedIssues } from './check-wiring.js';
import {
  overriddenGroups,
  overrideOf,
  registrationsIn,
  resolveIn,
  type Registered,
} from './nest-internals.js';
import { failStart, logValues, warnerOf } from './logging.js';
import type { EnvConfigOptions } from './options.js';
import type { Registration } from './registration.js';
import { SwitchedGroups } from './switched-groups.js';

/** The loaded classes of one app. */
export class ConfigStore {
  readonly #modules: ModulesContainer;
  readonly #options: EnvConfigOptions;
  /** Those that have come to the store themselves, for a Nest whose modules cannot be searched. */
  readonly #known: Registration[] = [];
  readonly #configs = new Map<ConfigClass, object>();
  readonly #warned = new Set<string>();
  readonly #switched: SwitchedGroups;
  /** The load of the bootstrap. */
  #first?: LoadResult;
  #sources?: Sources;
  #queue: Promise<unknown> = Promise.resolve();

  constructor(modules: ModulesContainer, options: EnvConfigOptions) {
    this.#modules = modules;
    this.#options = options;
    this.#switched = new SwitchedGroups(modules);
  }

  /** It changes when a lazily loaded module adds a class. */
  get revision(): number {
    return this.#known.length + this.#configs.size;
  }

  /** Loads every class that the app has at bootstrap, in one load. `variables` are a test's. */
  async start(root: Registration, variables: EnvRecord | undefined): Promise<this> {
    this.#known.push(root);
    const read = root.early!();
    const { sources } = read;
    read.sources = undefined;
    const early = read.done ?? (await read.pending?.catch(() => undefined));
    for (const warning of early?.warnings ?? []) this.#warned.add(warning);
    const registrations = this.#registrations();
    const needs = this.#switched.needs();
    const about = { issues: listedIssues(this.#modules), warnings: root.warnings, needs };

    if (variables) {
      const opening = { first: [overridesLayer(variables)] };
      await this.#load(registrations, this.#options, { ...about, opening });
    } else {
      this.#sources = early?.sources ?? sources;
      await this.#load(
        registrations,
        this.#options,
        about,
        early && { ...early, classes: root.classes },
      );
    }
    return this;
  }

  /** Loads the classes of a lazily loaded module, from the sources that were read at bootstrap. */
  async include(feature: Registration): Promise<this> {
    this.#known.push(feature);
    const own = this.#registrations().filter(({ factories }) => factories === feature.factories);
    const options = { ...this.#options, strict: false, populateProcessEnv: false };
    const loading = this.#queue.then(() =>
      this.#load(own, options, { issues: listedIssues(this.#modules) }),
    );
    this.#queue = loading.catch(() => {});
    await loading;
    return this;
  }

  /** Nest calls this once it has built the middleware. That may well cope with `undefined`, so this warns. */
  onModuleInit(): void {
    const first = this.#first;
    if (!first?.record.off.length) return;
    const unmet = needIssues(this.#switched.needs('middlewares'), first.record.off, first.resolver);
    const { issues, warnings } = applyLevels(
      unmet.map(({ path, message, hint }) => ({
        code: 'declaration',
        name: path,
        text: `${path}: ${message}. ${hint}`,
      })),
      this.#options,
    );
    warnings.forEach((warning) => this.#warn(warning));
    if (issues.length > 0) failStart(new EnvConfigError(issues), this.#modules);
  }

  /** The value of the provider that wins over a group that may be off, if any does. */
  strongerThan(
    factories: Registration['factories'],
    target: ConfigClass,
  ): Promise<unknown> | undefined {
    const ours = this.#registrations().find((one) => one.factories === factories);
    const module = ours?.module && this.#switched.strongerThan(ours, target);
    return module && resolveIn(module, target);
  }

  loaded(target: ConfigClass): object | undefined {
    return this.#configs.get(target);
  }

  /** What injecting a class gives, be it loaded, nested or overridden. */
  injected(target: ConfigClass): object | undefined {
    const all = this.#registrations().filter(({ factories }) => factories.has(target));
    const sure = all.find(({ groups }) => !groups.get(target)?.mayBeOff);
    return (sure ? [sure] : all).map((one) => this.#provided(one, target)).find(Boolean);
  }

  #provided(registration: Registered, target: ConfigClass): object | undefined {
    const override = overrideOf(registration, target);
    if (override) return override.instance as object;
    const holder = registration.groups.get(target);
    if (!holder) return this.loaded(target);
    return Reflect.get(this.#provided(registration, holder.parent) ?? {}, holder.field) as
      object | undefined;
  }

  /** The classes that were given to `forRoot` and `forFeature`. */
  classes(): ConfigClass[] {
    return [...new Set(this.#registrations().flatMap(({ classes }) => classes))];
  }

  #registrations(): Registered[] {
    const found = registrationsIn(this.#modules);
    return found.length > 0 ? found : this.#known;
  }

  async #load(
    registrations: readonly Registered[],
    options: EnvConfigOptions,
    about: Pick<Request, 'issues' | 'warnings' | 'needs' | 'opening'>,
    early?: LoadResult & Pick<Request, 'classes'>,
  ): Promise<void> {
    const wanted = new Set<ConfigClass>();
    const replaced = new Map<ConfigClass, unknown>();
    for (const registration of registrations) {
      for (const target of registration.classes) {
        if (!this.#configs.has(target) && !overrideOf(registration, target)) wanted.add(target);
      }
      for (const target of overriddenGroups(registration)) {
        replaced.set(target, await resolveIn(registration.module, target));
      }
    }
    // With every class loaded or overridden, no source is asked.
    const hasClasses = registrations.some(({ classes }) => classes.length > 0);
    if (wanted.size === 0 && hasClasses && !about.issues?.length) return;

    // What `selectConfig` has loaded is kept, unless a test has replaced a part of it.
    const after = replaced.size === 0 ? early : undefined;
    after?.classes.forEach((target, index) => this.#configs.set(target, after.configs[index]!));

    const classes = [...wanted].filter((target) => !this.#configs.has(target));
    const loading = [...classes, ...(after?.classes ?? [])];
    const alsoDeclared = this.classes().filter((target) => !loading.includes(target));
    const request = { ...about, classes, alsoDeclared, replaced, after };
    const result = await loadAsync(request, options, this.#sources);
    this.#first ??= result;
    this.#sources = result.sources;
    const configs = accept(result, { onWarning: (warning) => this.#warn(warning) });
    configs.forEach((config, index) => this.#configs.set(classes[index]!, config));
    if (options.log) logValues([...wanted].map((target) => this.#configs.get(target)!));
  }

  #warn(warning: string): void {
    if (this.#warned.has(warning)) return;
    this.#warned.add(warning);
    warnerOf(this.#options)(warning);
  }
}
