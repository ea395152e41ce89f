import {
  flatten,
  indexByName,
  variablesOf,
  type GroupPlan,
  type ListPlan,
  type RootPlan,
  type VariablePlan,
} from '../plan/plan.js';
import type { Layer } from './layer.js';

/** How far past the last item a source that cannot list its names is searched for one more. */
const LOOK_AHEAD = 10;
const MAX_NAME_LENGTH = 256;

/** The variables that the classes declare, with as many list items as the sources have. */
export class Catalog {
  readonly #layers: readonly Layer[];
  readonly #assumed: readonly string[];
  readonly #byName: ReadonlyMap<string, VariablePlan>;
  readonly #indices = new Map<ListPlan, number[]>();
  #numbered?: Map<string, Set<number>>;

  constructor(plans: readonly RootPlan[], layers: readonly Layer[], assumed: readonly string[]) {
    this.#layers = layers;
    this.#assumed = assumed;
    const items = (list: ListPlan): GroupPlan[] => {
      // Item 0 is always there, for the absolute names and the aliases that it declares.
      const indices = new Set([0, ...this.indices(list)]);
      return Array.from(indices, list.item);
    };
    const fixed = plans.length === 1 ? plans[0]!.byName : undefined;
    this.#byName = fixed ?? indexByName(plans.flatMap((plan) => flatten(plan, items)));
  }

  get(name: string): VariablePlan | undefined {
    return this.#byName.get(name);
  }

  /** Whether some field reads this name, as its own, as an alias or as `NAME_FILE`. */
  reads(name: string): boolean {
    if (this.#byName.has(name)) return true;
    return name.endsWith('_FILE') && this.get(name.slice(0, -'_FILE'.length))?.sensitive === true;
  }

  items(list: ListPlan): GroupPlan[] {
    return this.indices(list).map((index) => list.item(index));
  }

  /** The numbers of a list's items that have a variable set, in order. */
  indices(list: ListPlan): number[] {
    let indices = this.#indices.get(list);
    if (!indices) {
      const named = [...(this.#numberedNames().get(list.prefix) ?? [])];
      const found = new Set(named.filter((index) => this.#isSet(list.item(index))));
      const blind = this.#layers.some((layer) => layer.unlisted);
      for (let index = 0, last = -1; blind && index <= last + LOOK_AHEAD; index++) {
        if (this.#isSet(list.item(index))) found.add((last = index));
      }
      indices = [...found].sort((a, b) => a - b);
      this.#indices.set(list, indices);
    }
    return indices;
  }

  /** Only names with the item's number count: an absolute name would make every item exist. */
  #isSet(item: GroupPlan): boolean {
    const has = (name: string): boolean =>
      this.#assumed.includes(name) || this.#layers.some((layer) => layer.get(name)?.text);
    return variablesOf(item, (list) => this.items(list)).some(
      ({ key, sensitive }) =>
        key.startsWith(item.prefix) && (has(key) || (sensitive && has(`${key}_FILE`))),
    );
  }

  /** For each text that stands before a number in some name, those numbers. */
  #numberedNames(): Map<string, Set<number>> {
    if (this.#numbered) return this.#numbered;
    const numbered = new Map<string, Set<number>>();
    for (const name of [...this.#assumed, ...this.#layers.flatMap((layer) => layer.names())]) {
      for (const match of name.slice(0, MAX_NAME_LENGTH).matchAll(/(?<!\d)\d{1,9}(?=_)/g)) {
        const prefix = name.slice(0, match.index);
        numbered.set(prefix, (numbered.get(prefix) ?? new Set<number>()).add(Number(match[0])));
      }
    }
    return (this.#numbered = numbered);
  }
}
