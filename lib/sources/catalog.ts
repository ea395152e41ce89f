import { ownerOfFileName } from '../plan/names.js';
import {
  ANY_INDEX,
  flatten,
  indexByName,
  isVariable,
  variablesOf,
  type GroupPlan,
  type ListPlan,
  type RootPlan,
  type VariablePlan,
} from '../plan/plan.js';
import { ListItems, LOOK_AHEAD } from './list-items.js';
import type { Resolver } from './resolver.js';

/** The variables that the classes declare, with as many list items as the sources have. */
export class Catalog {
  readonly lists: ListItems;
  byName: ReadonlyMap<string, VariablePlan>;
  #fields?: Set<string>;

  constructor(
    readonly plans: readonly RootPlan[],
    resolver: Resolver,
  ) {
    this.lists = new ListItems(resolver);
    const only = plans.length === 1 ? plans[0]!.byName : undefined;
    this.byName = only ?? indexByName(plans.flatMap((plan) => flatten(plan, () => [])));
  }

  /** Adds the items' variables. It comes second, as `AUTH_PROVIDERS=${OTHER}` needs the rest. */
  addItems(): void {
    if (this.plans.every(({ byName }) => byName)) return;
    // Item 0 is always there, for the absolute names and the aliases that it declares.
    const items = (list: ListPlan): GroupPlan[] => [
      ...new Set([list.names ? list.item() : list.item(0), ...this.lists.items(list)]),
    ];
    this.byName = indexByName(this.plans.flatMap((plan) => flatten(plan, items)));
  }

  get(name: string): VariablePlan | undefined {
    return this.byName.get(name);
  }

  /** Whether some field reads this name, as its own, as an alias or as `NAME_FILE`. */
  reads(name: string): boolean {
    if (this.byName.has(name)) return true;
    const owner = ownerOfFileName(name);
    return owner !== undefined && this.get(owner)?.fileNames.includes(name) === true;
  }

  /** Whether a word is the name of a variable or of a field, and so tells nothing of a value. */
  readonly isName = (word: string): boolean => {
    this.#fields ??= new Set(this.plans.flatMap(({ all }) => all.map(({ field }) => field)));
    return this.reads(word) || this.#fields.has(word);
  };

  /** Whether a field outside the group reads this name. The other items of its list do not count. */
  isReadOutside(group: GroupPlan, name: string): boolean {
    const inside = `${group.path.replace(/\[\d+\]/g, `[${ANY_INDEX}]`)}.`;
    return this.plans.some(({ all }) =>
      all.some(
        (plan) => isVariable(plan) && plan.names.includes(name) && !plan.path.startsWith(inside),
      ),
    );
  }
}

/** What a store that is asked name by name should be asked for. Of a list, that is ten items. */
export function namesReadBy(plans: readonly RootPlan[], catalog?: Catalog): string[] {
  const items = (list: ListPlan): GroupPlan[] =>
    list.names
      ? (catalog?.lists.items(list) ?? [])
      : Array.from({ length: Math.max(list.minLength, LOOK_AHEAD) }, (_, index) =>
          list.item(index),
        );
  return [
    ...new Set(plans.flatMap((plan) => variablesOf(plan, items).flatMap(({ names }) => names))),
  ];
}
