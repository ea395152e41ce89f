import type { ConfigClass } from '../declare/options.js';
import { issue, type EnvIssue } from '../issue.js';
import { flatten, variablesOf } from '../plan/plan.js';
import type { Root } from '../plan/root.js';
import type { LoadRecord, OffGroup } from '../record/record.js';
import type { Layer } from '../sources/layer.js';
import { becauseOf } from './missing.js';

/** A provider that injects a group, and cannot do without it. */
export interface Need {
  readonly by: string;
  readonly target: ConfigClass;
  /** The registered class that holds the group. Another may hold a group of the same class. */
  readonly root: Root;
}

/** An issue for each group that is off, though it or a group in it is needed. */
export function needIssues(needs: readonly Need[], { off, resolver }: LoadRecord): EnvIssue[] {
  const { layers, catalog } = resolver;
  if (needs.length === 0) return [];
  return off.flatMap((group) => {
    const inside = flatten(group.plan).flatMap((plan) =>
      plan.kind === 'group' ? plan.target : [],
    );
    const holder = catalog.plans.find(({ all }) => all.includes(group.plan));
    const unmet = needs.filter(
      ({ target, root }) => root === holder?.root && inside.includes(target),
    );
    if (unmet.length === 0) return [];
    const injections = new Set(unmet.map(({ by, target }) => `${by} injects ${target.name}`));
    const who = [...injections].join(', and ');
    return issue('definition', `${who}, but the group is off because ${whyOff(group, layers)}`, {
      path: group.plan.path,
      hint: 'Switch it on, import that module only while it is on, or inject it with @Optional().',
    });
  });
}

function whyOff({ plan, because }: OffGroup, layers: readonly Layer[]): string {
  if (because) return becauseOf(because) || 'its when says so';
  const source = layers.map(({ shape }) => shape?.off.get(plan)).find(Boolean);
  const example = variablesOf(plan)[0]?.key;
  return source
    ? `${source} says false`
    : `none of its variables is set${example ? `, such as ${example}` : ''}`;
}
