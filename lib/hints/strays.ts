// Mistakes that show in a name which is set, and which no class reads.
import { issue, type EnvIssue } from '../issue.js';
import { ownerOfFileName } from '../plan/names.js';
import { keyInFile, variablesOf, type VariablePlan } from '../plan/plan.js';
import type { LoadRecord } from '../record/record.js';
import type { Warning } from '../report/warning.js';
import { isAmbient } from '../sources/ambient.js';
import { MAX_NAME_LENGTH } from '../sources/catalog.js';
import { showName } from '../sources/env-file.js';
import { referencesIn } from '../sources/expand.js';
import type { Layer } from '../sources/layer.js';
import type { Resolver } from '../sources/resolver.js';
import { FALSE_WORDS } from '../types/boolean.js';
import { NearMisses } from './near-miss.js';
import { namesOf, Ranks } from './ranks.js';
import { mayBeTypo, squash } from './spelling.js';
import { Typos } from './typos.js';

/** What a stray name may have been meant for. The text of its warning follows "NAME is set (...). " */
type Lead = (name: string, layer: Layer, rank: number) => Warning | undefined;

/**
 * The mistakes that the unread names show. Under `strict`, each that is in a file or under
 * `strictPrefix` is an issue.
 */
export function inspectStrays(
  record: LoadRecord,
  resolver: Resolver,
  strictPrefix: string | undefined,
): { warnings: Warning[]; issues: EnvIssue[] } {
  const { layers, catalog, log } = resolver;
  const ranks = new Ranks(record, catalog);
  // Where the environment sets every variable, no other name could have changed one.
  const isSettled = layers.length === 1 && !ranks.isOpen(0);
  if (strictPrefix === undefined && isSettled) return { warnings: [], issues: [] };

  const referenced = new Set(
    [...layers.flatMap((layer) => [...(layer.templates?.() ?? [])])]
      .flatMap(referencesIn)
      .concat(log.pathReferences),
  );
  const leads = [
    unreadFile(resolver),
    groupSwitch(record),
    unprefixed(record, ranks),
    typo(resolver, ranks),
    fieldPath(record, ranks),
    farTypo(record),
  ].filter((lead) => lead !== undefined);
  const warnings = new Map<string, Warning>();
  const issues = new Map<string, EnvIssue>();

  const isRead = (name: string): boolean =>
    catalog.reads(name) || referenced.has(name) || name === 'NODE_ENV';
  const allRead = (): string[] =>
    [...catalog.byName.values()]
      .flatMap(({ names, fileNames }) => [...names, ...fileNames])
      .concat([...referenced], 'NODE_ENV');

  layers.forEach((layer, rank) => {
    const before = warnings.size;
    const unread = layer.unread?.(allRead());
    for (const name of unread ?? layer.names()) {
      if (isRead(name)) continue;
      let warning: Warning | undefined;
      for (let at = 0; !warning && at < leads.length; at++) warning = leads[at]!(name, layer, rank);
      if (warning && layer.kind === 'environment' && isAmbient(name)) warning = undefined;

      const isUnknown =
        strictPrefix !== undefined &&
        (layer.dedicated || (strictPrefix !== '' && name.startsWith(strictPrefix)));
      const entry = warning || isUnknown ? layer.get(name) : undefined;
      if (!entry) continue;
      const [key, { source }] = [showName(name, entry), entry];
      if (isUnknown && !issues.has(name)) {
        const about = { key, source, hint: warning?.text };
        issues.set(name, issue('unknown', `${key} is set, but no class reads it`, about));
      }
      if (warning && (!warnings.has(name) || isUnknown)) {
        // An empty value would have changed nothing under the right name.
        const hintOnly = warning.hintOnly || isUnknown || entry.text === '';
        const text = `${key} is set (${source}). ${warning.text}`;
        warnings.set(name, { ...warning, name, text, hintOnly });
      }
    }
    const unused =
      unread && warnings.size === before ? unusedStore(layer, unread, layers) : undefined;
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

/** `DATABASE_URL_FILE`, for a field that reads no file. */
function unreadFile(resolver: Resolver): Lead {
  return (name, layer, rank) => {
    const owner = ownerOfFileName(name);
    const variable = owner && resolver.catalog.get(owner);
    if (!variable || variable.type.choices || variable.type.kind === 'boolean') return undefined;
    if (resolver.offers(variable).some((offer) => offer.entry.text && offer.rank < rank)) {
      return undefined;
    }
    // LOG_FILE and LOG_LEVEL_FILE are settings of their own.
    const path = layer.get(name)?.text ?? '';
    const isMount = /secret/i.test(path) || (/_.*_/.test(name) && /[/\\.]/.test(path));
    const text = `It is not read: give ${variable.path} sensitive: true, or set ${variable.key} itself.`;
    return { code: 'unused', text, variable, explains: [variable.key], hintOnly: !isMount };
  };
}

/** `DB_SSL=true`, beside an optional group of `DB_SSL_*`. */
function groupSwitch({ off }: LoadRecord): Lead | undefined {
  const groups = off.filter(({ because }) => !because).map(({ plan }) => plan);
  if (groups.length === 0) return undefined;
  const byName = new Map(
    groups.flatMap((group) =>
      [group.prefix.replace(/_+$/, ''), `${group.prefix}ENABLED`, `${group.prefix}ENABLE`].map(
        (name) => [name, group] as const,
      ),
    ),
  );
  return (name, layer) => {
    const group = byName.get(name);
    if (!group || FALSE_WORDS.includes(layer.get(name)?.text.trim().toLowerCase() ?? '')) {
      return undefined;
    }
    const example = variablesOf(group).find(({ key }) => key.startsWith(group.prefix))?.key;
    const text = `No field reads it, so ${group.path} stays off. Set ${example ?? 'one of its variables'}, or declare ${name} and give the group a when.`;
    return { code: 'unused', text };
  };
}

/** `DB_HOST`, for an `@Env('DB_HOST')` that its group's prefix has made `DATABASE_DB_HOST`. */
function unprefixed({ readings }: LoadRecord, ranks: Ranks): Lead | undefined {
  const named = readings.filter(({ variable }) => variable.bareKey);
  if (named.length === 0) return undefined;
  const keys = new Map(named.map(({ variable }) => [variable.bareKey, variable.key]));
  return (name, _layer, rank) => {
    const variable = keys.has(name) ? ranks.taker(keys.get(name)!, rank) : undefined;
    const fix = ` The group's prefix stands before the name in @Env: to read ${name}, give @Nested prefix: ''.`;
    // PORT is likely someone else's.
    return variable && didYouMean(variable.key, variable, !name.includes('_'), fix);
  };
}

function typo({ catalog }: Resolver, ranks: Ranks): Lead {
  let typos: Typos | undefined;
  return (name, _layer, rank) => {
    const all = (typos ??= Typos.of(catalog, ranks.absent)).meantBy(name);
    const meant = all.length > 0 ? all.find((known) => ranks.taker(known, rank)) : undefined;
    return meant === undefined ? undefined : didYouMean(meant, ranks.taker(meant, rank)!, false);
  };
}

/** `DATABASE__HOST`, as other libraries spell the path of a field whose variable is `DB_HOST`. */
function fieldPath({ readings }: LoadRecord, ranks: Ranks): Lead {
  let keys: Map<string, string> | undefined;
  return (name, _layer, rank) => {
    if (!name.includes('__', 1)) return undefined;
    keys ??= new Map(readings.map(({ variable }) => [squash(keyInFile(variable)), variable.key]));
    const variable = ranks.taker(keys.get(squash(name)) ?? '', rank);
    return variable && didYouMean(variable.key, variable, false);
  };
}

/** For a variable that is missing anyway, a name that is only close is worth a hint. */
function farTypo({ failures }: LoadRecord): Lead | undefined {
  const missing = failures.flatMap((one) => (one.kind === 'missing' ? one.reading.variable : []));
  if (missing.length === 0) return undefined;
  const byName = new Map(
    missing.flatMap((one) => namesOf(one).map((name) => [name, one] as const)),
  );
  const index = new NearMisses(byName.keys());
  return (name) => {
    const near = name.length > MAX_NAME_LENGTH ? [] : index.findAll(name);
    const meant = near.find((known) => mayBeTypo(name, known));
    return meant === undefined ? undefined : didYouMean(meant, byName.get(meant)!, true);
  };
}

function didYouMean(meant: string, variable: VariablePlan, hintOnly: boolean, more = ''): Warning {
  const text = `Did you mean ${meant}?${more}`;
  return { code: 'typo', text, variable, explains: [variable.key], hintOnly };
}
