import type { ModulesContainer } from '@nestjs/core';
import type { ConfigClass } from '../declare/options.js';
import { applyLevels } from '../hints/levels.js';
import { needIssues } from '../hints/needs.js';
import { accept } from '../load/load-config.js';
import { loadAsync, type LoadResult, type Request } from '../load/loader.js';
import type { Root } from '../plan/root.js';
import { EnvConfigError } from '../report/error.js';
import { overridesLayer } from '../sources/overrides.js';
import type { EnvRecord } from '../sources/record-layer.js';
import type { Sources } from '../sources/sources.js';
import { listedIssues } from './check-wiring.js';
import { Instances } from './instances.js';
import { failStart, logValues, warnerOf } from './logging.js';
import { overriddenGroups, overrideOf, resolveIn, type Registered } from './nest-internals.js';
import type { EnvConfigOptions } from './options.js';
import { rootOf, rootsOf, type Registration } from './registration.js';
import { SwitchedGroups } from './switched-groups.js';

/** Loads the classes of one app: all of them at bootstrap, and then those of each lazily loaded module. */
export class ConfigStore {
  readonly instances: Instances;
  readonly switched: SwitchedGroups;
  readonly #modules: ModulesContainer;
  readonly #options: EnvConfigOptions;
  readonly #warned = new Set<string>();
  #bootstrap?: LoadResult;
  #sources?: Sources;
  #queue: Promise<unknown> = Promise.resolve();

  constructor(modules: ModulesContainer, options: EnvConfigOptions) {
    this.instances = new Instances(modules);
    this.switched = new SwitchedGroups(modules);
    this.#modules = modules;
    this.#options = options;
  }

  /** `variables` are those of `overrideEnv`, under which nothing that was read before is used. */
  async start(root: Registration, variables: EnvRecord | undefined): Promise<this> {
    this.instances.known.push(root);
    const before = root.early!();
    const scanned = before.sources;
    before.sources = undefined;
    const selected = before.done ?? (await before.pending?.catch(() => undefined));
    for (const warning of selected?.warnings ?? []) this.#warned.add(warning);

    this.#sources = variables ? undefined : (selected?.sources ?? scanned);
    this.#bootstrap = await this.#load(this.instances.registrations(), this.#options, {
      needs: this.switched.needs(),
      ...(variables ? { opening: { first: [overridesLayer(variables)] } } : { after: selected }),
    });
    return this;
  }

  /** A feature that was there at bootstrap has nothing left to load. A lazy one uses the same sources. */
  async include(feature: Registration): Promise<this> {
    this.instances.known.push(feature);
    const own = this.instances
      .registrations()
      .filter(({ factories }) => factories === feature.factories);
    const options = { ...this.#options, strict: false, populateProcessEnv: false };
    const loading = this.#queue.then(() => this.#load(own, options, {}));
    this.#queue = loading.catch(() => {});
    await loading;
    return this;
  }

  /** Nest calls this once it has built the middleware. That may cope with `undefined`, so this only warns. */
  onModuleInit(): void {
    if (!this.#bootstrap?.record.off.length) return;
    const { record, resolver } = this.#bootstrap;
    const unmet = needIssues(this.switched.needs('middlewares'), record.off, resolver).map(
      ({ path, message, hint }) =>
        ({ code: 'declaration', name: path, text: `${path}: ${message}. ${hint}` }) as const,
    );
    const { issues, warnings } = applyLevels(unmet, this.#options);
    warnings.forEach(this.#warn);
    if (issues.length > 0) failStart(new EnvConfigError(issues), this.#modules);
  }

  async #load(
    registrations: readonly Registered[],
    options: EnvConfigOptions,
    more: Pick<Request, 'needs' | 'opening' | 'after'>,
  ): Promise<LoadResult | undefined> {
    const { loaded } = this.instances;
    const issues = listedIssues(this.#modules);
    const wanted = ownRootsOf(registrations).filter((root) => !loaded.has(root));
    // With every class loaded or overridden, no source is asked.
    if (wanted.length === 0 && rootsOf(registrations).length > 0 && issues.length === 0) {
      return undefined;
    }

    // What `selectConfig` has loaded is kept, unless a test has replaced a part of it.
    const replaced = await replacedGroupsOf(registrations);
    const after = replaced.size === 0 ? more.after : undefined;
    const kept = after?.resolver.catalog.plans.map(({ root }) => root) ?? [];
    kept.forEach((root, index) => loaded.set(root, after!.configs[index]!));

    const classes = wanted.filter((root) => !kept.includes(root));
    const alsoDeclared = rootsOf(this.instances.registrations()).filter(
      (root) => !classes.includes(root) && !kept.includes(root),
    );
    const request = { ...more, issues, classes, alsoDeclared, replaced, after };
    const result = await loadAsync(request, options, this.#sources);
    this.#sources = result.sources;
    accept(result, { onWarning: this.#warn }).forEach((config, at) =>
      loaded.set(classes[at]!, config),
    );
    if (options.log) logValues(wanted.map((root) => loaded.get(root)!));
    return result;
  }

  readonly #warn = (warning: string): void => {
    if (!this.#warned.has(warning)) warnerOf(this.#options)(warning);
    this.#warned.add(warning);
  };
}

/** The roots that no test has overridden. */
function ownRootsOf(registrations: readonly Registered[]): Root[] {
  const roots = registrations.flatMap((one) =>
    one.classes.filter((target) => !overrideOf(one, target)).map((target) => rootOf(one, target)),
  );
  return [...new Set(roots)];
}

async function replacedGroupsOf(
  registrations: readonly Registered[],
): Promise<Map<ConfigClass, unknown>> {
  const replaced = new Map<ConfigClass, unknown>();
  for (const registration of registrations) {
    for (const target of overriddenGroups(registration)) {
      replaced.set(target, await resolveIn(registration.module, target));
    }
  }
  return replaced;
}
