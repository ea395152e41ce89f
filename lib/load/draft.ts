import { protect, protectFromSerializer } from '../outputs/protect.js';
import type { GroupPlan } from '../plan/plan.js';
import { remember, type Reading } from '../record/reading.js';
import { withStandIn } from './stand-in.js';

/** The plans that have had an instance, which has left V8 a shape for the next ones to follow. */
const shaped = new WeakSet<GroupPlan>();

/** A config instance while its fields are being filled. */
export class Draft {
  readonly instance: Record<string, unknown>;
  readonly readings: Reading[] = [];
  /** Whether every field, and every field of its groups, has its value. */
  sound = true;
  readonly #isFirst: boolean;
  /** The fields that wait for their siblings, each with the work that fills it. */
  #waiting?: Map<string, () => void>;

  constructor(readonly plan: GroupPlan) {
    this.#isFirst = !shaped.has(plan);
    if (this.#isFirst) {
      shaped.add(plan);
      protect(plan.target);
    }
    this.instance = new plan.target() as Record<string, unknown>;
    remember(this.instance, { plan, readings: this.readings });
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

  /** Puts a field off until `finishAll`, or until a computed default reads it. */
  defer(field: string, fill: () => void): void {
    (this.#waiting ??= new Map()).set(field, fill);
  }

  /** A field of this instance or of a group in it, filled first if it was waiting. */
  read(config: object, field: string): unknown {
    if (config === this.instance) this.#finish(field);
    return Reflect.get(config, field);
  }

  /** Asks a condition, and fills each waiting field that it reads. */
  ask<T>(condition: (config: object) => T): T {
    return withStandIn(this.instance, (config, field) => this.read(config, field), condition);
  }

  /** Fills the fields that wait, in the order in which they were put off. */
  finishAll(): void {
    if (this.#waiting) for (const field of this.#waiting.keys()) this.#finish(field);
  }

  #finish(field: string): void {
    const fill = this.#waiting?.get(field);
    this.#waiting?.delete(field);
    fill?.();
  }

  /** Marks a field that has no value to trust. `onRead` tells of code that depends on it. */
  spoil(field: string, onRead: () => unknown): void {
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
