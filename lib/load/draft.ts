import { ownValue } from '../objects.js';
import { protect, protectFromSerializer } from '../outputs/protect.js';
import type { FieldPlan, GroupPlan } from '../plan/plan.js';
import { remember } from '../record/reading.js';
import { isVariableCell, newCell, type Cell, type VariableCell } from './cell.js';

/** What a field that has failed holds, for code that must run on all the same. */
export type Placeholder = (field: FieldPlan) => unknown;

/** The plans that have had an instance, which has left V8 a shape for the next ones to follow. */
const shaped = new WeakSet<GroupPlan>();

/** The real instance of a class, and a cell for each of its fields, until it is sealed. */
export class Draft {
  readonly instance: Record<string, unknown>;
  readonly cells: readonly Cell[];
  readonly readings: readonly VariableCell[];
  /** A default or a condition can reach it, so its fields are accessors for now. */
  readonly isWatched: boolean;

  constructor(
    readonly plan: GroupPlan,
    readonly owner: Cell | undefined,
    read: (cell: Cell) => unknown,
  ) {
    if (!shaped.has(plan)) protect(plan.target);
    const instance = (this.instance = new plan.target() as Record<string, unknown>);
    this.cells = plan.fields.map((field) => newCell(field, this, ownValue(instance, field.field)));
    const readings = (this.readings = this.cells.filter(isVariableCell));
    for (const { names } of this.cells) if (names) readings.push(names);
    remember(instance, { plan, readings });

    this.isWatched = plan.hasDerived || owner?.draft.isWatched === true;
    if (!this.isWatched) return;
    for (const cell of this.cells) {
      const accessor = { get: () => read(cell), enumerable: true, configurable: true };
      Object.defineProperty(instance, cell.plan.field, accessor);
    }
  }

  /** Makes each field a plain property, and freezes the instance. */
  seal(placeholder?: Placeholder): void {
    const { instance } = this;
    const isShaped = shaped.has(this.plan);
    this.cells.forEach(({ plan, state, value }) => {
      const { field } = plan;
      const held = state === 'done' ? value : placeholder?.(plan);
      // Assigning is faster, but to add that way would turn a first, large instance into a slow dictionary.
      if (!this.isWatched && (isShaped || Object.hasOwn(instance, field))) instance[field] = held;
      else {
        Object.defineProperty(instance, field, {
          value: held,
          enumerable: true,
          writable: true,
          configurable: true,
        });
      }
    });
    // The accessors left it a slow dictionary in V8. Using it once as a prototype makes it fast again.
    if (this.isWatched) void (Object.create(instance) as { absent?: never }).absent;
    if (!isShaped) shaped.add(this.plan);
    protectFromSerializer(this);
    Object.freeze(instance);
  }
}
