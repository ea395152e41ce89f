import { abandonIfPromise } from '../objects.js';
import type { Described } from '../outputs/describe.js';
import { tryParse } from '../plan/plan-variable.js';
import type { GroupPlan, VariablePlan } from '../plan/plan.js';

/** What makes a conditional variable required, each as in `MAIL_DRIVER=smtp`. All must hold. */
export function switchesOf({ variable, groups, optIn }: Described): string[] {
  const switches = groups.flatMap((group, depth) => {
    const parent = groups[depth - 1]!;
    const names = group.prefix === parent?.prefix ? group.path : `${group.prefix}*`;
    const map = group.itemOf?.list.names;
    return [
      group.options.when && switchOf(group.options.when, parent),
      map ? `${map.key} has ${group.itemOf!.index}` : group === optIn && `any of ${names} is set`,
    ];
  });
  const { required } = variable.options;
  if (typeof required === 'function') switches.push(switchOf(required, groups.at(-1)!));
  return switches.filter((text) => typeof text === 'string');
}

/** Calls a condition with made-up values, to see which variables it reads and what it wants. */
function switchOf(condition: (config: never) => unknown, holder: GroupPlan): string {
  const read = new Set<VariablePlan>();
  const holdsFor = (value: unknown): boolean => {
    try {
      const answer = condition(standIn(holder, (plan) => read.add(plan) && value) as never);
      return !abandonIfPromise(answer) && Boolean(answer);
    } catch {
      return false;
    }
  };
  // `a || b` reads b only if a is false, and `a && b` only if it is true.
  [undefined, true].forEach(holdsFor);
  const [first] = read;
  if (!first) return 'its condition holds';
  const choices = first.type.kind === 'boolean' ? ['true', 'false'] : (first.type.choices ?? []);
  const wanted = choices.filter((text) => holdsFor(tryParse(first, text)));
  if (read.size === 1 && wanted.length > 0) return `${first.key}=${wanted.join('|')}`;
  return `the condition on ${Array.from(read, ({ key }) => key).join(' and ')} holds`;
}

/** An instance with the getters and methods of the group's class, whose variables `valueOf` gives. */
function standIn(group: GroupPlan, valueOf: (variable: VariablePlan) => unknown): object {
  const instance = Object.create(group.target.prototype) as object;
  for (const plan of group.fields) {
    const get = (): unknown => {
      if (plan.kind === 'variable') return valueOf(plan);
      return plan.kind === 'group' ? standIn(plan, valueOf) : [];
    };
    Object.defineProperty(instance, plan.field, { get });
  }
  return instance;
}
