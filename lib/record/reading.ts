import type { GroupPlan, VariablePlan } from '../plan/plan.js';

const LOADED = Symbol.for('nestjs-envconfig.loaded');

/**
 * How a variable fared. `skipped`: its group is off. `unchecked`: it rests on something that
 * failed or that was taken on trust.
 */
export type VariableStatus =
  'ok' | 'unset' | 'missing' | 'invalid' | 'skipped' | 'assumed' | 'unchecked';

/** All that a load found out about one variable. */
export interface Reading {
  readonly variable: VariablePlan;
  status: VariableStatus;
  secret: boolean;
  /** The name that gave the value: its own, an alias or `NAME_FILE`. */
  name: string | undefined;
  source: string | undefined;
  shadowed: readonly string[];
  text: string | undefined;
  value: unknown;
}

/** What a loaded instance remembers, for the outputs that must know what is secret. */
export interface Loaded {
  readonly plan: GroupPlan;
  /** The readings of its own variables, in the order of the plan. */
  readonly readings: readonly Reading[];
}

const NONE: readonly string[] = [];

export function unread(variable: VariablePlan, status: VariableStatus = 'unset'): Reading {
  const { sensitive: secret } = variable;
  return {
    variable,
    status,
    secret,
    name: undefined,
    source: undefined,
    shadowed: NONE,
    text: undefined,
    value: undefined,
  };
}

export function remember(config: object, loaded: Loaded): void {
  Object.defineProperty(config, LOADED, { value: loaded });
}

export function loadedOf(config: unknown): Loaded | undefined {
  return (config as { [LOADED]?: Loaded } | undefined)?.[LOADED];
}

export function expectLoaded(config: unknown): Loaded {
  const loaded = loadedOf(config);
  if (loaded) return loaded;
  throw new TypeError('Expected a config from EnvConfigModule, loadConfig or testConfig.');
}

/** The reading of a field, if the field is a variable. */
export function readingOf({ plan, readings }: Loaded, field: string): Reading | undefined {
  return readings[plan.positions.get(field) ?? readings.length];
}

/** The readings of a loaded config and of the groups in it, in the order of declaration. */
export function readingsOf(config: unknown): Reading[] {
  if (Array.isArray(config)) return config.flatMap(readingsOf);
  const loaded = loadedOf(config);
  if (!loaded) return [];
  return loaded.plan.fields.flatMap(
    ({ field }) => readingOf(loaded, field) ?? readingsOf(Reflect.get(config as object, field)),
  );
}
