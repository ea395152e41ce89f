import { isDerived, type FieldPlan, type GroupPlan, type ListPlan } from '../plan/plan.js';
import { formatAnything } from '../types/custom.js';
import { assertSynchronous, UNCHECKED } from '../types/rejection.js';
import { fail, type Cell, type VariableCell } from './cell.js';
import { Draft } from './draft.js';

/** How each kind of field gets its value: from the sources, or from what a test gives. */
export interface Supply {
  variable(cell: VariableCell, evaluator: Evaluator): unknown;
  group(cell: Cell<GroupPlan>, evaluator: Evaluator): unknown;
  list(cell: Cell<ListPlan>, evaluator: Evaluator): unknown;
}

/** Evaluates each cell when it is first needed, and notes which cells the user's code reads. */
export class Evaluator {
  /** The async parsers that cells wait for. Sweep again once these have settled. */
  readonly waits: Promise<unknown>[] = [];
  /** The instances that a default or a condition can reach. */
  readonly watched: Draft[] = [];
  /** What the default or the condition that is running has read. */
  #reads: Set<Cell> | undefined;

  constructor(private readonly supply: Supply) {}

  /** Makes an instance, for a root or for the cell that holds it. */
  open(plan: GroupPlan, owner?: Cell): Draft {
    const draft = new Draft(plan, owner, this.#read);
    if (owner) (owner.drafts ??= []).push(draft);
    if (draft.isWatched) this.watched.push(draft);
    return draft;
  }

  /**
   * Evaluates every cell that can go on. Code that meets a waiting field must run again, so derived
   * fields come last, and none starts while a parser is at work.
   */
  sweep({ cells, plan }: Draft): void {
    if (!plan.hasDerived) return cells.forEach(this.#sweep);
    for (const cell of cells) if (!isDerived(cell.plan)) this.#sweep(cell);
    for (const cell of cells) {
      if (isDerived(cell.plan) && this.waits.length === 0) this.#sweep(cell);
    }
  }

  /** Runs a default or a condition on the real instance. It answers only if all it read had a value. */
  ask(
    cell: Cell,
    what: 'its default' | 'its condition',
    code: (config: never) => unknown,
  ): unknown {
    const reads = (this.#reads = new Set());
    const { copies } = cell.draft;
    let answer: unknown;
    let thrown: { error: unknown } | undefined;
    try {
      answer = code(cell.draft.instance as never);
      assertSynchronous(answer);
    } catch (error) {
      thrown = { error };
    }
    this.#reads = undefined;

    cell.dependsOn = [...new Set([...(cell.dependsOn ?? []), ...reads])];
    const lacking = [...reads].filter(({ state }) => state !== 'done');
    cell.blocker =
      lacking.length > 0 && isCopy(cell.draft, reads, copies)
        ? lacking.find((read) => blocksCopy(read, cell, thrown ? undefined : answer))
        : lacking[0];
    if (cell.blocker) {
      const chain = chainFrom(cell.blocker);
      const fields: FieldPlan[] = [cell, ...chain].map(({ plan }) => plan);
      fail(cell, chain.at(-1) === cell ? { kind: 'circle', fields } : undefined);
    }
    return thrown ? fail(cell, { kind: 'threw', path: cell.plan.path, what, ...thrown }) : answer;
  }

  readonly #sweep = (cell: Cell): void => {
    this.#evaluate(cell);
    cell.drafts?.forEach((draft) => this.sweep(draft));
  };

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
    cell.blocker &&= undefined;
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
 * Whether code has copied the config, and so has read its own field for no need of it. A spread is
 * counted. `Object.entries` is not, but nothing else reads every field of a class of some size.
 */
function isCopy({ cells, copies }: Draft, reads: ReadonlySet<Cell>, before: number): boolean {
  return (copies > before || cells.length > 3) && cells.every((cell) => reads.has(cell));
}

/** A copy lacks the fields that need its reader's answer. That counts only if the answer shows it. */
function blocksCopy(lacking: Cell, reader: Cell, answer: unknown): boolean {
  if (lacking === reader) return false;
  const needsAnswer = chainFrom(lacking).at(-1)!.state === 'running';
  return !needsAnswer || /undefined|NaN/.test(formatAnything(answer));
}
