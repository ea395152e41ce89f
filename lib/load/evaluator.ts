import {
  isDerived,
  type FieldPlan,
  type GroupPlan,
  type ListPlan,
  type VariablePlan,
} from '../plan/plan.js';
import { formatAnything } from '../types/custom.js';
import { assertSynchronous, UNCHECKED } from '../types/rejection.js';
import type { Cell } from './cell.js';
import { Draft } from './draft.js';

/** How each kind of field gets its value: from the sources, or from what a test gives. */
export interface Supply {
  variable(cell: Cell<VariablePlan>, evaluator: Evaluator): unknown;
  group(cell: Cell<GroupPlan>, evaluator: Evaluator): unknown;
  list(cell: Cell<ListPlan>, evaluator: Evaluator): unknown;
}

/** Evaluates each cell when it is first needed, and notes which cells the user's code reads. */
export class Evaluator {
  /** The async parsers that cells wait for. Sweep again once these have settled. */
  readonly waits: Promise<unknown>[] = [];
  /** What the default or the condition that is running has read. */
  #reads: Set<Cell> | undefined;

  constructor(private readonly supply: Supply) {}

  /** Makes an instance, for a root or for the cell that holds it. */
  open(plan: GroupPlan, owner?: Cell): Draft {
    const draft = new Draft(plan, owner, this.#read);
    if (owner) owner.drafts = [...owner.drafts, draft];
    return draft;
  }

  /**
   * Evaluates every cell that can go on. Code that meets a waiting field must run again, so derived
   * fields come last, and none starts while a parser is at work.
   */
  sweep({ cells, plan }: Draft): void {
    for (const cell of cells) if (!isDerived(cell.plan)) this.#sweep(cell);
    if (!plan.hasDerived) return;
    for (const cell of cells)
      if (isDerived(cell.plan) && this.waits.length === 0) this.#sweep(cell);
  }

  /** Runs a default or a condition on the real instance. It answers only if all it read had a value. */
  ask(
    cell: Cell,
    what: 'its default' | 'its condition',
    code: (config: never) => unknown,
  ): unknown {
    const reads = (this.#reads = new Set());
    let answer: unknown;
    let thrown: { error: unknown } | undefined;
    try {
      answer = code(cell.draft.instance as never);
      assertSynchronous(answer);
    } catch (error) {
      thrown = { error };
    }
    this.#reads = undefined;

    cell.reads = [...new Set([...cell.reads, ...reads])];
    cell.blocker = blockerOf(cell, reads, thrown ? undefined : answer);
    if (cell.blocker) {
      const chain = chainFrom(cell.blocker);
      const fields: FieldPlan[] = [cell, ...chain].map(({ plan }) => plan);
      cell.fail(chain.at(-1) === cell ? { kind: 'circle', fields } : undefined);
    }
    return thrown ? cell.fail({ kind: 'threw', path: cell.plan.path, what, ...thrown }) : answer;
  }

  #sweep(cell: Cell): void {
    this.#evaluate(cell);
    for (const draft of cell.drafts) this.sweep(draft);
  }

  /** A field with no value reads as `undefined`. `ask` then throws the reader's answer away. */
  readonly #read = (cell: Cell): unknown => {
    const reads = this.#reads;
    this.#reads = undefined;
    this.#evaluate(cell);
    this.#reads = reads?.add(cell);
    return cell.state === 'done' ? cell.value : undefined;
  };

  #evaluate(cell: Cell): void {
    if (cell.state === 'waiting' && cell.blocker) {
      this.#evaluate(cell.blocker);
      if (cell.blocker.state === 'done') cell.state = 'pending';
      if (cell.blocker.state === 'failed') cell.state = 'failed';
    }
    if (cell.state !== 'pending') return;
    cell.state = 'running';
    cell.blocker = undefined;
    try {
      cell.value = this.supply[cell.plan.kind](cell as never, this);
      cell.state = 'done';
    } catch (error) {
      if (error !== UNCHECKED) throw error;
      this.#stop(cell);
    }
  }

  #stop(cell: Cell): void {
    const { failure, blocker, settler } = cell;
    const parsers = settler?.pending.splice(0) ?? [];
    if (parsers.length > 0) {
      this.waits.push(Promise.all(parsers).then(() => (cell.state = 'pending')));
    }
    const waits = parsers.length > 0 || (!failure && blocker && blocker.state !== 'failed');
    cell.state = waits ? 'waiting' : 'failed';
  }
}

/** A cell, the one that it waits for, and so on. */
function chainFrom(cell: Cell): Cell[] {
  return cell.state === 'waiting' && cell.blocker ? [cell, ...chainFrom(cell.blocker)] : [cell];
}

/**
 * The first field without a value that some code has read. A copy, such as `{ ...config }`, reads
 * every field, and so the ones that need its own answer. Those count only if that shows their lack.
 */
function blockerOf(cell: Cell, reads: ReadonlySet<Cell>, answer: unknown): Cell | undefined {
  const { cells } = cell.draft;
  const lacking = [...reads].filter(({ state }) => state !== 'done');
  if (lacking.length === 0 || cells.length === 1 || !cells.every((field) => reads.has(field))) {
    return lacking[0];
  }
  const showsLack = (): boolean => /undefined|NaN/.test(formatAnything(answer));
  return lacking.find(
    (read) => read !== cell && (chainFrom(read).at(-1)!.state !== 'running' || showsLack()),
  );
}
