import type { VariablePlan } from '../plan/plan.js';
import { MAX_NAME_LENGTH, type Catalog } from '../sources/catalog.js';
import { NearMisses } from './near-miss.js';
import { namesOf } from './ranks.js';
import { isTypo } from './spelling.js';

/** An environment has far fewer names than this. A file with more is not worth remembering. */
const MAX_REMEMBERED = 4096;

/** The declared names are the same from load to load, unless a list adds to them. */
const known = new WeakMap<Catalog['byName'], Typos>();

/** Finds the declared names that a stray one may be a typo of, and remembers them for the next load. */
export class Typos {
  readonly #found = new Map<string, readonly string[]>();
  readonly #names: NearMisses;

  static of({ byName }: Catalog, extra: readonly VariablePlan[]): Typos {
    const typos = known.get(byName) ?? new Typos([...byName.values(), ...extra]);
    if (extra.length === 0) known.set(byName, typos);
    return typos;
  }

  private constructor(variables: readonly VariablePlan[]) {
    const names: string[] = [];
    variables.forEach((variable) => names.push(...namesOf(variable)));
    this.#names = new NearMisses(names);
  }

  /** The closest come first. */
  meantBy(stray: string): readonly string[] {
    let all = this.#found.get(stray);
    if (!all) {
      const near = stray.length > MAX_NAME_LENGTH ? [] : this.#names.findAll(stray);
      all = near.filter((name) => isTypo(stray, name));
      if (this.#found.size < MAX_REMEMBERED) this.#found.set(stray, all);
    }
    return all;
  }
}
