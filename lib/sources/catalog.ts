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
import type { Layer } from './layer.js';

/** How far past the last item a source that cannot list its names is searched for one more. */
const LOOK_AHEAD = 10;
/** No list has this item, so a source that has it answers for any name. */
const ABSURD_INDEX = 999_999_999;
export const MAX_NAME_LENGTH = 256;

/** The variables that the classes declare, with as many list items as the sources have. */
export class Catalog {
  readonly byName: ReadonlyMap<string, VariablePlan>;
  readonly #layers: readonly Layer[];
  readonly #assumed: readonly string[];
  readonly #indices = new Map<ListPlan, string[]>();
  #fields?: Set<string>;
  #numbered?: Map<string, Set<string>>;

  constructor(
    readonly plans: readonly RootPlan[],
    layers: readonly Layer[],
    assumed: readonly string[],
  ) {
    this.#layers = layers;
    this.#assumed = assumed;
    // Item 0 is always there, for the absolute names and the aliases that it declares.
    const items = (list: ListPlan): GroupPlan[] => [
      ...new Set([list.item(0), ...this.items(list)]),
    ];
    const fixed = plans.length === 1 ? plans[0]!.byName : undefined;
    this.byName = fixed ?? indexByName(plans.flatMap((plan) => flatten(plan, items)));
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

  /** Whether a field that is not in the group reads this name. Its twins in a list do not count. */
  isReadOutside(group: GroupPlan, name: string): boolean {
    const inside = `${group.path.replace(/\[\d+\]/g, `[${ANY_INDEX}]`)}.`;
    return this.plans.some(({ all }) =>
      all.some(
        (plan) => isVariable(plan) && plan.names.includes(name) && !plan.path.startsWith(inside),
      ),
    );
  }

  items(list: ListPlan): GroupPlan[] {
    return this.indices(list).map((index) => list.item(index));
  }

  /** The numbers of the items that a list has, in order. They are text, as one may be of any length. */
  indices(list: ListPlan): string[] {
    let indices = this.#indices.get(list);
    if (!indices) {
      const named = [...(this.#numberedNames().get(list.prefix) ?? [])];
      const found = new Set(named.filter((index) => this.#isSet(list.item(index))));
      const blind = this.#layers.some((layer) => layer.unlisted) && !this.isEndless(list);
      for (let index = 0, last = -1; blind && index <= last + LOOK_AHEAD; index++) {
        if (this.#isSet(list.item(index))) found.add(String((last = index)));
      }
      const inFiles = Math.max(...this.#layers.map(({ shape }) => shape?.lengths.get(list) ?? 0));
      for (let index = 0; index < inFiles; index++) found.add(String(index));

      indices = [...found].sort((a, b) => a.length - b.length || (a < b ? -1 : 1));
      this.#indices.set(list, indices);
    }
    return indices;
  }

  /** The number of the first item that a list does not have. */
  firstAbsent(list: ListPlan): number {
    const indices = this.indices(list);
    const gap = indices.findIndex((index, position) => index !== String(position));
    return gap === -1 ? indices.length : gap;
  }

  /** Whether an `env` function has every item of a list. */
  isEndless(list: ListPlan): boolean {
    const blind = this.#layers.filter((layer) => layer.unlisted);
    if (blind.length === 0) return false;
    const item = list.item(ABSURD_INDEX);
    return variablesOf(item, (inner) => [inner.item(0)]).some(
      ({ key }) => key.startsWith(item.prefix) && blind.some((layer) => layer.get(key)?.text),
    );
  }

  /** Only names with the item's number count: an absolute name would make every item exist. */
  #isSet(item: GroupPlan): boolean {
    const has = (name: string): boolean =>
      this.#assumed.includes(name) || this.#layers.some((layer) => layer.get(name)?.text);
    return variablesOf(item, (list) => this.items(list)).some(
      ({ key, fileNames }) =>
        key.startsWith(item.prefix) && [key, ...fileNames.slice(0, 1)].some(has),
    );
  }

  /** For each text that stands before a number in some name, those numbers. */
  #numberedNames(): Map<string, Set<string>> {
    if (this.#numbered) return this.#numbered;
    const numbered = new Map<string, Set<string>>();
    for (const name of [...this.#assumed, ...this.#layers.flatMap((layer) => [...layer.names()])]) {
      for (const match of name.slice(0, MAX_NAME_LENGTH).matchAll(/(?<!\d)0*(\d+)(?=_)/g)) {
        const prefix = name.slice(0, match.index);
        numbered.set(prefix, (numbered.get(prefix) ?? new Set<string>()).add(match[1]!));
      }
    }
    return (this.#numbered = numbered);
  }
}

/** What a store that is asked name by name should be asked for. Of a list, that is ten items. */
export function namesReadBy(plans: readonly RootPlan[]): string[] {
  const items = (list: ListPlan): GroupPlan[] =>
    Array.from({ length: Math.max(list.minLength, LOOK_AHEAD) }, (_, index) => list.item(index));
  return [
    ...new Set(plans.flatMap((plan) => variablesOf(plan, items).flatMap(({ names }) => names))),
  ];
}
