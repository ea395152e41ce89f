import type { ConfigClass } from '../declare/options.js';
import { applyDefault, compute, defaultOf, keep, type Default } from '../load/defaults.js';
import { Draft } from '../load/draft.js';
import { settleNow } from '../load/settle.js';
import { isInstance, isPlainObject, ownValue } from '../objects.js';
import { planClass } from '../plan/plan-class.js';
import type { GroupPlan, PlanOptions, VariablePlan } from '../plan/plan.js';
import { unread, type Reading } from '../record/reading.js';
import { EnvConfigError } from '../report/error.js';
import { isRejection } from '../types/rejection.js';
import { unwrap, type Secret } from '../types/secret.js';

type Whole = Date | RegExp | URL | Uint8Array | ((...args: never[]) => unknown);

/** Any of a config's fields, to any depth. */
export type Overrides<T> = T extends Whole
  ? T
  : T extends Secret<infer Inner>
    ? T | Overrides<Inner>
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
  for (const field of plan.fields) {
    const value = given[field.field];
    if (field.kind === 'variable') addVariable(field, given, draft);
    else if (field.kind === 'list') {
      const items = ((value ?? []) as Given[]).map((item, index) => build(field.item(index), item));
      draft.set(field.field, Object.freeze(items));
    } else addGroup(field, given, draft);
  }
  for (const [name, value] of Object.entries(given)) {
    if (plan.fields.some(({ field }) => field === name)) continue;
    if (!(name in draft.instance)) throw new TypeError(`${plan.path} has no field ${name}.`);
    draft.set(name, value);
  }
  draft.finishAll();
  return draft.seal();
}

function addGroup(plan: GroupPlan, given: Given, draft: Draft): void {
  const { field, options } = plan;
  const { required = true, when } = options;
  const add = (isOn: unknown): void =>
    draft.set(field, isOn ? build(plan, given[field] as Given | undefined) : undefined);
  if (Object.hasOwn(given, field)) add(given[field]);
  else if (!required || !when) add(required);
  else {
    add(false);
    draft.defer(field, () => add(draft.ask(when)));
  }
}

function addVariable(variable: VariablePlan, given: Given, draft: Draft): void {
  const { field, type, options } = variable;
  const reading = unread(variable);
  const fallback = defaultOf(variable, draft.instance, options.devDefault !== undefined);
  const isGiven = Object.hasOwn(given, field);
  const fill = (): void => {
    if (!isGiven || type.open) takeDefault(reading, fallback, draft);
    if (isGiven) {
      const value = type.item ? given[field] : merged(unwrap(reading.value), given[field]);
      Object.assign(reading, {
        status: 'ok',
        source: 'testConfig',
        text: undefined,
        value: keep(variable, value),
      });
    }
    draft.set(field, reading.value);
  };
  draft.readings.push(reading);
  if (!fallback.isPending) return fill();
  draft.set(field, undefined);
  draft.defer(field, fill);
}

function takeDefault(reading: Reading, fallback: Default, draft: Draft): void {
  const { key, separator, options } = reading.variable;
  let answer = fallback;
  try {
    if (fallback.isPending) answer = compute(fallback, draft);
    applyDefault(reading, answer, () => ({
      key,
      separator,
      verbatim: options.verbatim,
      settle: settleNow,
    }));
  } catch (error) {
    // It needs a file that only a deployment has, an async parser, or a field that was not given.
    if (!isRejection(error) && !answer.isPending) throw error;
  }
}

/** A part of a JSON value over the rest of it. An array is replaced whole. */
function merged(base: unknown, part: unknown): unknown {
  if (!isPlainObject(part) || !(isPlainObject(base) || isInstance(base))) return part;
  const changes = Object.entries(part).map(([key, value]) => [
    key,
    merged(ownValue(base, key), value),
  ]);
  const whole = { ...base, ...Object.fromEntries(changes) } as object;
  return Object.setPrototypeOf(whole, Object.getPrototypeOf(base));
}
