import type { ConfigClass } from '../declare/options.js';
import { EnvConfigError, throwAtCaller } from '../report/error.js';
import { load, loadAsync, type LoadResult } from './loader.js';
import type { LoadOptions } from '../record/options.js';
import { populate } from './populate.js';

/**
 * Loads a class with no Nest. It throws an `EnvConfigError` that lists every problem.
 *
 * @example
 * const { database } = loadConfig(AppConfig);
 */
export function loadConfig<T extends object>(target: ConfigClass<T>, options: LoadOptions = {}): T {
  try {
    return acceptLoad(load({ classes: [target] }, options), options.onWarning).configs[0] as T;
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
    const result = await loadAsync({ classes: [target] }, options);
    return acceptLoad(result, options.onWarning).configs[0] as T;
  } catch (error) {
    return throwAtCaller(error, loadConfigAsync);
  }
}

/** Gives a load its effects: it passes the warnings on, and throws the report or writes the copies. */
export function acceptLoad(result: LoadResult, onWarning = emitWarning): LoadResult {
  for (const warning of result.warnings) onWarning(warning);
  if (result.issues.length > 0) throw new EnvConfigError(result.issues);
  if (result.copies) populate(result.copies, result.sources);
  return result;
}

function emitWarning(warning: string): void {
  process.emitWarning(warning, 'EnvConfigWarning');
}
