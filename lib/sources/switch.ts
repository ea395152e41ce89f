import { flatten, isVariable, type GroupPlan, type VariablePlan } from '../plan/plan.js';
import { isAmbient } from './ambient.js';
import type { Catalog } from './catalog.js';
import type { Layer } from './layer.js';
import type { Resolver } from './resolver.js';

interface Lookup {
  readonly layers: readonly Layer[];
  readonly catalog: Catalog;
  readonly resolver: Resolver;
}

/** Whether the sources give an optional group a value of its own, or its key as `{}` in a file. */
export function isSwitchedOn(group: GroupPlan, { layers, catalog, resolver }: Lookup): boolean {
  const all = flatten(group, (list) => catalog.items(list));
  if (layers.some(({ shape }) => shape && all.some((plan) => shape.bare.has(plan as GroupPlan)))) {
    return true;
  }
  const variables = all.filter(isVariable);
  // A group of nothing but absolute names has no other switch.
  const hasOwnNames = variables.some(({ options }) => !options.absolute);
  const isShared = ({ key, options }: VariablePlan): boolean =>
    hasOwnNames &&
    options.absolute === true &&
    !(group.prefix && key.startsWith(group.prefix)) &&
    (isAmbient(key) || catalog.isReadOutside(group, key));
  try {
    return variables.some((variable) => {
      const offers = resolver.offers(variable);
      const own = isShared(variable) ? offers.filter(({ layer }) => layer.shape) : offers;
      return own.length > 0 || !isShared(variable) ? resolver.find(variable, own) : false;
    });
  } catch {
    // One is set, and loading the group says what is wrong with it.
    return true;
  }
}
