import type { GroupPlan, VariablePlan } from '../plan/plan.js';
import { protect, protectFromSerializer } from '../outputs/protect.js';
import { remember, type Reading } from '../record/reading.js';

/** The plans that have had an instance, which has left V8 a shape for the next ones to follow. */
const shaped = new WeakSet<GroupPlan>();

/** A config instance while its fields are being filled. */
export class Draft {
  readonly instance: Record<string, unknown>;
  readonly readings: Reading[] = [];
  /** Whether every field, and every field of its groups, has its value. */
  sound = true;
  readonly #isFirst: boolean;

  constructor(readonly plan: GroupPlan) {
    this.#isFirst = !shaped.has(plan);
    shaped.add(plan);
    protect(plan.target);
    this.instance = new plan.target() as Record<string, unknown>;
    remember(this.instance, { plan, readings: this.readings });
  }

  /** What a variable's initializer gave this instance, if that is its default. */
  initial({ field, initialized }: VariablePlan): unknown {
    return initialized ? this.instance[field] : undefined;
  }

  /** Assigning is faster, but it would turn a first, large instance into a slow dictionary. */
  set(field: string, value: unknown): void {
    if (!this.#isFirst) this.instance[field] = value;
    else {
      Object.defineProperty(this.instance, field, {
        value,
        enumerable: true,
        writable: true,
        configurable: true,
      });
    }
  }

  /** Marks a field that has no value to trust. `onRead` tells of a condition that depends on it. */
  spoil(field: string, onRead: () => undefined): void {
    this.sound = false;
    Object.defineProperty(this.instance, field, { get: onRead, configurable: true });
  }

  isSpoiled(field: string): boolean {
    return Object.getOwnPropertyDescriptor(this.instance, field)?.get !== undefined;
  }

  seal(): object {
    protectFromSerializer(this);
    return Object.freeze(this.instance);
  }
}
