import type { ConfigClass } from '../declare/options.js';
import { planClass } from '../plan/plan-class.js';
import {
  type FieldPlan,
  type GroupPlan,
  type PlanOptions,
  type VariablePlan,
} from '../plan/plan.js';
import { EnvConfigError } from '../report/error.js';
import { unread, type Reading } from '../record/reading.js';
import { isRejection } from '../types/rejection.js';
import { Draft } from '../load/draft.js';
import { applyDefault, keep } from '../load/load-variable.js';
import { settleNow } from '../load/settle.js';

type Whole = Date | RegExp | URL | Uint8Array | ((...args: never[]) => unknown);

/** Any of a config's fields, to any depth. */
export type Overrides<T> = T extends Whole
  ? T
  : T extends readonly (infer Item)[]
    ? readonly Overrides<Item>[]
    : T extends object
      ? { readonly [Key in keyof T]?: Overrides<T[Key]> }
      : T;

type Given = Readonly<Record<string, unknown>>;

/**
 * A real, frozen and masked instance for a test, from the defaults and `overrides`. It reads no
 * environment and runs no rule, and a field with neither a default nor an override is `undefined`.
 *
 * @example
 * const service = new Orders(testConfig(AppConfig, { database: { port: 1 } }));
 */
export function testConfig<T extends object>(
  target: ConfigClass<T>,
  overrides?: Overrides<T>,
  options: PlanOptions = {},
): T {
  const plan = planClass(target, options);
  if (plan.allDefects.length > 0) throw new EnvConfigError(plan.allDefects);
  return build(plan, overrides as Given | undefined) as T;
}

function build(plan: GroupPlan, given: Given = {}): object {
  const draft = new Draft(plan);
  const isGated = (field: FieldPlan): boolean => field.kind === 'group' && !!field.options.when;
  // A condition is asked once its siblings have their values.
  for (const field of plan.fields.toSorted((a, b) => Number(isGated(a)) - Number(isGated(b)))) {
    draft.set(field.field, valueOf(field, given, draft));
  }
  for (const [name, value] of Object.entries(given)) {
    if (plan.fields.some(({ field }) => field === name)) continue;
    if (!(name in draft.instance)) throw new TypeError(`${plan.path} has no field ${name}.`);
    draft.set(name, value);
  }
  return draft.seal();
}

function valueOf(plan: FieldPlan, given: Given, draft: Draft): unknown {
  const value = given[plan.field];
  if (plan.kind === 'variable') {
    const reading = readGiven(plan, given, draft.initial(plan));
    draft.readings.push(reading);
    return reading.value;
  }
  if (plan.kind === 'list') {
    const items = (value ?? []) as Given[];
    return Object.freeze(items.map((item, index) => build(plan.item(index), item)));
  }
  const { required = true, when } = plan.options;
  const isOn = Object.hasOwn(given, plan.field)
    ? value
    : required && (!when || when(draft.instance));
  return isOn ? build(plan, value as Given | undefined) : undefined;
}

function readGiven(variable: VariablePlan, given: Given, initial: unknown): Reading {
  const reading = unread(variable);
  if (Object.hasOwn(given, variable.field)) {
    return {
      ...reading,
      status: 'ok',
      source: 'testConfig',
      value: keep(variable, given[variable.field]),
    };
  }
  try {
    applyDefault(reading, initial, () => true, settleNow);
  } catch (error) {
    // The default names a file that only a deployment has, or it needs an async parser.
    if (!isRejection(error)) throw error;
  }
  return reading;
}
