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
import { breakCircle } from './circle.js';
import { Draft } from './draft.js';

/** How each kind of field gets its value: from the sources, or from what a test gives. */
export interface Supply {
  variable(cell: VariableCell, evaluator: Evaluator): unknown;
  group(cell: Cell<GroupPlan>, evaluator: Evaluator): unknown;
  list(cell: Cell<ListPlan>, evaluator: Evaluator): unknown;
}

/** Evaluates each cell when it is first needed, and notes which cells the user's code reads. */
export class Evaluator {
  /** The cells that a default or a condition can reach. */
  readonly watched: Cell[] = [];
  /** The async parsers that are at work, and the cells that wait. */
  readonly #parsers: PromiseLike<unknown>[] = [];
  readonly #waiting: Cell[] = [];
  /** What the default or the condition that is running has read. */
  #reads: Set<Cell> | undefined;

  constructor(private readonly supply: Supply) {}

  /** Makes an instance, for a root or for the cell that holds it. */
  open(plan: GroupPlan, owner?: Cell): Draft {
    const draft = new Draft(plan, owner, this.#read);
    if (owner) (owner.drafts ??= []).push(draft);
    if (draft.isWatched) this.watched.push(...draft.cells);
    return draft;
  }

  /** Evaluates every cell of the roots. It yields what it has to wait for. */
  *run(roots: readonly Draft[]): Generator<Promise<unknown>, void> {
    roots.forEach(this.#sweep);
    while (this.#parsers.length > 0) {
      yield Promise.all(this.#parsers.splice(0));
      for (const cell of this.#waiting.splice(0)) {
        if (cell.state === 'waiting') cell.state = 'pending';
      }
      roots.forEach(this.#sweep);
    }
  }

  /** Runs a default or a condition on the real instance. It answers only if all it read had a value. */
  ask(cell: Cell, question: Question, code: (config: never) => unknown): unknown {
    if (cell.answers && question in cell.answers) return cell.answers[question];
    const reads = (this.#reads = new Set());
    let answer: unknown;
    let thrown: Attempt['thrown'];
    try {
      answer = code(cell.draft.instance as never);
      assertSynchronous(answer);
    } catch (error) {
      thrown = { error };
    }
    this.#reads = undefined;

    const had = [...reads].filter(({ state }) => state === 'done');
    const lacks = [...reads].filter(({ state }) => state !== 'done');
    const attempt = { question, answer, thrown, had, lacks };
    if (lacks.length > 0) {
      cell.attempt = attempt;
      throw UNCHECKED;
    }
    accept(cell, attempt);
    const what = question === 'when' || question === 'required' ? 'its condition' : 'its default';
    return thrown ? fail(cell, { kind: 'threw', path: cell.plan.path, what, ...thrown }) : answer;
  }

  /** Code that meets a waiting field must run again. So it comes last, and not while a parser is at work. */
  readonly #sweep = ({ cells, plan }: Draft): void => {
    if (!plan.hasDerived) return cells.forEach(this.#evaluateDeeply);
    for (const cell of cells) if (!isDerived(cell.plan)) this.#evaluateDeeply(cell);
    for (const cell of cells) {
      if (isDerived(cell.plan) && this.#parsers.length === 0) this.#evaluateDeeply(cell);
    }
  };

  readonly #evaluateDeeply = (cell: Cell): void => {
    this.#evaluate(cell);
    cell.drafts?.forEach(this.#sweep);
  };

  /** The accessor of a field. One that has no value reads as `undefined`. */
  readonly #read = (cell: Cell): unknown => {
    const reads = this.#reads;
    this.#reads = undefined;
    this.#evaluate(cell);
    this.#reads = reads?.add(cell);
    return cell.state === 'done' ? cell.value : undefined;
  };

  /** The end of a circle makes a cell pending again. */
  #evaluate(cell: Cell): void {
    while (cell.state === 'pending') {
      cell.state = 'running';
      cell.attempt &&= undefined;
      if (cell.names) this.#evaluate(cell.names);
      try {
        cell.value = this.supply[cell.plan.kind](cell as never, this);
        cell.state = 'done';
      } catch (error) {
        if (error !== UNCHECKED) throw error;
        this.#stop(cell);
      }
    }
  }

  /** Decides what becomes of a cell that has got no value. */
  #stop(cell: Cell): void {
    const parsers = cell.settler?.pending.splice(0) ?? [];
    cell.state = parsers.length > 0 || cell.attempt ? 'waiting' : 'failed';
    if (cell.state === 'failed') return;
    this.#parsers.push(...parsers);
    this.#waiting.push(cell);

    const involved = [...withAllItLacks(cell)];
    const isAtWork = ({ state, attempt }: Cell): boolean =>
      state === 'running' || (state === 'waiting' && !attempt);
    if (involved.some(isAtWork)) return;
    // What was made of a failed field is unchecked. With none, the cells wait only for each other.
    if (involved.some(({ state }) => state === 'failed')) {
      for (const one of involved) if (one.state === 'waiting') one.state = 'failed';
    } else breakCircle(cell.draft.cells.filter((one) => involved.includes(one)));
  }
}
