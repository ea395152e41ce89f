import type { ConfigClass } from '../declare/options.js';
import { copiesFor, populate } from '../load/populate.js';
import { planClass } from '../plan/plan-class.js';
import { endTest, memory } from '../sources/copies.js';
import { overridesLayer } from '../sources/overrides.js';
import { Sources } from '../sources/sources.js';
import { commandLine, type RootState } from './registration.js';

/**
 * Writes the copies of `populateProcessEnv` while Nest scans the modules, which is before it builds
 * any provider. Nest may call this several times. The load, which knows the features, corrects them.
 */
export function populateDuringScan(classes: readonly ConfigClass[], state: RootState): void {
  if (commandLine() || !state.options?.populateProcessEnv) return;
  const sources = sourcesFor(state);
  if (!sources || sources.log.issues.length > 0) return;
  const resolver = sources.resolverFor(classes.map((target) => planClass(target, state.options!)));
  populate(copiesFor(resolver), sources);
}

/** The scan cannot wait for a store, and a value of `.env` may yet lose to it. So there may be none. */
function sourcesFor(state: RootState): Sources | undefined {
  const { options = {}, selected } = state;
  const { overrides } = memory();
  if (!overrides) endTest();
  const test = overrides && { topLayer: overridesLayer(overrides) };
  if (selected) return test ? selected.sources.reopened(test) : selected.sources;
  if (options.sources?.length) return undefined;
  return test ? new Sources(options, test) : (state.scanned ??= new Sources(options));
}
