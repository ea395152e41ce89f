import type { FactoryProvider, ModuleMetadata } from '@nestjs/common';
import type { LoadOptions } from '../record/options.js';
import { asPrefix } from '../plan/names.js';

export interface EnvConfigOptions extends LoadOptions {
  /** Whether every module can inject the classes with no import. The default is `true`. */
  isGlobal?: boolean;
  /** Logs each variable, masked and with its origin, at the start. */
  log?: boolean;
}

export interface FeatureOptions {
  /**
   * In place of each class's `@EnvPrefix`. The module that imports this then injects instances of its
   * own, so that a library can be set up more than once.
   */
  prefix?: string;
}

type FactoryOptions = Omit<EnvConfigOptions, 'isGlobal'>;

export interface EnvConfigAsyncOptions extends Pick<EnvConfigOptions, 'isGlobal'> {
  /** The modules that export what `inject` lists. */
  imports?: ModuleMetadata['imports'];
  /** What `useFactory` is called with. None of it may depend on a config class. */
  inject?: FactoryProvider['inject'];
  /** Gives the options. */
  useFactory(...injected: never[]): FactoryOptions | Promise<FactoryOptions>;
}

export function prefixIn(options: FeatureOptions | undefined): string | undefined {
  const prefix = options?.prefix;
  if (typeof options === 'string' || (prefix !== undefined && typeof prefix !== 'string')) {
    throw new TypeError("forFeature takes its prefix as text, as in { prefix: 'BACKUP_' }.");
  }
  return prefix === undefined ? undefined : asPrefix(prefix);
}
