import type { ConfigClass } from '../declare/options.js';
import { circleIssue } from '../hints/failures.js';
import { collectionOf, type Cell, type VariableCell } from '../load/cell.js';
import { keep, takeDefault } from '../load/defaults.js';
import type { Draft } from '../load/draft.js';
import { Evaluator, type Supply } from '../load/evaluator.js';
import { isInstance, isPlainObject, ownValue } from '../objects.js';
import { planClass } from '../plan/plan-class.js';
import type { GroupPlan, ListPlan, PlanOptions } from '../plan/plan.js';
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
  const defects = [...plan.allDefects, ...plan.allDevDefects];
  if (defects.length > 0) throw new EnvConfigError(defects);
  const supply = new FromOverrides();
  const evaluator = new Evaluator(supply);
  const root = supply.open(evaluator, plan, overrides as Given | undefined);
  evaluator.run([root]).next();
  seal(root);
  return root.instance as T;
}

class FromOverrides implements Supply {
  readonly #given = new Map<Draft, Given>();

  open(evaluator: Evaluator, plan: GroupPlan, given: Given = {}, owner?: Cell): Draft {
    const draft = evaluator.open(plan, owner);
    this.#given.set(draft, given);
    for (const [name, value] of Object.entries(given)) {
      if (plan.fields.some(({ field }) => field === name)) continue;
      if (!(name in draft.instance)) throw new TypeError(`${plan.path} has no field ${name}.`);
      Object.defineProperty(draft.instance, name, { value, enumerable: true });
    }
    return draft;
  }

  variable(cell: VariableCell, evaluator: Evaluator): unknown {
    const { field, type } = cell.plan;
    const given = this.#given.get(cell.draft)!;
    // The variable of a map's names shares the map's field.
    if (!cell.draft.plan.positions.has(field)) return given[field] && Object.keys(given[field]);
    const isGiven = Object.hasOwn(given, field);
    // A part of a JSON value needs the rest of it.
    if (!isGiven || (type.open && isPlainObject(given[field]))) {
      try {
        takeDefault(cell, true, evaluator);
      } catch (error) {
        // It needs a file that only a deployment has, an async parser, or a field that was not given.
        if (!isRejection(error) && cell.failure?.kind !== 'threw') throw error;
        cell.failure = undefined;
      }
    }
    if (isGiven) {
      const value = type.item ? given[field] : merged(unwrap(cell.value), given[field]);
      Object.assign(cell, { source: 'testConfig', text: undefined, value: keep(type, value) });
    }
    if (cell.value !== undefined) cell.status = 'ok';
    return cell.value;
  }

  group(cell: Cell<GroupPlan>, evaluator: Evaluator): unknown {
    const { field, options } = cell.plan;
    const { required = true, when } = options;
    const given = this.#given.get(cell.draft)!;
    const isOn = Object.hasOwn(given, field)
      ? given[field]
      : required && (!when || evaluator.ask(cell, 'when', when));
    return isOn ? this.open(evaluator, cell.plan, given[field] as Given, cell).instance : undefined;
  }

  list(cell: Cell<ListPlan>, evaluator: Evaluator): unknown {
    const { plan, draft } = cell;
    const items = (this.#given.get(draft)![plan.field] ?? {}) as Record<string, Given | undefined>;
    const keys = Object.keys(items).filter((key) => items[key] || !plan.names);
    for (const key of keys) this.open(evaluator, plan.item(key), items[key], cell);
    return collectionOf(cell, keys);
  }
}

function seal(draft: Draft): void {
  for (const { failure, drafts } of draft.cells) {
    if (failure?.kind === 'circle') throw new EnvConfigError([circleIssue(failure.fields)]);
    if (failure?.kind === 'threw') throw failure.error;
    drafts?.forEach(seal);
  }
  draft.seal();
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
