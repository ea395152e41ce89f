import type { Described } from '../outputs/describe.js';
import type { ListPlan } from '../plan/plan.js';

/** The keys of a configuration file: a variable, a group by its fields, or a list or a map by its items. */
export type Layout =
  Described | { readonly list?: ListPlan; readonly children: Map<string, Layout> };

/** Nests the variables as a file has them. Classes with no prefix share the top level. */
export function layoutOf(variables: readonly Described[]): Map<string, Layout> {
  const top = new Map<string, Layout>();
  for (const described of variables) {
    const { variable, groups, about } = described;
    // In a file, the names of a map are its keys.
    if (!groups.at(-1)!.positions.has(variable.field)) continue;
    let level: Map<string, Layout> | undefined = top;
    const enter = (key: string, list?: ListPlan): void => {
      const node: Layout = level?.get(key) ?? { list, children: new Map() };
      level?.set(key, node);
      level = 'children' in node ? node.children : undefined;
    };
    for (const { field, section, itemOf } of groups) {
      if (field || section) enter(field || section, itemOf?.list);
      if (itemOf) enter(itemOf.list.names ? itemOf.index : `[${itemOf.index}]`);
    }
    // Two classes may read one key, which is required if either says so.
    if (!level?.has(variable.field) || about.required === true) {
      level?.set(variable.field, described);
    }
  }
  return top;
}

/** Whether all that is under a key is off until something of it is set. */
export function isOptIn(node: Layout): boolean {
  return 'children' in node ? [...node.children.values()].every(isOptIn) : Boolean(node.optIn);
}

/** The variables under the path of the group that holds them, as in `AppConfig.database`. */
export function byGroup(variables: readonly Described[]): [path: string, Described[]][] {
  const groups = new Map<string, Described[]>();
  for (const described of variables) {
    const { path } = described.groups.at(-1)!;
    groups.set(path, [...(groups.get(path) ?? []), described]);
  }
  return [...groups];
}
