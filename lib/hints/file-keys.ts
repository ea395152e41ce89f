import { issue, type EnvIssue } from '../issue.js';
import type { GroupPlan } from '../plan/plan.js';
import type { Reading } from '../record/reading.js';
import type { Warning } from '../report/warning.js';
import type { Layer, NullKey, UnreadKey } from '../sources/layer.js';
import { NearMisses } from './near-miss.js';
import { isTypo } from './spelling.js';

/** The keys of configuration files that no field reads: warnings, or with `strict` issues. */
export function inspectUnreadKeys(
  layers: readonly Layer[],
  strict: boolean,
): { warnings: Warning[]; issues: EnvIssue[] } {
  const indexes = new Map<UnreadKey['expected'], NearMisses>();
  const warnings: Warning[] = [];
  const issues: EnvIssue[] = [];
  for (const { parent, key, source, expected, isAnchor } of layers.flatMap(
    ({ shape }) => shape?.unread ?? [],
  )) {
    if (!indexes.has(expected)) indexes.set(expected, new NearMisses(expected.keys()));
    // With no space after its colon, `password:kite42` is one key.
    const isWord = /^[a-z_$][\w.$-]{0,59}$/i.test(key);
    const meant = isWord ? indexes.get(expected)!.findAll(key)[0] : undefined;
    if (isAnchor && !(meant && isTypo(key, meant))) continue;
    const shown = isWord ? parent + key : `A key${parent && ` under ${parent.slice(0, -1)}`}`;

    let hint = meant && `Did you mean ${parent}${meant}?`;
    if (isWord && key.includes('.')) {
      hint ??= 'Write the parts of a dotted key one under the other.';
    }
    // Its anchor is read, so it is not unknown.
    if (strict && !isAnchor) {
      issues.push(issue('unknown', `${shown} is set, but no field reads it`, { source, hint }));
    }
    const variable = meant && expected.get(meant);
    warnings.push({
      code: meant ? 'typo' : 'unused',
      name: parent + key,
      text: `${shown} is set (${source}), but no field reads it. ${hint ?? 'Remove it, or declare it.'}`,
      explains: variable ? [variable] : undefined,
      hintOnly: strict && !isAnchor,
    });
  }
  return { warnings, issues };
}

/** The keys that read as nothing, though their author wrote something there. */
export function nullWarnings(layers: readonly Layer[], readings: readonly Reading[]): Warning[] {
  return layers.flatMap(({ shape }, rank) =>
    (shape?.nulls ?? []).flatMap((nullKey) => {
      const { path } = nullKey.plan;
      const below = readings.filter(
        ({ variable }) =>
          variable.path.startsWith(path) && /^(?:$|[.[])/.test(variable.path.slice(path.length)),
      );
      return (
        (nullKey.written === 'null'
          ? overBase(nullKey, below, layers, rank)
          : lostText(nullKey, below[0], rank)) ?? []
      );
    }),
  );
}

/** `proxy: null` takes nothing away from a weaker file. */
function overBase(
  { plan, key, source }: NullKey,
  readings: readonly Reading[],
  layers: readonly Layer[],
  rank: number,
): Warning | undefined {
  const base =
    readings.find(({ found }) => found && found.offer.rank > rank)?.source ??
    layers.slice(rank + 1).find(({ shape }) => shape?.bare.has(plan as GroupPlan))?.path;
  if (!base) return undefined;
  const fix = {
    variable: 'Give it a value, or write "" and give the field allowEmpty: true.',
    group:
      (plan as GroupPlan).options.required === false
        ? `To switch it off, write false.`
        : 'Remove it, or give its keys values.',
    list: 'For no items, write [].',
  }[plan.kind];
  const text = `${key} (${source}) is null, which counts as unset, so the value in ${base} is used. ${fix}`;
  return { code: 'unused', text, name: key, variable: plan.kind === 'variable' ? plan : undefined };
}

/** `password: #kite42`, whose text is not shown. */
function lostText(
  { key, source, written }: NullKey,
  reading: Reading | undefined,
  rank: number,
): Warning | undefined {
  if (
    !reading ||
    reading.status === 'skipped' ||
    (reading.found && reading.found.offer.rank < rank)
  ) {
    return undefined;
  }
  const { variable } = reading;
  const cause =
    written === 'comment' ? '#, so YAML reads it as a comment' : '&, so YAML reads it as an anchor';
  const text = `${key} (${source}) has a value that starts with ${cause}, and as no value. Put it in quotes.`;
  return { code: 'syntax', text, name: key, variable, explains: [variable.key] };
}
