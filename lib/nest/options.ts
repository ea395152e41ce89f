import type { FactoryProvider, ModuleMetadata } from '@nestjs/common';
import type { LoadOptions } from '../load/options.js';

export interface EnvConfigOptions extends LoadOptions {
  /** Whether every module can inject the classes with no import. The default is `true`. */
  isGlobal?: boolean;
  /** Logs each variable, masked and with its origin, at the start. */
  log?: boolean;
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

export const ASYNC_OPTIONS = {
  isGlobal: true,
  imports: true,
  inject: true,
  useFactory: true,
} satisfies Record<keyof EnvConfigAsyncOptions, true>;
