import type { ModulesContainer } from '@nestjs/core';
import type { ConfigClass } from '../declare/options.js';
import { applyLevels } from '../hints/levels.js';
import { needIssues } from '../hints/needs.js';
import { acceptLoad } from '../load/load-config.js';
import { loadAsync, type LoadResult, type Request } from '../load/loader.js';
import type { Root } from '../plan/root.js';
import { EnvConfigError } from '../report/error.js';
import { endTest, withdrawCopies } from '../sources/copies.js';
import { overridesLayer } from '../sources/overrides.js';
import type { EnvRecord } from '../sources/record-layer.js';
import type { Sources } from '../sources/sources.js';
import { listedIssues } from './check-wiring.js';
import { Instances } from './instances.js';
import { failStart, logValues, warnerOf } from './logging.js';
import { overriddenGroups, overrideOf, resolveIn, type Registered } from './nest-internals.js';
import type { EnvConfigOptions } from './options.js';
import { commandLine, rootOf, rootsOf, type Registration } from './registration.js';
import { SwitchedGroups } from './switched-groups.js';

/**
 * Loads the classes of one app. The root calls `start`, which loads the features' classes too, so that
 * there is one report. Each feature then calls `include`, and only a lazy one has anything left to load.
 */
export class AppLoader {
  readonly instances: Instances;
  readonly switched: SwitchedGroups;
  readonly #modules: ModulesContainer;
  readonly #options: EnvConfigOptions;
  readonly #warned = new Set<string>();
  /** There is none if the start failed, or if a test has overridden every class. */
  #startResult?: LoadResult;
  #testOverrides?: EnvRecord;
  /** They are opened once, so that every load of the app sees the same values. */
  #sources?: Sources;
  /** Features load one at a time, or two could each load a class that they share. */
  #queue: Promise<unknown> = Promise.resolve();

  constructor(modules: ModulesContainer, options: EnvConfigOptions) {
    this.instances = new Instances(modules);
    this.switched = new SwitchedGroups(modules);
    this.#modules = modules;
    this.#options = options;
  }

  /** Reuses the load of `selectConfig`, or the files that the scan opened. Under `overrideEnv` it reads afresh. */
  async start(root: Registration, testOverrides: EnvRecord | undefined): Promise<void> {
    this.instances.known.push(root);
    const state = root.rootState!();
    const { scanned } = state;
    state.scanned = undefined;
    // What the CLI answered may hold placeholders, or production's values. No app must start on it.
    const selected = commandLine()
      ? undefined
      : (state.selected ?? (await state.selecting?.catch(() => undefined)));
    for (const warning of selected?.warnings ?? []) this.#warned.add(warning);

    this.#sources = testOverrides ? undefined : (selected?.sources ?? scanned);
    this.#testOverrides = testOverrides;
    if (!testOverrides) endTest();
    try {
      this.#startResult = await this.#load(this.instances.registrations(), this.#options, {
        needs: this.switched.needs(),
        ...(testOverrides ? { topLayer: overridesLayer(testOverrides) } : { selected }),
      });
    } finally {
      // The scan could not know that the load would fail, or that a test has overridden every class.
      if (!this.#startResult) withdrawCopies((name, copy) => scanned?.copied.get(name) === copy);
      // A next app, as in a test suite, gets its copies though they have been deleted since.
      selected?.sources.copied.clear();
    }
  }

  async include(feature: Registration): Promise<this> {
    this.instances.known.push(feature);
    const all = this.instances.registrations();
    const registered = all.filter((one) => one.factories === feature.factories);
    const options = { ...this.#options, strict: false, populateProcessEnv: false };
    const loading = this.#queue.then(() => this.#load(registered, options, {}));
    this.#queue = loading.catch(() => {});
    await loading;
    return this;
  }

  /** Nest calls this once it has built the middleware. That may cope with `undefined`, so this only warns. */
  onModuleInit(): void {
    if (!this.#startResult?.record.off.length) return;
    const unmet = needIssues(this.switched.needs('middlewares'), this.#startResult.record).map(
      ({ path, message, hint }) =>
        ({ code: 'declaration', name: path, text: `${path}: ${message}. ${hint}` }) as const,
    );
    const { issues, warnings } = applyLevels(unmet, this.#options);
    warnings.forEach(this.#warn);
    if (issues.length > 0) failStart(new EnvConfigError(issues), this.#modules);
  }

  onApplicationShutdown(): void {
    if (this.#testOverrides) endTest(this.#testOverrides);
  }

  /** Loads those classes of the registrations that have no instance yet. */
  async #load(
    registrations: readonly Registered[],
    options: EnvConfigOptions,
    { selected, ...more }: Pick<Request, 'needs' | 'topLayer'> & { selected?: LoadResult },
  ): Promise<LoadResult | undefined> {
    const { loaded } = this.instances;
    const issues = listedIssues(this.#modules);
    const unloaded = rootsNotOverridden(registrations).filter((root) => !loaded.has(root));
    // With every class loaded or overridden, no source is asked.
    if (unloaded.length === 0 && rootsOf(registrations).length > 0 && issues.length === 0) {
      return undefined;
    }

    // What `selectConfig` has loaded is kept, unless a test has replaced a part of it.
    const replaced = await replacedGroupsOf(registrations);
    const kept = replaced.size === 0 ? selected?.record : undefined;
    const fromSelect = kept?.resolver.catalog.plans.map(({ root }) => root) ?? [];
    fromSelect.forEach((root, at) => loaded.set(root, selected!.configs[at]!));

    const classes = unloaded.filter((root) => !fromSelect.includes(root));
    const others = rootsOf(this.instances.registrations()).filter((one) => !classes.includes(one));
    const alsoDeclared = others.filter((root) => !fromSelect.includes(root));
    const request = { ...more, issues, classes, alsoDeclared, replaced, selected: kept };
    const result = await loadAsync({ ...request, sources: this.#sources }, options);
    this.#sources = result.sources;
    acceptLoad(result, this.#warn);
    classes.forEach((root, at) => loaded.set(root, result.configs[at]!));
    if (options.log) logValues(unloaded.map((root) => loaded.get(root)!));
    return result;
  }

  readonly #warn = (warning: string): void => {
    if (!this.#warned.has(warning)) warnerOf(this.#options)(warning);
    this.#warned.add(warning);
  };
}

function rootsNotOverridden(registrations: readonly Registered[]): Root[] {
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
