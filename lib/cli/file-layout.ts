import type { Described } from '../outputs/describe.js';

/** The keys of a configuration file: a variable, a group by its fields, or a list by its items. */
export type Layout =
  Described | { readonly isList: boolean; readonly children: Map<string, Layout> };

/** Nests the variables as a file has them. Classes with no prefix share the top level. */
export function layoutOf(variables: readonly Described[]): Map<string, Layout> {
  const top = new Map<string, Layout>();
  for (const described of variables) {
    const { section, path } = described.variable;
    const steps = [...(section ? [section] : []), ...path.split(/\.|(?=\[)/).slice(1)];
    let level: Map<string, Layout> | undefined = top;
    steps.slice(0, -1).forEach((step, index) => {
      const node: Layout = level?.get(step) ?? {
        isList: steps[index + 1]!.startsWith('['),
        children: new Map(),
      };
      level?.set(step, node);
      level = 'children' in node ? node.children : undefined;
    });
    // Two classes may read one key, which is required if either says so.
    if (!level?.has(steps.at(-1)!) || described.about.required === true) {
      level?.set(steps.at(-1)!, described);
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
