// Mistakes that show in a name which is set, and which no class reads.
import { issue, type EnvIssue } from '../issue.js';
import { ownerOfFileName } from '../plan/names.js';
import { variablesOf, type GroupPlan, type VariablePlan } from '../plan/plan.js';
import type { LoadRecord } from '../record/record.js';
import type { Warning } from '../report/warning.js';
import { isAmbient } from '../sources/ambient.js';
import { MAX_NAME_LENGTH, type Catalog } from '../sources/catalog.js';
import { showName } from '../sources/env-file.js';
import { referencesIn } from '../sources/expand.js';
import type { Entry, Layer } from '../sources/layer.js';
import type { Resolver } from '../sources/resolver.js';
import { FALSE_WORDS } from '../types/boolean.js';
import { absentItemOf } from './failures.js';
import { NearMisses } from './near-miss.js';
import { isTypo, mayBeTypo } from './spelling.js';

/** What a load has found out that bears on the names that it did not read. */
interface Survey {
  readonly catalog: Catalog;
  readonly resolver: Resolver;
  /** Variables that no source sets, and those of them that are required. */
  readonly unset: readonly VariablePlan[];
  readonly missing: readonly VariablePlan[];
  /** Optional groups that are off. */
  readonly off: readonly GroupPlan[];
}

interface Stray {
  readonly name: string;
  readonly layer: Layer;
  readonly rank: number;
}

/** A warning whose text follows "NAME is set (...). " */
type Lead = (stray: Stray) => Warning | undefined;

/** The declared names are the same from load to load, unless a list adds to them. */
const indexes = new WeakMap<Catalog['byName'], NearMisses>();

/**
 * The mistakes that the unread names show. Under `strict`, each that is in a file or under
 * `strictPrefix` is an issue.
 */
export function inspectStrays(
  { readings, failures, lists, off: groups }: LoadRecord,
  resolver: Resolver,
  strictPrefix: string | undefined,
): { warnings: Warning[]; issues: EnvIssue[] } {
  const { layers, catalog } = resolver;
  const off = groups.filter(({ because }) => !because).map(({ plan }) => plan);
  const unset = [
    ...readings
      .filter(({ found, status }) => !found && ['ok', 'unset', 'missing'].includes(status))
      .map(({ variable }) => variable),
    ...off.flatMap((group) => variablesOf(group)),
    ...lists.flatMap((list) => absentItemOf(list, catalog)),
  ];
  const missing = failures.flatMap((one) => (one.kind === 'missing' ? one.reading.variable : []));
  const survey = { catalog, resolver, unset, missing, off };
  const referenced = new Set(
    layers.flatMap((layer) => [...(layer.templates?.() ?? [])].flatMap(referencesIn)),
  );
  const leads = [unreadFile(survey), groupSwitch(survey), unprefixed(survey), typo(survey)];
  const warnings = new Map<string, Warning>();
  const issues = new Map<string, EnvIssue>();

  layers.forEach((layer, rank) => {
    for (const name of layer.names()) {
      if (catalog.reads(name) || referenced.has(name) || name === 'NODE_ENV') continue;
      let warning: Warning | undefined;
      for (const lead of leads) warning ??= lead?.({ name, layer, rank });
      if (warning && layer.kind === 'environment' && isAmbient(name)) warning = undefined;

      const isUnknown =
        strictPrefix !== undefined &&
        (layer.dedicated || (strictPrefix !== '' && name.startsWith(strictPrefix)));
      const entry = warning || isUnknown ? layer.get(name) : undefined;
      if (!entry) continue;
      const [key, { source }] = [showName(name, entry), entry];
      if (isUnknown && !issues.has(name)) {
        issues.set(
          name,
          issue('unknown', `${key} is set, but no class reads it`, {
            key,
            source,
            hint: warning?.text,
          }),
        );
      }
      if (warning && (!warnings.has(name) || isUnknown)) {
        // An empty value would have changed nothing under the right name.
        const hintOnly = warning.hintOnly || isUnknown || entry.text === '';
        warnings.set(name, {
          ...warning,
          text: `${key} is set (${source}). ${warning.text}`,
          hintOnly,
        });
      }
    }
  });
  return { warnings: [...warnings.values()], issues: [...issues.values()] };
}

