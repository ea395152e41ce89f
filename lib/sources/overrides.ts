import type { Layer } from './layer.js';
import { recordLayer, type EnvRecord } from './record-layer.js';

/** The token of a root's `Overridden`, which `overrideEnv` replaces. */
export const OVERRIDES = Symbol.for('nestjs-envconfig.overrides');

export interface Overridden {
  readonly variables?: EnvRecord;
}

/** The variables of a test. A name that it has is set by nothing else, even if it gives it no value. */
export function overridesLayer(variables: EnvRecord): Layer {
  const layer = recordLayer('overrideEnv', variables);
  return { ...layer, dedicated: true, decides: (name) => Object.hasOwn(variables, name) };
}
