import { asName, ownerOfFileName } from '../plan/names.js';
import { tryParse } from '../plan/plan-variable.js';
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
import { nameSetBy } from './precedence.js';
import type { Resolver } from './resolver.js';

/** How far past the last item a source that cannot list its names is searched for one more. */
const LOOK_AHEAD = 10;
/** No list has this item, so a source that has it answers for any name. */
const ABSURD_INDEX = 999_999_999;
export const MAX_NAME_LENGTH = 256;

export type ListFault = 'endless' | 'gap' | 'clash' | 'short';

/** The variables that the classes declare, with as many list items as the sources have. */
export class Catalog {
  byName: ReadonlyMap<string, VariablePlan>;
  readonly #indices = new Map<ListPlan, string[]>();
  #fields?: Set<string>;
  #numbered?: Map<string, Set<string>>;

  constructor(
    readonly plans: readonly RootPlan[],
    private readonly resolver: Resolver,
  ) {
    const only = plans.length === 1 ? plans[0]!.byName : undefined;
    this.byName = only ?? indexByName(plans.flatMap((plan) => flatten(plan, () => [])));
  }

  /** A step of its own, as the names of a map may refer to the other variables. */
  addItems(): void {
    if (this.plans.every(({ byName }) => byName)) return;
    // Item 0 is always there, for the absolute names and the aliases that it declares.
    const items = (list: ListPlan): GroupPlan[] => [
      ...new Set([list.names ? list.item() : list.item(0), ...this.items(list)]),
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

  /** Whether a field that is not in the group reads this name. Its twins in a list do not count. */
  isReadOutside(group: GroupPlan, name: string): boolean {
    const inside = `${group.path.replace(/\[\d+\]/g, `[${ANY_INDEX}]`)}.`;
    return this.plans.some(({ all }) =>
      all.some(
        (plan) => isVariable(plan) && plan.names.includes(name) && !plan.path.startsWith(inside),
      ),
    );
  }

  /** A member that a file has is that file's, though the variable may spell its name in another way. */
  items(list: ListPlan): GroupPlan[] {
    const inFiles = new Map(list.names && this.inFiles(list).map((name) => [asName(name), name]));
    return this.indices(list).map((index) => list.item(inFiles.get(asName(index)) ?? index));
  }

  /** The names of a map's members, or the numbers of a list's items, in order. */
  indices(list: ListPlan): string[] {
    if (!this.#indices.has(list)) {
      this.#indices.set(list, list.names ? this.#namesOf(list, list.names) : this.#numbersOf(list));
    }
    return this.#indices.get(list)!;
  }

  /** Those that the configuration files have, the weakest file's first. */
  inFiles(list: ListPlan): string[] {
    const all = this.resolver.layers
      .toReversed()
      .flatMap(({ shape }) => shape?.indices.get(list) ?? []);
    return [...new Set(all)];
  }

  #namesOf(map: ListPlan, variable: VariablePlan): string[] {
    const found = this.resolver.tryFind(variable);
    return found
      ? [...new Set(tryParse(variable, found.text) as string[] | undefined)]
      : this.inFiles(map);
  }

  /** They are text, as one may be of any length. */
  #numbersOf(list: ListPlan): string[] {
    const named = [...(this.#numberedNames().get(list.prefix) ?? [])];
    const found = new Set([
      ...named.filter((index) => this.#isSet(list.item(index))),
      ...this.inFiles(list),
    ]);
    const blind = this.resolver.layers.some((layer) => layer.unlisted) && !this.#isEndless(list);
    for (let index = 0, last = -1; blind && index <= last + LOOK_AHEAD; index++) {
      if (this.#isSet(list.item(index))) found.add(String((last = index)));
    }
    return [...found].sort((a, b) => a.length - b.length || (a < b ? -1 : 1));
  }

  faultOf(list: ListPlan): ListFault | undefined {
    const { length } = this.indices(list);
    if (list.names && this.clashIn(list)) return 'clash';
    if (!list.names && this.#isEndless(list)) return 'endless';
    if (!list.names && this.firstAbsent(list) < length) return 'gap';
    return length < list.minLength ? 'short' : undefined;
  }

  /** A variable that two members of a map would both read, as `a-b` and `a_b` would. */
  clashIn(map: ListPlan): { key: string; names: string[] } | undefined {
    const readers = new Map<string, string>();
    for (const name of this.indices(map)) {
      const member = map.item(name);
      for (const { key } of variablesOf(member).filter((one) =>
        one.key.startsWith(member.prefix),
      )) {
        if ((readers.get(key) ?? name) !== name) return { key, names: [readers.get(key)!, name] };
        readers.set(key, name);
      }
    }
    return undefined;
  }

  /** The number of the first item that a list does not have. */
  firstAbsent(list: ListPlan): number {
    const indices = this.indices(list);
    const gap = indices.findIndex((index, position) => index !== String(position));
    return gap === -1 ? indices.length : gap;
  }

  /** Whether an `env` function has every item of a list. */
  #isEndless(list: ListPlan): boolean {
    const blind = this.resolver.layers.filter((layer) => layer.unlisted);
    if (blind.length === 0) return false;
    const item = list.item(ABSURD_INDEX);
    return variablesOf(item, (inner) => [inner.item(0)]).some(
      ({ key }) => key.startsWith(item.prefix) && blind.some((layer) => layer.get(key)?.text),
    );
  }

  /** Only names with the item's number count: an absolute name would make every item exist. */
  #isSet(item: GroupPlan): boolean {
    const { resolver } = this;
    return variablesOf(item, (list) => this.items(list)).some(
      (variable) =>
        variable.key.startsWith(item.prefix) &&
        (resolver.options.assumed.includes(variable.key) ||
          resolver
            .offers(variable)
            .some((one) => one.entry.text && nameSetBy(one) === variable.key)),
    );
  }

  /** For each text that stands before a number in some name, those numbers. */
  #numberedNames(): Map<string, Set<string>> {
    if (this.#numbered) return this.#numbered;
    const numbered = new Map<string, Set<string>>();
    const { layers, options } = this.resolver;
    for (const name of [...options.assumed, ...layers.flatMap((layer) => [...layer.names()])]) {
      for (const match of name.slice(0, MAX_NAME_LENGTH).matchAll(/(?<!\d)0*(\d+)(?=_)/g)) {
        const prefix = name.slice(0, match.index);
        numbered.set(prefix, (numbered.get(prefix) ?? new Set<string>()).add(match[1]!));
      }
    }
    return (this.#numbered = numbered);
  }
}

/** What a store that is asked name by name should be asked for. Of a list, that is ten items. */
export function namesReadBy(plans: readonly RootPlan[], catalog?: Catalog): string[] {
  const items = (list: ListPlan): GroupPlan[] =>
    list.names
      ? (catalog?.items(list) ?? [])
      : Array.from({ length: Math.max(list.minLength, LOOK_AHEAD) }, (_, index) =>
          list.item(index),
        );
  return [
    ...new Set(plans.flatMap((plan) => variablesOf(plan, items).flatMap(({ names }) => names))),
  ];
}