/** `DATABASE_URL_FILE`, for a field that reads no file. */
function unreadFile({ catalog, resolver }: Survey): Lead {
  return ({ name, layer, rank }) => {
    const variable = catalog.get(ownerOfFileName(name) ?? '');
    if (!variable || variable.type.choices || variable.type.kind === 'boolean') return undefined;
    if (resolver.offers(variable).some((offer) => offer.entry.text && offer.rank < rank)) {
      return undefined;
    }
    // LOG_FILE and LOG_LEVEL_FILE are settings of their own.
    const { text: path } = entryOf(name, layer);
    const isMount = /secret/i.test(path) || (/_.*_/.test(name) && /[/\\.]/.test(path));
    const text = `It is not read: give ${variable.path} sensitive: true, or set ${variable.key} itself.`;
    return { code: 'unused', text, variable, explains: [variable.key], hintOnly: !isMount };
  };
}

/** `DB_SSL=true`, beside an optional group of `DB_SSL_*`. */
function groupSwitch({ off }: Survey): Lead | undefined {
  if (off.length === 0) return undefined;
  const byName = new Map(
    off.flatMap((group) =>
      [group.prefix.replace(/_+$/, ''), `${group.prefix}ENABLED`, `${group.prefix}ENABLE`].map(
        (name) => [name, group] as const,
      ),
    ),
  );
  return ({ name, layer }) => {
    const group = byName.get(name);
    if (!group || FALSE_WORDS.includes(entryOf(name, layer).text.trim().toLowerCase())) {
      return undefined;
    }
    const example = variablesOf(group).find(({ key }) => key.startsWith(group.prefix))?.key;
    return {
      code: 'unused',
      text: `No field reads it, so ${group.path} stays off. Set ${example ?? 'one of its variables'}, or declare ${name} and give the group a when.`,
    };
  };
}

/** `DB_HOST`, for an `@Env('DB_HOST')` that its group's prefix has made `DATABASE_DB_HOST`. */
function unprefixed({ unset }: Survey): Lead {
  const byBareKey = new Map<string, VariablePlan>();
  for (const variable of unset) if (variable.bareKey) byBareKey.set(variable.bareKey, variable);
  return ({ name }) => {
    const variable = byBareKey.get(name);
    if (!variable) return undefined;
    const text = `Did you mean ${variable.key}? The group's prefix stands before the name in @Env: to read ${name}, give @Nested prefix: ''.`;
    // PORT is likely someone else's.
    return {
      code: 'typo',
      text,
      variable,
      explains: [variable.key],
      hintOnly: !name.includes('_'),
    };
  };
}

function typo({ catalog, unset, missing }: Survey): Lead | undefined {
  if (unset.length === 0) return undefined;
  const { byName } = catalog;
  const namesOf = ({ key, fileNames }: VariablePlan): string[] =>
    fileNames[0] ? [key, fileNames[0]] : [key];
  const byAnyName = (variables: readonly VariablePlan[]): Map<string, VariablePlan> =>
    new Map(
      variables.flatMap((variable) => namesOf(variable).map((name) => [name, variable] as const)),
    );

  // An item that a list does not have yet is unset, and not among the declared names.
  const extra = unset.filter(({ key }) => !byName.has(key));
  let declared = extra.length === 0 ? indexes.get(byName) : undefined;
  let unsetByName: Map<string, VariablePlan> | undefined;
  const missingByName = byAnyName(missing);
  const required = missing.length > 0 ? new NearMisses(missingByName.keys()) : undefined;

  return ({ name }) => {
    if (name.length > MAX_NAME_LENGTH) return undefined;
    if (!declared) {
      declared = new NearMisses([...byName.values(), ...extra].flatMap(namesOf));
      if (extra.length === 0) indexes.set(byName, declared);
    }
    const sure = declared.find(
      name,
      (meant) => isTypo(name, meant) && (unsetByName ??= byAnyName(unset)).has(meant),
    );
    const meant = sure ?? required?.find(name, (known) => mayBeTypo(name, known));
    if (meant === undefined) return undefined;
    const variable = (sure ? unsetByName! : missingByName).get(meant)!;
    return {
      code: 'typo',
      text: `Did you mean ${meant}?`,
      variable,
      explains: [variable.key],
      hintOnly: !sure,
    };
  };
}

function entryOf(name: string, layer: Layer): Pick<Entry, 'text'> {
  return layer.get(name) ?? { text: '' };
}
