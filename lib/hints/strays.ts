// Mistakes that show in a name which is set, and which no class reads.
import { issue, type EnvIssue } from '../issue.js';
import { asPrefix } from '../plan/names.js';
import type { LoadRecord } from '../record/record.js';
import type { Warning } from '../report/warning.js';
import { isReadByNode, isSetForOthers } from '../sources/ambient.js';
import type { Catalog } from '../sources/catalog.js';
import { showName } from '../sources/env-file.js';
import type { Layer } from '../sources/layer.js';
import { unlistedVariable } from './members.js';
import { NearMisses } from './near-miss.js';
import { isTypo } from './spelling.js';
import { StrayGuesses } from './stray-guesses.js';

type Layers = readonly Layer[];

/** The mistakes that the unread names show. */
export function strayNames(record: LoadRecord): Warning[] {
  const { resolver, options, isPartial } = record;
  const { layers, catalog } = resolver;
  const strict = options.strict === true && !isPartial;
  // Where the environment sets every variable, no other name could have changed one.
  const isSettled =
    layers.length === 1 && record.lists.length === 0 && record.readings.every(({ found }) => found);
  if (isSettled && !strict) return [];

  const alsoRead = new Set(resolver.undeclaredReads());
  let readNames: string[] | undefined;
  const allRead = (): string[] => (readNames ??= [...new Set([...namesIn(catalog), ...alsoRead])]);
  const prefix = asPrefix(options.prefix ?? '');
  const isUnderStrict = (name: string, { dedicated }: Layer): boolean =>
    strict && (dedicated || (prefix !== '' && name.startsWith(prefix))) && !isReadByNode(name);

  // A test may unset a list's item, or choose among a map's members.
  const decides = layers[0]!.decides;
  const isLeftOutByTest = (name: string, layer: Layer): boolean =>
    decides !== undefined &&
    layer !== layers[0] &&
    (decides(name) ||
      record.lists.some(
        (map) => map.names && decides(map.names.key) && unlistedVariable(name, map),
      ));

  const guesses = new StrayGuesses(record);
  const warnings = new Map<string, Warning>();
  layers.forEach((layer, rank) => {
    const before = warnings.size;
    const unread = layer.unread?.(allRead());
    const isTest = layer.decides !== undefined;
    const nearMisses = isTest && new NearMisses(allRead());
    for (const name of unread ?? layer.names()) {
      if (catalog.reads(name) || alsoRead.has(name) || isLeftOutByTest(name, layer)) continue;
      const misspelt = nearMisses && misspeltOverride(name, nearMisses, layers);
      if (misspelt) warnings.set(name, { code: 'typo', name, text: '', issue: misspelt });
      const isIssue = isUnderStrict(name, layer);
      if (warnings.has(name) && (!isIssue || warnings.get(name)!.issue)) continue;

      let guess = guesses.about(name, layer, rank);
      if (isTest && !isKnownElsewhere(name, layers)) guess ??= unreadOverride(name, allRead());
      if (guess && layer.kind === 'environment' && isSetForOthers(name, layer)) guess = undefined;
      const entry = (guess || isIssue) && layer.get(name);
      if (!entry) continue;

      const [key, { source }] = [showName(name, entry), entry];
      const about = { key, source, hint: guess?.text };
      warnings.set(name, {
        code: 'unused',
        ...guess,
        name,
        text: `${key} is set (${source}). ${guess?.text ?? ''}`,
        // An empty value would have changed nothing under the right name.
        hintOnly: guess?.hintOnly || isPartial || entry.text === '',
        issue: isIssue
          ? issue('unknown', `${key} is set, but no class reads it`, about)
          : undefined,
      });
    }
    const unused = unread && warnings.size === before && unusedStore(layer, unread, layers);
    if (unused) warnings.set(unused.text, { ...unused, hintOnly: isPartial });
  });
  return [...warnings.values()];
}

function namesIn({ byName }: Catalog): string[] {
  return [...byName.values()].flatMap(({ names, fileNames }) => [...names, ...fileNames]);
}

/** With `DATABSE_URL` given to `overrideEnv`, a test would run on the development database. */
function misspeltOverride(name: string, read: NearMisses, layers: Layers): EnvIssue | undefined {
  const test = layers[0]!;
  const meant = read.findAll(name).find((known) => isTypo(name, known) && !test.decides!(known));
  if (!meant || isKnownElsewhere(name, layers)) return undefined;
  const about = { key: name, source: 'overrideEnv', hint: `Did you mean ${meant}?` };
  return issue('unknown', `${name} is given, but no class reads it`, about);
}

/** `DB_DATABASE` beside `DB_NAME`, or `DB_NAME` for `SHOP_DB_NAME`. Any other may be for a library. */
function unreadOverride(name: string, read: readonly string[]): Warning | undefined {
  const [firstWord] = name.split('_');
  const isAkin = (known: string): boolean =>
    known.startsWith(`${firstWord}_`) || known.endsWith(`_${name}`);
  const akin = read.filter((known) => isAkin(known) && !known.endsWith('_FILE')).slice(0, 8);
  if (akin.length === 0) return undefined;
  return { code: 'unused', text: `No class reads it. They read ${akin.join(', ')}.` };
}

/** A name of `overrideEnv` that another source sets too is spelt right, be it for a library. */
function isKnownElsewhere(name: string, [test, ...others]: Layers): boolean {
  return isSetForOthers(name, test!) || others.some((layer) => layer.get(name));
}

/** A store that has keys, of which no class reads any. */
function unusedStore(layer: Layer, unread: Set<string>, layers: Layers): Warning | undefined {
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
