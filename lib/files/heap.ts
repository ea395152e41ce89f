// V8 aborts a process whose heap is full, with no word on the cause. A large file is stopped before that.
import { Refusal, type Problem } from './tree.js';

const MIB = 1024 * 1024;
/** About what one token or node takes. It only sets how often the heap is looked at. */
const STEP_BYTES = 256;

export const NO_ROOM: Problem = {
  message: "the file is too large for Node's heap",
  hint: 'Raise --max-old-space-size, or make the file smaller. JSON takes far less room than YAML.',
};

/** Follows the reading of one file. A small one is never refused, and never loads `node:v8`. */
export class HeapWatch {
  #reserved = 0;
  #bytes = 0;
  #young = 0;
  #nextCheck = 8 * MIB;

  /** Notes a step, and what it will need later in the load. Tells whether the heap was checked. */
  step(laterBytes = 0): boolean {
    this.#reserved += laterBytes;
    this.#bytes += STEP_BYTES + laterBytes;
    if (this.#bytes < this.#nextCheck) return false;
    this.#nextCheck = this.#bytes + MIB / 4;
    this.check();
    return true;
  }

  check(): void {
    const v8 = process.getBuiltinModule('node:v8');
    const { heap_size_limit: limit, used_heap_size: used } = v8.getHeapStatistics();
    // The limit includes the room for new objects: 1.5 times this space when it is at its largest.
    const space = v8.getHeapSpaceStatistics().find(({ space_name }) => space_name === 'new_space');
    this.#young = Math.max(this.#young, 1.5 * (space?.space_size ?? 0));
    if (used + this.#reserved > 0.9 * (limit - this.#young)) throw new Refusal(NO_ROOM);
  }
}
