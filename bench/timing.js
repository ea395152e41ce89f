import { setTimeout } from 'node:timers/promises';
import { median } from './workload.js';

function heap() {
  globalThis.gc();
  globalThis.gc();
  return process.memoryUsage().heapUsed / 1024;
}

/** The time that work takes once, and the heap that it leaves. */
export async function costOf(work) {
  // The garbage of the imports so far is no contender's, so it is collected and swept beforehand.
  const before = heap();
  await setTimeout(50);
  const start = performance.now();
  const result = await work();
  const ms = performance.now() - start;
  return { result, cost: { ms, kib: heap() - before } };
}

/** The median time of one call, in microseconds, over batches that follow a warm-up. */
export function timeOf(work, calls) {
  const batches = Array.from({ length: 12 }, () => {
    const start = performance.now();
    for (let call = 0; call < calls; call++) work();
    return ((performance.now() - start) * 1000) / calls;
  });
  return median(batches.slice(3));
}
