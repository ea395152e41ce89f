import type { ConfigClass } from '../declare/options.js';
import { EnvConfigError, throwAtCaller } from '../report/error.js';
import { load, loadAsync, type LoadResult } from './loader.js';
import type { LoadOptions } from './options.js';
import { populate } from './populate.js';

/**
 * Loads a class with no Nest. It throws an `EnvConfigError` that lists every problem.
 *
 * @example
 * const { database } = loadConfig(AppConfig);
 */
export function loadConfig<T extends object>(target: ConfigClass<T>, options: LoadOptions = {}): T {
  try {
    return accept(load({ classes: [target] }, options), options)[0] as T;
  } catch (error) {
    return throwAtCaller(error, loadConfig);
  }
}

/** Like `loadConfig`, and it also waits for async sources, schemas and parsers. */
export async function loadConfigAsync<T extends object>(
  target: ConfigClass<T>,
  options: LoadOptions = {},
): Promise<T> {
  try {
    return accept(await loadAsync({ classes: [target] }, options), options)[0] as T;
  } catch (error) {
    return throwAtCaller(error, loadConfigAsync);
  }
}

/** Passes the warnings on, and gives the configs or throws the report. */
export function accept(result: LoadResult, options: LoadOptions): readonly object[] {
  const { onWarning = emitWarning } = options;
  for (const warning of result.warnings) onWarning(warning);
  if (result.issues.length > 0) throw new EnvConfigError(result.issues);
  if (result.copies) populate(result.copies, result.sources);
  return result.configs;
}

function emitWarning(warning: string): void {
  process.emitWarning(warning, 'EnvConfigWarning');
}
