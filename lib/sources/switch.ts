import { flatten, isVariable, type GroupPlan, type VariablePlan } from '../plan/plan.js';
import { isAmbient } from './ambient.js';
import type { Resolver } from './resolver.js';

/** Whether the sources give an optional group a value of its own, or its key as `{}` in a file. */
export function isSwitchedOn(group: GroupPlan, resolver: Resolver): boolean {
  const { layers, catalog } = resolver;
  const all = flatten(group, (list) => catalog.lists.items(list));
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
      if (!isShared(variable)) return resolver.find(variable, offers);
      return offers.some(({ layer, entry }) => layer.shape && entry.text);
    });
  } catch {
    // One is set, and loading the group says what is wrong with it.
    return true;
  }
}
