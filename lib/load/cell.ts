import type { FieldPlan, VariablePlan } from '../plan/plan.js';
import { readingsOf, type Reading } from '../record/reading.js';
import type { Failure } from '../record/record.js';
import { UNCHECKED } from '../types/rejection.js';
import type { Draft } from './draft.js';
import type { Settler } from './settle.js';

const NONE: readonly never[] = [];

/** One field of one instance, during a load. */
export interface Cell<Plan extends FieldPlan = FieldPlan> {
  readonly plan: Plan;
  readonly draft: Draft;
  /** It is `waiting` for its `blocker`, or else for an async parser. */
  state: 'pending' | 'running' | 'waiting' | 'done' | 'failed';
  value: unknown;
  /** The instances that a group or a list holds. */
  drafts?: Draft[];
  /** What its default or its condition has read, in that order. */
  dependsOn?: readonly Cell[];
  /** The first of those that had no value. */
  blocker?: Cell;
  /** A failed cell with none is unchecked: the cause is another's. */
  failure?: Failure;
  /** A group's `when` said no. */
  isUnwanted?: boolean;
  /** What is kept over a wait, so that no code of the user's has to give it twice. */
  fallback?: Fallback;
  settler?: Settler;
}

/** The cell of a variable is also its reading, which the config keeps after the load. */
export type VariableCell = Cell<VariablePlan> & Reading;

export function isVariableCell(cell: Cell): cell is VariableCell {
  return cell.plan.kind === 'variable';
}

export function newCell(plan: FieldPlan, draft: Draft, initial?: unknown): Cell {
  if (plan.kind !== 'variable') return { plan, draft, state: 'pending', value: undefined };
  // Written out, and not spread from `newReading`: a load makes one for each variable.
  const cell: VariableCell = {
    plan,
    draft,
    state: 'pending',
    value: undefined,
    variable: plan,
    initial,
    status: 'unset',
    secret: plan.sensitive,
    holdsSecret: false,
    offers: NONE,
    found: undefined,
    reads: NONE,
    source: undefined,
    text: undefined,
  };
  return cell;
}

/** Ends the evaluation of a cell. */
export function fail(cell: Cell, failure?: Failure): never {
  cell.failure = failure;
  throw UNCHECKED;
}

/** The variables that a cell's code has read. Of a group that a test has replaced, any may have been. */
export function readingsBehind({ dependsOn = NONE }: Cell): Reading[] {
  return dependsOn.flatMap((cell) => {
    if (isVariableCell(cell)) return cell;
    return cell.drafts ? [] : readingsOf(cell.value);
  });
}

/** The default that a variable takes. */
export interface Fallback {
  readonly given: unknown;
  readonly source: 'default' | 'devDefault';
  readonly isComputed: boolean;
}
