import { copiesFor, populate } from '../load/populate.js';
import { planClass } from '../plan/plan-class.js';
import { endTest, memory } from '../sources/copies.js';
import { overridesLayer } from '../sources/overrides.js';
import { Sources } from '../sources/sources.js';
import type { EnvConfigOptions } from './options.js';
import { commandLine, type EarlyLoad, type Registration } from './registration.js';

/**
 * Writes the copies of `populateProcessEnv` while Nest scans the modules, which is before it builds
 * any provider. Nest may call this several times. The load, which knows the features, corrects them.
 */
export function populateEarly(
  classes: Registration['classes'],
  options: EnvConfigOptions,
  early: EarlyLoad,
): void {
  if (commandLine()) return;
  const sources = sourcesFor(options, early);
  if (!sources || sources.log.issues.length > 0) return;
  const resolver = sources.resolverFor(classes.map((target) => planClass(target, options)));
  populate(copiesFor(resolver), sources);
}

/** The scan cannot wait for a store, and a value of `.env` may yet lose to it. So there may be none. */
function sourcesFor(options: EnvConfigOptions, early: EarlyLoad): Sources | undefined {
  const { overrides } = memory();
  if (!overrides) endTest();
  if (early.done && !overrides) return early.done.sources;
  if (options.sources?.length) return undefined;
  if (overrides) return new Sources(options, { first: overridesLayer(overrides) });
  return (early.scanned ??= new Sources(options));
}
