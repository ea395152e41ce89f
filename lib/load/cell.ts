import type { FieldPlan, VariablePlan } from '../plan/plan.js';
import { readingsOf, type Reading } from '../record/reading.js';
import type { Failure } from '../record/record.js';
import { UNCHECKED } from '../types/rejection.js';
import type { Settler } from '../types/settle.js';
import type { Draft } from './draft.js';

const NONE: readonly never[] = [];

/** One field of one instance, during a load. */
export interface Cell<Plan extends FieldPlan = FieldPlan> {
  readonly plan: Plan;
  readonly draft: Draft;
  /** It is `parsing` while its async parser is at work, and `waiting` for what its `attempt` lacks. */
  state: 'pending' | 'running' | 'parsing' | 'waiting' | 'done' | 'failed';
  value: unknown;
  /** The instances that a group or a list holds. */
  drafts?: Draft[];
  /** Of a map: the variable that lists its names. */
  readonly names?: VariableCell;
  /** What its default or its condition has answered, so that after a wait neither is asked again. */
  answers?: Partial<Record<Question, unknown>>;
  /** The fields that went into those answers. */
  dependsOn?: readonly Cell[];
  /** An answer that does not stand yet, as the function read a field that had no value. */
  attempt?: Attempt;
  /** A failed cell with none is unchecked: the cause is another's. */
  failure?: Failure;
  settler?: Settler;
}

/** The options that may be a function of the config. */
export type Question = 'default' | 'devDefault' | 'required' | 'when';

/** One run of such a function. It saw the values of `had`, and `undefined` for each of `lacks`. */
export interface Attempt {
  readonly question: Question;
  answer?: unknown;
  thrown?: { readonly error: unknown };
  readonly had: Cell[];
  readonly lacks: Cell[];
}

/** The cell of a variable is also its reading, which the config keeps after the load. */
export type VariableCell = Cell<VariablePlan> & Reading;

export function isVariableCell(cell: Cell): cell is VariableCell {
  return cell.plan.kind === 'variable';
}

export function newCell(plan: FieldPlan, draft: Draft, initial: unknown): Cell {
  if (plan.kind === 'variable') return newVariableCell(plan, draft, initial);
  const names = plan.kind === 'list' && plan.names ? newVariableCell(plan.names, draft) : undefined;
  return { plan, draft, state: 'pending', value: undefined, names };
}

export function newVariableCell(plan: VariablePlan, draft: Draft, initial?: unknown): VariableCell {
  return {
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
}

/** Lets the answer of an attempt stand. */
export function accept(cell: Cell, { question, answer, had }: Attempt): void {
  (cell.answers ??= {})[question] = answer;
  cell.dependsOn = cell.dependsOn?.concat(had) ?? had;
}

/** A cell, the fields that its attempt lacks, those that theirs lack, and so on. */
export function withAllItLacks(cell: Cell): Set<Cell> {
  const all = new Set([cell]);
  for (const { attempt } of all) attempt?.lacks.forEach((lacking) => all.add(lacking));
  return all;
}

/** Ends the evaluation of a cell. With no `failure`, it adds no line to the report. */
export function fail(cell: Cell, failure?: Failure): never {
  cell.failure = failure;
  throw UNCHECKED;
}

/** The value of a list, or of a map with these keys, once its items are open. */
export function collectionOf({ names, drafts = [] }: Cell, keys: readonly string[]): object {
  const items = drafts.map(({ instance }) => instance);
  return Object.freeze(names ? Object.fromEntries(keys.map((key, at) => [key, items[at]])) : items);
}

/** The variables that a cell's functions have read. A group that a test has replaced counts whole. */
export function readingsBehind({ dependsOn = NONE }: Cell): Reading[] {
  return dependsOn.flatMap((cell) => {
    if (isVariableCell(cell)) return cell;
    return cell.drafts ? [] : readingsOf(cell.value);
  });
}
