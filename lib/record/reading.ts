import type { GroupPlan, VariablePlan } from '../plan/plan.js';
import type { Found } from '../sources/found.js';
import type { Offer } from '../sources/precedence.js';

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
  /** What its initializer gave. */
  readonly initial: unknown;
  status: VariableStatus;
  secret: boolean;
  /** It is a secret by what went into it, and not just by its field or by where it was kept. */
  holdsSecret: boolean;
  /** The places that set it, the strongest first, and the one that won. */
  offers: readonly Offer[];
  found: Found | undefined;
  /** The variables that its computed default read. */
  reads: readonly Reading[];
  source: string | undefined;
  text: string | undefined;
  value: unknown;
  /** What its checks gave to `warn`. */
  remarks?: string[];
}

/** What a loaded instance remembers, for the outputs that must know what is secret. */
export interface Loaded {
  readonly plan: GroupPlan;
  /** The readings of its own variables, in the order of the plan, and then those of its maps' names. */
  readonly readings: readonly Reading[];
}

/** Notes that a secret went into a value. */
export function taint(reading: Reading): void {
  reading.secret = reading.holdsSecret = true;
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

/** The reading of a field, if the config is a loaded one and the field is a variable. */
export function readingOf(config: object, field: string): Reading | undefined {
  const loaded = loadedOf(config);
  // In a default, as in `JSON.stringify(config.db)`, this evaluates the field and notes the read.
  Reflect.get(config, field);
  return loaded?.readings[loaded.plan.positions.get(field) ?? -1];
}

/** The readings of a loaded config and of the groups in it, in the order of declaration. */
export function readingsOf(config: unknown): Reading[] {
  if (Array.isArray(config)) return config.flatMap(readingsOf);
  const { plan, readings = [] } = loadedOf(config) ?? {};
  return (plan?.fields ?? []).flatMap((field) => {
    if (field.kind === 'variable') return readingOf(config!, field.field)!;
    const value: unknown = Reflect.get(config!, field.field);
    if (field.kind === 'group' || !field.names) return readingsOf(value);
    const names = readings.find(({ variable }) => variable === field.names)!;
    return [names, ...readingsOf(Object.values(value ?? {}))];
  });
}
