import { protectFromSerializer } from '../outputs/protect.js';
import { expectLoaded, newReading, taint, type Reading } from '../record/reading.js';
import type { LoadRecord } from '../record/record.js';
import type { Resolver } from '../sources/resolver.js';
import { noteFound } from './from-sources.js';

/**
 * Takes over the record of `selectConfig`, whose values stand. `resolver` has the environment as it
 * was then, and knows the classes of `forFeature` too. One of those may declare a name that a value
 * refers to: as a secret, which makes the value one, or with another value, which is a failure.
 */
export function reconcile(early: LoadRecord, resolver: Resolver): LoadRecord {
  const record: LoadRecord = {
    readings: [...early.readings],
    failures: [],
    remarks: [...early.remarks],
    configs: [...early.configs],
    lists: [...early.lists],
    off: [...early.off],
  };
  const newSecrets = new Set<Reading>();
  for (const reading of early.readings) {
    const { variable, found, secret } = reading;
    if (!found) continue;
    const again = { ...newReading(variable), offers: resolver.offers(variable) };
    noteFound(again, resolver.tryFind(variable), resolver);
    if (again.found?.text !== found.text) record.failures.push({ kind: 'early', variable });
    else if (again.holdsSecret && !secret) newSecrets.add(reading);
  }
  for (const secret of newSecrets) {
    taint(secret);
    for (const reader of early.readings) if (reader.reads.includes(secret)) newSecrets.add(reader);
  }
  if (newSecrets.size > 0) early.configs.map(expectLoaded).forEach(protectFromSerializer);
  return record;
}
