import { issue } from '../issue.js';
import { MAX_UNREAD_KEYS } from '../limits.js';
import { getOrMake } from '../objects.js';
import { screamingSnakeCase } from '../plan/names.js';
import type { GroupPlan } from '../plan/plan.js';
import type { Reading } from '../record/reading.js';
import type { LoadRecord } from '../record/record.js';
import type { Warning } from '../report/warning.js';
import type { Layer, NullKey, UnreadKey } from '../sources/layer.js';
import { NearMisses } from './near-miss.js';
import { isTypo, mayBeTypo } from './spelling.js';

const DOTTED = 'Write the parts of a dotted key one under the other.';

/** The keys of configuration files that no field reads: warnings, or with `strict` issues. */
export function unreadKeys({ resolver, options, isPartial }: LoadRecord): Warning[] {
  const strict = options.strict === true && !isPartial;
  const indexes = new Map<UnreadKey['expected'], NearMisses>();

  function inspect({ parent, key, source, expected, isAnchor }: UnreadKey): Warning[] {
    const index = getOrMake(indexes, expected, () => new NearMisses(expected.keys()));
    // With no space after its colon, `password:kite42` is one key.
    const isWord = /^[a-z_$][\w.$-]{0,59}$/i.test(key);
    // `_id` beside `id` is a note or a disabled key, and no slip.
    const near = isWord && !/^[-_]/.test(key) ? index.findAll(key) : [];
    const closest = (rule: typeof isTypo): string | undefined =>
      near.find((field) => rule(screamingSnakeCase(key), screamingSnakeCase(field)));
    const meant = closest(isTypo);
    if (isAnchor && !meant) return [];

    const shown = isWord ? parent + key : `A key${parent && ` under ${parent.slice(0, -1)}`}`;
    const guess = meant ?? closest(mayBeTypo);
    const question = `Did you mean ${parent}${guess}?`;
    const dotted = isWord && key.includes('.') ? DOTTED : undefined;
    const hint = meant ? question : dotted;
    const message = `${shown} is set, but no field reads it`;
    // An anchor is read, so its key is not unknown.
    const unknown = strict && !isAnchor ? issue('unknown', message, { source, hint }) : undefined;
    const variable = guess && expected.get(guess);
    const about = { name: parent + key, explains: variable ? [variable] : undefined };
    const text = `${shown} is set (${source}), but no field reads it. ${hint ?? 'Remove it, or declare it.'}`;
    const warning: Warning = { ...about, code: meant ? 'typo' : 'unused', text, issue: unknown };
    // For a variable that is missing anyway, a key that is only close is worth a hint.
    const close: Warning = { ...about, code: 'typo', text: question, hintOnly: true };
    return guess && !meant ? [warning, close] : [warning];
  }

  const all = resolver.layers.flatMap(({ shape, path }): Warning[] => {
    if (!shape) return [];
    const warnings = [
      ...shape.warnings,
      ...shape.unread.slice(0, MAX_UNREAD_KEYS).flatMap(inspect),
    ];
    if (shape.unread.length <= MAX_UNREAD_KEYS) return warnings;
    const text = `${path} has more keys that no field reads. Only the first ${MAX_UNREAD_KEYS} are listed`;
    const unknown = strict ? issue('unknown', text, { source: path }) : undefined;
    return [...warnings, { code: 'unused', text: `${text}.`, issue: unknown }];
  });
  return isPartial ? all.map((warning) => ({ ...warning, hintOnly: true })) : all;
}

/** The keys that read as nothing, though their author wrote something there. */
export function nullWarnings({ resolver: { layers }, readings }: LoadRecord): Warning[] {
  return layers.flatMap(({ shape }, rank) =>
    (shape?.nulls ?? []).flatMap((nullKey) => {
      const { path } = nullKey.plan;
      const below = readings.filter(
        ({ variable }) =>
          variable.path.startsWith(path) && /^(?:$|[.[])/.test(variable.path.slice(path.length)),
      );
      if (nullKey.written === 'null') return nullOverWeakerFile(nullKey, below, layers, rank) ?? [];
      return below[0] && couldWin(below[0], rank) ? lostText(nullKey, below[0]) : [];
    }),
  );
}

function couldWin({ status, found }: Reading, rank: number): boolean {
  return status !== 'skipped' && !(found && found.offer.rank < rank);
}

/** `proxy: null` takes nothing away from a weaker file. */
function nullOverWeakerFile(
  { plan, key, source }: NullKey,
  readings: readonly Reading[],
  layers: readonly Layer[],
  rank: number,
): Warning | undefined {
  const base =
    readings.find(({ found }) => found && found.offer.rank > rank)?.source ??
    layers.slice(rank + 1).find(({ shape }) => shape?.bare.has(plan as GroupPlan))?.path;
  if (!base) return undefined;
  const isOptional = plan.kind === 'group' && plan.options.required === false;
  const fix = {
    variable: 'Give it a value, or write "" and give the field allowEmpty: true.',
    group: isOptional ? 'To switch it off, write false.' : 'Remove it, or give its keys values.',
    list:
      plan.kind === 'list' && plan.names
        ? `To choose its members, set ${plan.names.key}.`
        : 'For no items, write [].',
  }[plan.kind];
  const text = `${key} (${source}) is null, which counts as unset, so the value in ${base} is used. ${fix}`;
  return { code: 'unused', text, name: key, variable: plan.kind === 'variable' ? plan : undefined };
}

/** `password: #kite42`, whose text is not shown. */
function lostText({ key, source, written }: NullKey, { variable }: Reading): Warning {
  const cause =
    written === 'comment' ? '#, so YAML reads it as a comment' : '&, so YAML reads it as an anchor';
  const text = `${key} (${source}) has a value that starts with ${cause}, and as no value. Put it in quotes.`;
  return { code: 'syntax', text, name: key, variable, explains: [variable.key] };
}
