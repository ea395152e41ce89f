// Mistakes that show in a name which is set, and which no class reads.
import { issue, type EnvIssue } from '../issue.js';
import type { LoadRecord } from '../record/record.js';
import type { Warning } from '../report/warning.js';
import { isAmbient } from '../sources/ambient.js';
import { showName } from '../sources/env-file.js';
import { referencesIn } from '../sources/expand.js';
import type { Layer } from '../sources/layer.js';
import type { Resolver } from '../sources/resolver.js';
import { StrayGuesses } from './stray-guesses.js';

/** The mistakes that the unread names show. Each name that `isForbidden` is an issue. */
export function inspectStrays(
  record: LoadRecord,
  resolver: Resolver,
  isForbidden: ((name: string, layer: Layer) => boolean) | undefined,
): { warnings: Warning[]; issues: EnvIssue[] } {
  const { layers, catalog, log } = resolver;
  // Where the environment sets every variable, no other name could have changed one.
  const isSettled =
    layers.length === 1 && record.lists.length === 0 && record.readings.every(({ found }) => found);
  if (isSettled && !isForbidden) return { warnings: [], issues: [] };

  const templates = layers.flatMap((layer) => [...(layer.templates?.() ?? [])]);
  const alsoRead = new Set(['NODE_ENV', ...templates.flatMap(referencesIn), ...log.pathReferences]);
  const allRead = (): string[] =>
    [...catalog.byName.values()]
      .flatMap(({ names, fileNames }) => [...names, ...fileNames])
      .concat([...alsoRead]);

  const guesses = new StrayGuesses(record, resolver);
  const warnings = new Map<string, Warning>();
  const issues = new Map<string, EnvIssue>();
  layers.forEach((layer, rank) => {
    const before = warnings.size;
    const unread = layer.unread?.(allRead());
    for (const name of unread ?? layer.names()) {
      if (catalog.reads(name) || alsoRead.has(name) || issues.has(name)) continue;
      let guess = guesses.about(name, layer, rank);
      if (guess && layer.kind === 'environment' && isAmbient(name)) guess = undefined;
      const isIssue = isForbidden?.(name, layer);
      const entry = (guess || isIssue) && layer.get(name);
      if (!entry) continue;

      const [key, { source }] = [showName(name, entry), entry];
      if (isIssue) {
        const about = { key, source, hint: guess?.text };
        issues.set(name, issue('unknown', `${key} is set, but no class reads it`, about));
      }
      if (guess && (isIssue || !warnings.has(name))) {
        // An empty value would have changed nothing under the right name.
        const hintOnly = guess.hintOnly || isIssue || entry.text === '';
        const text = `${key} is set (${source}). ${guess.text}`;
        warnings.set(name, { ...guess, name, text, hintOnly });
      }
    }
    const unused = unread && warnings.size === before && unusedStore(layer, unread, layers);
    if (unused) warnings.set(unused.text, unused);
  });
  return { warnings: [...warnings.values()], issues: [...issues.values()] };
}

/** A store that has keys, of which no class reads any. */
function unusedStore(
  layer: Layer,
  unread: ReadonlySet<string>,
  layers: readonly Layer[],
): Warning | undefined {
  const { store } = layer;
  const names = [...layer.names()];
  // A name that a .env file has too is spelt as the app spells it, be it for a library.
  const isKnown = (name: string): boolean =>
    !unread.has(name) || layers.some((other) => other.kind === 'file' && other.get(name));
  if (!store || names.length === 0 || names.some(isKnown)) return undefined;
  const examples = names.slice(0, 3).map((name) => showName(name, layer.get(name)!));
  const text = `No class reads any key of ${store}, which has ${examples.join(', ')}. Does it need a prefix, as in { prefix: 'DB_' }?`;
  return { code: 'unused', name: store, text, explains: 'all' };
}
