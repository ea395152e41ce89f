import type { ConfigClass } from '../declare/options.js';
import type { LoadResult, Request } from '../load/loader.js';
import type { LoadOptions } from '../record/options.js';
import { ownOrMake } from '../objects.js';
import { toRoot, type Root } from '../plan/root.js';
import type { NestedClasses } from './nested-classes.js';
import type { Sources } from '../sources/sources.js';
import type { EnvConfigOptions } from './options.js';

/** The token under which each `forRoot` and `forFeature` module holds its `Registration`. */
export const REGISTRATION = Symbol.for('nestjs-envconfig.registration');
/** The token of what the factory of `forRootAsync` gives. */
export const OPTIONS = Symbol.for('nestjs-envconfig.options');
/** The token of the app's `AppLoader`, in the root and in each feature. */
export const LOADER = Symbol.for('nestjs-envconfig.loader');

/** Raise it with each change to `Registration`, which a second installed version would misread. */
export const LAYOUT = 3;

/** What one call registered. The app finds these in its modules, and so does the CLI. */
export interface Registration extends NestedClasses {
  readonly layout: number;
  /**
   * Nest 10 takes modules that serialize alike for one, and classes serialize as their names. So this
   * is equal for features of the very same classes and prefix, and for nothing else.
   */
  readonly id: string;
  readonly classes: readonly ConfigClass[];
  /** What `forFeature` reads them under, in place of their `@EnvPrefix`. */
  readonly prefix?: string;
  /** A feature has none. It is behind a function so that no dump of a module shows the option `env`. */
  readonly rootState?: () => RootState;
  /** Our factory of each injectable class. Where Nest has another, a test has overridden the class. */
  readonly factories: ReadonlyMap<ConfigClass, unknown>;
}

/** The options of a root, and what has been read of it before its providers are built. */
export interface RootState {
  /** Those of `forRoot`, or what the factory gave `selectConfigAsync`, so that it is called once. */
  options?: EnvConfigOptions;
  /** The factory of `forRootAsync`, if it injects nothing. */
  readonly factory?: () => EnvConfigOptions | Promise<EnvConfigOptions>;
  /** What `populateDuringScan` opened. The start takes it over, as a file that is a pipe can be read only once. */
  scanned?: Sources;
  /** The load of `selectConfig`. It has no issues, except under the CLI. */
  selected?: LoadResult;
  /** That of `selectConfigAsync`, from its call on. */
  selecting?: Promise<LoadResult>;
}

/** What is loaded for a class of a registration: the class, or the one in which it is nested. */
export function rootOf(registration: Registration, target: ConfigClass): Root {
  const holder = registration.groups.get(target);
  return holder ? rootOf(registration, holder.parent) : toRoot(target, registration.prefix);
}

export function rootsOf(registrations: readonly Registration[]): Root[] {
  const all = registrations.flatMap(({ classes, prefix }) =>
    classes.map((one) => toRoot(one, prefix)),
  );
  return [...new Set(all)];
}

/** What the CLI sets on the global object of its own process, to answer `selectConfig`. */
export const COMMAND_LINE = Symbol.for('nestjs-envconfig.command-line');

/** It loads from what the command was given, and never throws the report. */
export interface CommandLine {
  load(request: Request, options?: LoadOptions): LoadResult;
  loadAsync(request: Request, options?: LoadOptions): Promise<LoadResult>;
}

export function commandLine(): CommandLine | undefined {
  return Reflect.get(globalThis, COMMAND_LINE) as CommandLine | undefined;
}

/** The registration in what `forRoot` or `forFeature` gave. */
export function registrationOf(module: unknown): Registration | undefined {
  const { providers } = Object(module) as {
    providers?: { provide?: unknown; useValue?: Registration }[];
  };
  return Array.isArray(providers)
    ? providers.find((provider) => provider?.provide === REGISTRATION)?.useValue
    : undefined;
}

const ID = Symbol.for('nestjs-envconfig.id');

/** A mark that tells a class from every other, be their names equal. */
export function idOf(target: ConfigClass): number {
  return typeof target === 'function' ? ownOrMake(target, ID, Math.random) : 0;
}
