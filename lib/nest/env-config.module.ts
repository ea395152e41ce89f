import type { DynamicModule, FactoryProvider, Provider } from '@nestjs/common';
import { ModulesContainer } from '@nestjs/core';
import type { ConfigClass } from '../declare/options.js';
import { checkWiring } from './check-wiring.js';
import { ConfigStore } from './config-store.js';
import { EnvConfigService } from './env-config.service.js';
import { failStart } from './fail-start.js';
import { registrationsIn, resolveIn } from './nest-internals.js';
import type { EnvConfigAsyncOptions, EnvConfigOptions } from './options.js';
import {
  injectableGroups,
  OPTIONS,
  REGISTRATION,
  STORE,
  type Registration,
} from './registration.js';

const WIRING = Symbol('nestjs-envconfig.wiring');

/** Loads config classes once, at bootstrap, and makes them injectable. */
export class EnvConfigModule {
  /**
   * Registers the app's classes and the options. Call it once.
   *
   * @example
   * ```ts
   * @Module({ imports: [EnvConfigModule.forRoot([AppConfig])] })
   * export class AppModule {}
   * ```
   */
  static forRoot(classes: readonly ConfigClass[], options: EnvConfigOptions = {}): DynamicModule {
    const useFactory = (modules: ModulesContainer): Promise<ConfigStore> => {
      checkWiring(modules);
      return start(modules, options);
    };
    const store = { provide: STORE, inject: [ModulesContainer], useFactory };
    return root({ role: 'root', classes, options: () => options }, [store], options);
  }

  /** Like `forRoot`, with options that come from other providers. */
  static forRootAsync(
    classes: readonly ConfigClass[],
    options: EnvConfigAsyncOptions,
  ): DynamicModule {
    const { imports = [], inject = [], useFactory } = options;
    const providers: Provider[] = [
      // It injects nothing of the user's, so it runs even when the options wait in a cycle.
      { provide: WIRING, inject: [ModulesContainer], useFactory: checkWiring },
      { provide: OPTIONS, inject, useFactory: useFactory as FactoryProvider['useFactory'] },
      { provide: STORE, inject: [ModulesContainer, OPTIONS, WIRING], useFactory: start },
    ];
    return { ...root({ role: 'async root', classes }, providers, options), imports };
  }

  /** Registers the classes of one module. They load with the root's, and share its report. */
  static forFeature(classes: readonly ConfigClass[]): DynamicModule {
    // The root need not be global, so its store is fetched, not injected.
    const join = async (modules: ModulesContainer, { id }: Registration): Promise<ConfigStore> => {
      const registrations = registrationsIn(modules);
      // A root checks the wiring for all, so a feature does so only where there is none.
      if (registrations[0]!.role === 'feature') checkWiring(modules);
      const store = await resolveIn<ConfigStore>(registrations[0]!.module, STORE);
      return store.include(registrations.find((feature) => feature.id === id)!);
    };
    const store = { provide: STORE, inject: [ModulesContainer, REGISTRATION], useFactory: join };
    return register({ role: 'feature', classes }, [store]);
  }
}

type Given = Omit<Registration, 'id' | 'groups' | 'factories'>;

function start(modules: ModulesContainer, options: EnvConfigOptions = {}): Promise<ConfigStore> {
  return new ConfigStore(modules, options).start().catch((error) => failStart(error, modules));
}

function root(
  given: Given,
  providers: Provider[],
  { isGlobal = true }: { isGlobal?: boolean },
): DynamicModule {
  const useFactory = (store: ConfigStore): EnvConfigService => new EnvConfigService(store);
  const module = register(given, [
    ...providers,
    { provide: EnvConfigService, inject: [STORE], useFactory },
  ]);
  return { ...module, global: isGlobal, exports: [...module.exports!, EnvConfigService] };
}

function register(given: Given, providers: Provider[]): DynamicModule {
  if (!Array.isArray(given.classes)) {
    throw new TypeError('EnvConfigModule takes an array of classes, as in forRoot([AppConfig]).');
  }
  const classes = [...new Set<ConfigClass>(given.classes)];
  const groups = injectableGroups(classes);
  const configs: FactoryProvider[] = [
    // What is no class gets its issue in the report.
    ...classes
      .filter((target) => typeof target === 'function')
      .map((target) => ({
        provide: target,
        inject: [STORE],
        useFactory: (store: ConfigStore) => store.loaded(target),
      })),
    ...[...groups].map(([target, [parent, field]]) => ({
      provide: target,
      inject: [parent],
      useFactory: (config?: Record<string, unknown>) => config?.[field],
    })),
  ];
  const factories = new Map(
    configs.map(({ provide, useFactory }) => [provide as ConfigClass, useFactory]),
  );
  const registration: Registration = { ...given, id: Math.random(), classes, groups, factories };
  return {
    module: EnvConfigModule,
    providers: [{ provide: REGISTRATION, useValue: registration }, ...providers, ...configs],
    exports: [...factories.keys()],
  };
}
