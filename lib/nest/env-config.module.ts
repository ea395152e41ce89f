import {
  forwardRef,
  type DynamicModule,
  type FactoryProvider,
  type ForwardReference,
  type Provider,
} from '@nestjs/common';
import { ModulesContainer } from '@nestjs/core';
import type { ConfigClass } from '../declare/options.js';
import { ownOrMake } from '../objects.js';
import { toRoot } from '../plan/root.js';
import { OVERRIDES, type Overridden } from '../sources/overrides.js';
import { checkWiring } from './check-wiring.js';
import { AppLoader } from './app-loader.js';
import { EnvConfigService } from './env-config.service.js';
import { failStart } from './logging.js';
import { registrationsIn } from './nest-internals.js';
import { nestedClassesOf, type NestedClasses } from './nested-classes.js';
import {
  prefixIn,
  type EnvConfigAsyncOptions,
  type EnvConfigOptions,
  type FeatureOptions,
} from './options.js';
import { populateDuringScan } from './populate-during-scan.js';
import {
  LAYOUT,
  idOf,
  OPTIONS,
  REGISTRATION,
  LOADER,
  type Registration,
  type RootState,
} from './registration.js';

const WIRING = Symbol('nestjs-envconfig.wiring');

/** Loads config classes once, at bootstrap, and makes them injectable. */
export class EnvConfigModule {
  /**
   * Registers the app's classes and the options. Call it once.
   *
   * @example
   * imports: [EnvConfigModule.forRoot([AppConfig], { envFilePath: '.env.local' })]
   */
  static forRoot(classes: readonly ConfigClass[], options: EnvConfigOptions = {}): DynamicModule {
    const state = { options };
    const loader: Provider = {
      provide: LOADER,
      inject: [ModulesContainer, REGISTRATION, OVERRIDES],
      useFactory: (modules: ModulesContainer, own: Registration, test: Overridden) => {
        checkWiring(modules);
        return start(modules, own, test, options);
      },
    };
    const module = registerRoot({ classes, rootState: () => state }, [loader], options);
    return options.populateProcessEnv ? { ...module, imports: [scanHook(classes, state)] } : module;
  }

  /** Like `forRoot`, with options that come from other providers. */
  static forRootAsync(
    classes: readonly ConfigClass[],
    options: EnvConfigAsyncOptions,
  ): DynamicModule {
    const { imports = [], inject = [], useFactory } = options;
    const state: RootState = { factory: inject.length === 0 ? useFactory : undefined };
    const providers: Provider[] = [
      // It injects nothing of the user's, so it runs even when the options wait in a cycle.
      { provide: WIRING, inject: [ModulesContainer], useFactory: checkWiring },
      {
        provide: OPTIONS,
        inject,
        useFactory: (...injected: never[]) => state.options ?? useFactory(...injected),
      },
      {
        provide: LOADER,
        inject: [ModulesContainer, REGISTRATION, OVERRIDES, OPTIONS, WIRING],
        useFactory: start,
      },
    ];
    const module = registerRoot({ classes, rootState: () => state }, providers, options);
    // After `selectConfigAsync` the scan knows the options.
    return { ...module, imports: state.factory ? [...imports, scanHook(classes, state)] : imports };
  }

  /**
   * Registers the classes of one module. They load with the root's, and share its report.
   *
   * @example
   * imports: [EnvConfigModule.forFeature([StorageConfig], { prefix: 'BACKUP_' })]
   */
  static forFeature(classes: readonly ConfigClass[], options?: FeatureOptions): DynamicModule;
  /** Registers the classes of one module. They load with the root's, and share its report. */
  static forFeature(classes: readonly ConfigClass[]): DynamicModule;
  static forFeature(classes: readonly ConfigClass[], options?: FeatureOptions): DynamicModule {
    // The root need not be global, so its loader is fetched, not injected.
    const join = (modules: ModulesContainer, own: Registration): Promise<AppLoader> => {
      // A root checks the wiring for all, so a feature does so only where there is none.
      if (!registrationsIn(modules)[0]?.rootState) checkWiring(modules);
      return started(modules).promise.then((loader) => loader.include(own));
    };
    const loader = { provide: LOADER, inject: [ModulesContainer, REGISTRATION], useFactory: join };
    return register({ classes, prefix: prefixIn(options) }, [loader]);
  }
}

/** What a call knows of its registration. `register` works out the rest. */
type Given = Omit<Registration, 'layout' | 'id' | 'factories' | keyof NestedClasses>;

async function start(
  modules: ModulesContainer,
  own: Registration,
  { variables }: Overridden,
  options: EnvConfigOptions = {},
): Promise<AppLoader> {
  const loader = new AppLoader(modules, options);
  await loader.start(own, variables).catch((error) => failStart(error, modules));
  started(modules).resolve(loader);
  return loader;
}

/** Nest calls a forward reference during its scan. The module that this one gives is empty. */
function scanHook(classes: readonly ConfigClass[], state: RootState): ForwardReference {
  return forwardRef(() => {
    populateDuringScan(classes, state);
    return EnvConfigModule;
  });
}

/** Where the features of an app wait for its loader. */
function started(app: ModulesContainer) {
  return ownOrMake(app, Symbol.for('nestjs-envconfig.started'), () => {
    let resolve!: (loader: AppLoader) => void;
    return { promise: new Promise<AppLoader>((done) => (resolve = done)), resolve };
  });
}

function registerRoot(
  given: Given,
  providers: Provider[],
  { isGlobal = true }: { isGlobal?: boolean },
): DynamicModule {
  const useFactory = (loader: AppLoader): EnvConfigService =>
    new EnvConfigService(loader.instances);
  const module = register(given, [
    ...providers,
    { provide: OVERRIDES, useValue: {} },
    { provide: EnvConfigService, inject: [LOADER], useFactory },
  ]);
  return { ...module, global: isGlobal, exports: [...module.exports!, EnvConfigService] };
}

function register(given: Given, providers: Provider[]): DynamicModule {
  if (!Array.isArray(given.classes)) {
    throw new TypeError('EnvConfigModule takes an array of classes, as in forRoot([AppConfig]).');
  }
  const classes = [...new Set<ConfigClass>(given.classes)];
  const nested = nestedClassesOf(classes);
  const configs: FactoryProvider[] = [];
  // What is no class gets its issue in the report.
  for (const target of classes.filter((one) => typeof one === 'function')) {
    const useFactory = (loader: AppLoader): unknown =>
      loader.instances.loaded.get(toRoot(target, given.prefix));
    configs.push({ provide: target, inject: [LOADER], useFactory });
  }
  for (const [target, { parent, field, mayBeOff }] of nested.groups) {
    const useFactory = (holder?: Record<string, unknown>, loader?: AppLoader): unknown =>
      loader?.switched.strongerValue(factories, target) ?? holder?.[field];
    configs.push({ provide: target, inject: mayBeOff ? [parent, LOADER] : [parent], useFactory });
  }
  const factories: Registration['factories'] = new Map(
    configs.map(({ provide, useFactory }) => [provide as ConfigClass, useFactory]),
  );
  const id = given.rootState
    ? String(Math.random())
    : JSON.stringify([given.prefix, classes.map(idOf)]);
  const registration: Registration = {
    ...given,
    ...nested,
    layout: LAYOUT,
    id,
    classes,
    factories,
  };
  return {
    module: EnvConfigModule,
    providers: [{ provide: REGISTRATION, useValue: registration }, ...providers, ...configs],
    exports: [...factories.keys()],
  };
}
