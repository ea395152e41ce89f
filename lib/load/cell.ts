import type { FieldPlan, VariablePlan } from '../plan/plan.js';
import type { Reading } from '../record/reading.js';
import type { Failure } from '../record/record.js';
import { UNCHECKED } from '../types/rejection.js';
import type { Draft } from './draft.js';
import type { Settler } from './settle.js';

const NONE: readonly never[] = [];

/** One field of one instance, during a load. */
export class Cell<Plan extends FieldPlan = FieldPlan> {
  /** It is `waiting` for its `blocker`, or else for an async parser. */
  state: 'pending' | 'running' | 'waiting' | 'done' | 'failed' = 'pending';
  value: unknown;
  /** The instances that a group or a list holds. */
  drafts: readonly Draft[] = NONE;
  /** A group's `when`, if it has one, said yes. */
  isWanted = false;
  /** What its default or its condition has read, in that order. */
  reads: readonly Cell[] = NONE;
  /** The first of those that had no value. */
  blocker: Cell | undefined;
  /** A failed cell with none is unchecked: the cause is another's. */
  failure: Failure | undefined;
  /** What is kept over a wait, so that no code of the user's has to give it twice. */
  fallback: Fallback | undefined;
  settler: Settler | undefined;

  constructor(
    readonly plan: Plan,
    readonly draft: Draft,
    readonly reading: Plan extends VariablePlan ? Reading : undefined,
  ) {}

  /** Ends the evaluation of the cell. */
  fail(failure?: Failure): never {
    this.failure = failure;
    throw UNCHECKED;
  }
}

/** The default that a variable takes. */
export interface Fallback {
  readonly given: unknown;
  readonly source: 'default' | 'devDefault';
  readonly isComputed: boolean;
}
