import { declarationsOf, type Declaration } from '../declare/declarations.js';
import type { ConfigClass } from '../declare/options.js';
import { ownValue } from '../objects.js';

/** An instance of a class, and then one of each decorated parent, to see their initializers. */
export type Probes = ReadonlyMap<ConfigClass, object>;

/** What a field holds right after `new`. */
export interface Initial {
  readonly value: unknown;
  /** The parent class that gave it, if the class itself did not. */
  readonly from: ConfigClass | undefined;
  /** A subclass gave the field an initializer, which wins over the parent's `default`. */
  readonly overrides: boolean;
}

export const NO_INITIAL: Initial = { value: undefined, from: undefined, overrides: false };

export function probeLineage(target: ConfigClass): Probes {
  const probes = new Map([[target, new target()]]);
  let parent = Object.getPrototypeOf(target) as ConfigClass;
  for (; declarationsOf(parent).length > 0; parent = Object.getPrototypeOf(parent)) {
    try {
      probes.set(parent, new parent());
    } catch {
      // An abstract parent may need what only its subclass supplies.
    }
  }
  return probes;
}

/**
 * With `useDefineForClassFields`, a field that a subclass declares again loses its parent's
 * initializer, and without it does not. Asking the parents makes the two the same.
 */
export function initialOf(
  { field, owner }: Declaration,
  target: ConfigClass,
  probes: Probes,
): Initial {
  for (const [Class, probe] of probes) {
    const value = ownValue(probe, field);
    if (value === undefined) continue;
    const overrides = ownValue(probes.get(owner) ?? {}, field) === undefined;
    return { value, from: Class === target ? undefined : Class, overrides };
  }
  return NO_INITIAL;
}
