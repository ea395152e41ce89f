import type { FieldPlan, VariablePlan } from '../plan/plan.js';
import type { Reading } from '../record/reading.js';
import type { Failure } from '../record/record.js';
import { UNCHECKED } from '../types/rejection.js';
import type { Draft } from './draft.js';
import type { Settler } from './settle.js';

const NONE: readonly never[] = [];

/** One field of one instance, during a load. */
export interface Cell<Plan extends FieldPlan = FieldPlan> {
  readonly plan: Plan;
  readonly draft: Draft;
  readonly reading: Plan extends VariablePlan ? Reading : undefined;
  /** It is `waiting` for its `blocker`, or else for an async parser. */
  state: 'pending' | 'running' | 'waiting' | 'done' | 'failed';
  value: unknown;
  /** The instances that a group or a list holds. */
  drafts: readonly Draft[];
  /** What its default or its condition has read, in that order. */
  reads: readonly Cell[];
  /** The first of those that had no value. */
  blocker?: Cell;
  /** A failed cell with none is unchecked: the cause is another's. */
  failure?: Failure;
  /** A group's `when` said no. */
  isUnwanted?: boolean;
  /** What is kept over a wait, so that no code of the user's has to give it twice. */
  fallback: Fallback | undefined;
  settler?: Settler;
}

export function newCell(plan: FieldPlan, draft: Draft, reading?: Reading): Cell {
  return {
    plan,
    draft,
    reading,
    state: 'pending',
    value: undefined,
    drafts: NONE,
    reads: NONE,
    fallback: undefined,
  };
}

/** Ends the evaluation of a cell. */
export function fail(cell: Cell, failure?: Failure): never {
  cell.failure = failure;
  throw UNCHECKED;
}

/** The default that a variable takes. */
export interface Fallback {
  readonly given: unknown;
  readonly source: 'default' | 'devDefault';
  readonly isComputed: boolean;
}
