import { getOrMake } from '../objects.js';
import { asName } from '../plan/names.js';
import { tryParse } from '../plan/plan-variable.js';
import { variablesOf, type GroupPlan, type ListPlan, type VariablePlan } from '../plan/plan.js';
import { nameSetBy } from './precedence.js';
import type { Resolver } from './resolver.js';

/** How far past the last item a source that cannot list its names is searched for one more. */
export const LOOK_AHEAD = 10;
/** No list has this item, so a source that has it answers for any name. */
const ABSURD_INDEX = 999_999_999;
/** How much of a name is searched, for an item's number or for a near miss. */
export const MAX_NAME_LENGTH = 256;

export type ListFault = 'endless' | 'gap' | 'clash' | 'short';

/** Which items the sources give each list, and which members each map. */
export class ListItems {
  readonly #indices = new Map<ListPlan, string[]>();
  #numbered?: Map<string, Set<string>>;

  constructor(private readonly resolver: Resolver) {}

  /** A map's variable may list `CORP_SSO` for the member `corp-sso` of a file. That is one item. */
  items(list: ListPlan): GroupPlan[] {
    const inFiles = new Map(list.names && this.inFiles(list).map((name) => [asName(name), name]));
    return this.indices(list).map((index) => list.item(inFiles.get(asName(index)) ?? index));
  }

  /** The names of a map's members, or the numbers of a list's items, in order. */
  indices(list: ListPlan): string[] {
    const { names } = list;
    return getOrMake(this.#indices, list, () =>
      names ? this.#namesOf(list, names) : this.#numbersOf(list),
    );
  }

  /** The indices that the configuration files have, the weakest file's first. */
  inFiles(list: ListPlan): string[] {
    const all = this.resolver.layers
      .toReversed()
      .flatMap(({ shape }) => shape?.indices.get(list) ?? []);
    return [...new Set(all)];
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
      for (const { key } of ownVariables(map.item(name))) {
        const reader = readers.get(key) ?? name;
        if (reader !== name) return { key, names: [reader, name] };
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

  /** The variables of the first item that a list lacks. A map has no such item. */
  absent(list: ListPlan): VariablePlan[] {
    return list.names ? [] : ownVariables(list.item(this.firstAbsent(list)));
  }

  #namesOf(map: ListPlan, variable: VariablePlan): string[] {
    const found = this.resolver.tryFind(variable);
    return found
      ? [...new Set(tryParse(variable, found.text) as string[] | undefined)]
      : this.inFiles(map);
  }

  /** The numbers stay text, as a name may have one that is too long for a `number`. */
  #numbersOf(list: ListPlan): string[] {
    const named = [...(this.#numberedNames().get(list.prefix) ?? [])];
    const found = new Set([
      ...named.filter((index) => this.#isSet(list.item(index))),
      ...this.inFiles(list),
    ]);
    if (this.resolver.layers.some((layer) => layer.unlisted) && !this.#isEndless(list)) {
      for (let index = 0, end = LOOK_AHEAD; index < end; index++) {
        if (!this.#isSet(list.item(index))) continue;
        found.add(String(index));
        end = index + 1 + LOOK_AHEAD;
      }
    }
    return [...found].sort((a, b) => a.length - b.length || (a < b ? -1 : 1));
  }

  /** Whether an `env` function has every item of a list. */
  #isEndless(list: ListPlan): boolean {
    const unlisted = this.resolver.layers.find((layer) => layer.unlisted);
    if (!unlisted) return false;
    const variables = ownVariables(list.item(ABSURD_INDEX), (inner) => [inner.item(0)]);
    return variables.some(({ key }) => unlisted.get(key)?.text);
  }

  #isSet(item: GroupPlan): boolean {
    const { resolver } = this;
    return ownVariables(item, (list) => this.items(list)).some(
      (variable) =>
        resolver.options.assumed.includes(variable.key) ||
        resolver.offers(variable).some((one) => one.entry.text && nameSetBy(one) === variable.key),
    );
  }

  /** The numbers in the sources' names, by what stands before them: `DB_2_URL` gives `DB_` a 2. */
  #numberedNames(): Map<string, Set<string>> {
    if (this.#numbered) return this.#numbered;
    const numbered = new Map<string, Set<string>>();
    const { layers, options } = this.resolver;
    for (const name of [...options.assumed, ...layers.flatMap((layer) => [...layer.names()])]) {
      for (const match of name.slice(0, MAX_NAME_LENGTH).matchAll(/(?<!\d)0*(\d+)(?=_)/g)) {
        const prefix = name.slice(0, match.index);
        getOrMake(numbered, prefix, () => new Set()).add(match[1]!);
      }
    }
    return (this.#numbered = numbered);
  }
}

/** The variables with the item's number or name. An absolute name would make every item exist. */
function ownVariables(item: GroupPlan, itemsOf?: (list: ListPlan) => GroupPlan[]): VariablePlan[] {
  return variablesOf(item, itemsOf).filter(({ key }) => key.startsWith(item.prefix));
}
