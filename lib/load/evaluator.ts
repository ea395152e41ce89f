import { isDerived, type GroupPlan, type ListPlan } from '../plan/plan.js';
import { assertSynchronous, UNCHECKED } from '../types/rejection.js';
import {
  accept,
  fail,
  withAllItLacks,
  type Attempt,
  type Cell,
  type Question,
  type VariableCell,
} from './cell.js';
import { breakCircle, lackMatters } from './circle.js';
import { Draft } from './draft.js';

/** How each kind of field gets its value. A method that has none to give throws `UNCHECKED`. */
export interface Supply {
  variable(cell: VariableCell, evaluator: Evaluator): unknown;
  group(cell: Cell<GroupPlan>, evaluator: Evaluator): unknown;
  list(cell: Cell<ListPlan>, evaluator: Evaluator): unknown;
}

/**
 * Evaluates each cell when it is first needed. If the default of `url` reads `config.port`, the
 * accessor evaluates `port` there and then. Should `port` get no value, the default sees `undefined`,
 * its answer is set aside as an attempt, and `#suspend` decides what becomes of `url`.
 */
export class Evaluator {
  /** The cells that a default or a condition can reach. */
  readonly watched: Cell[] = [];
  /** The async parsers that are at work, and the cells to run again after them. */
  readonly #parsers: PromiseLike<unknown>[] = [];
  readonly #suspended: Cell[] = [];
  /** What the default or the condition that is running has read. */
  #reads: Set<Cell> | undefined;

  constructor(
    private readonly supply: Supply,
    /** Whether a parser may give a promise, which is so in an async load. */
    readonly canWait = false,
  ) {}

  /** Makes an instance, for a root or for the cell that holds it. */
  open(plan: GroupPlan, owner?: Cell): Draft {
    const draft = new Draft(plan, owner, this.#read);
    if (owner) (owner.drafts ??= []).push(draft);
    if (draft.isWatched) this.watched.push(...draft.cells);
    return draft;
  }

  /** Evaluates every cell of the roots. It yields what it has to wait for. */
  *run(roots: readonly Draft[]): Generator<Promise<unknown>, void> {
    roots.forEach(this.#evaluateDraft);
    while (this.#parsers.length > 0) {
      yield Promise.all(this.#parsers.splice(0));
      for (const cell of this.#suspended.splice(0)) {
        if (cell.state === 'parsing' || cell.state === 'waiting') cell.state = 'pending';
      }
      roots.forEach(this.#evaluateDraft);
    }
  }

  /** Runs a default or a condition on the real instance. It answers only if all it read had a value. */
  ask(cell: Cell, question: Question, code: (config: never) => unknown): unknown {
    if (cell.answers && question in cell.answers) return cell.answers[question];
    const attempt: Attempt = { question, had: [], lacks: [] };
    const reads = (this.#reads = new Set());
    try {
      attempt.answer = code(cell.draft.instance as never);
      assertSynchronous(attempt.answer);
    } catch (error) {
      attempt.thrown = { error };
    }
    this.#reads = undefined;
    for (const read of reads) (read.state === 'done' ? attempt.had : attempt.lacks).push(read);

    if (lackMatters(attempt, cell)) {
      cell.attempt = attempt;
      throw UNCHECKED;
    }
    accept(cell, attempt);
    if (!attempt.thrown) return attempt.answer;
    const what = question === 'when' || question === 'required' ? 'its condition' : 'its default';
    return fail(cell, { kind: 'threw', path: cell.plan.path, what, ...attempt.thrown });
  }

  /** Defaults and conditions come last, once no parser is at work, so that few have to run twice. */
  readonly #evaluateDraft = ({ cells, plan }: Draft): void => {
    if (!plan.hasDerived) return cells.forEach(this.#evaluateDeeply);
    for (const cell of cells) if (!isDerived(cell.plan)) this.#evaluateDeeply(cell);
    for (const cell of cells) {
      if (isDerived(cell.plan) && this.#parsers.length === 0) this.#evaluateDeeply(cell);
    }
  };

  readonly #evaluateDeeply = (cell: Cell): void => {
    this.#evaluate(cell);
    cell.drafts?.forEach(this.#evaluateDraft);
  };

  /** The accessor of a field. What is read to evaluate it does not count as read by its reader. */
  readonly #read = (cell: Cell): unknown => {
    const reads = this.#reads;
    this.#reads = undefined;
    this.#evaluate(cell);
    this.#reads = reads?.add(cell);
    return cell.state === 'done' ? cell.value : undefined;
  };

  #evaluate(cell: Cell): void {
    // A loop, as `breakCircle` makes the cells of a circle pending again.
    while (cell.state === 'pending') {
      cell.state = 'running';
      cell.attempt &&= undefined;
      if (cell.names) this.#evaluate(cell.names);
      try {
        cell.value = this.supply[cell.plan.kind](cell as never, this);
        cell.state = 'done';
      } catch (error) {
        if (error !== UNCHECKED) throw error;
        if (cell.attempt || cell.settler?.inFlight.length) this.#suspend(cell);
        else cell.state = 'failed';
      }
    }
  }

  /** A cell waits for its parser, or for the fields that it lacks while they may still get a value. */
  #suspend(cell: Cell): void {
    cell.state = cell.attempt ? 'waiting' : 'parsing';
    this.#suspended.push(cell);
    this.#parsers.push(...(cell.settler?.inFlight.splice(0) ?? []));

    const involved = [...withAllItLacks(cell)];
    if (involved.some(({ state }) => state === 'running' || state === 'parsing')) return;
    if (involved.some(({ state }) => state === 'failed')) {
      // Those that wait for the failed field are unchecked: it has the only line in the report.
      for (const one of involved) if (one.state === 'waiting') one.state = 'failed';
    } else {
      // They wait only for each other.
      breakCircle(cell.draft.cells.filter((one) => involved.includes(one)));
    }
  }
}
