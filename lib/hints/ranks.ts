import { variablesOf, type VariablePlan } from '../plan/plan.js';
import type { LoadRecord } from '../record/record.js';
import type { Catalog } from '../sources/catalog.js';
import { absentItemOf } from './failures.js';

/** The variables that a value could still have been given to, and how strong its source would have to be. */
export class Ranks {
  #byName?: Map<string, { variable: VariablePlan; rank: number }>;
  /** The variables of the first item that each list lacks. No class declares them yet. */
  readonly absent: readonly VariablePlan[];

  constructor(
    private readonly record: LoadRecord,
    catalog: Catalog,
  ) {
    this.absent = record.lists.flatMap((list) => absentItemOf(list, catalog));
  }

  /** Whether any variable would take a value from the layer of this rank. */
  isOpen(rank: number): boolean {
    const { readings } = this.record;
    return (
      this.absent.length > 0 || readings.some(({ found }) => !found || found.offer.rank > rank)
    );
  }

  /** The variable that would take a value, had the layer of this rank set it under this name. */
  taker(name: string, rank: number): VariablePlan | undefined {
    const known = (this.#byName ??= this.#index()).get(name);
    return known && known.rank > rank ? known.variable : undefined;
  }

  #index(): Map<string, { variable: VariablePlan; rank: number }> {
    const { readings, off } = this.record;
    const index = new Map<string, { variable: VariablePlan; rank: number }>();
    const add = (variable: VariablePlan, rank = Infinity): void => {
      for (const name of namesOf(variable)) index.set(name, { variable, rank });
    };
    for (const variable of this.absent) add(variable);
    // An optional group would switch on. One whose `when` said no would not.
    for (const { plan, because } of off) if (!because) variablesOf(plan).forEach((one) => add(one));
    for (const { variable, status, found } of readings) {
      if (found || ['ok', 'unset', 'missing'].includes(status)) add(variable, found?.offer.rank);
    }
    return index;
  }
}

/** The names that one may be aiming for. An alias is not among them. */
export function namesOf({ key, fileNames }: VariablePlan): string[] {
  return fileNames[0] ? [key, fileNames[0]] : [key];
}
