import { expectLoaded, taint } from '../record/reading.js';
import type { LoadRecord } from '../record/record.js';
import { protectFromSerializer } from '../outputs/protect.js';
import type { Resolver } from '../sources/resolver.js';
import { isSwitchedOn } from '../sources/switch.js';
import { find } from './from-sources.js';

/**
 * Takes over the record of `selectConfig`, which did not know the classes of `forFeature`. With them
 * known, a value may turn out to be a secret. One that turns out to be another is a failure.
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
  const plain = record.readings.filter(({ secret }) => !secret);
  for (const reading of record.readings.filter(({ status }) => status !== 'skipped')) {
    const given = { ...reading };
    let isSame = false;
    try {
      find(reading, resolver);
      isSame = reading.found?.text === given.found?.text;
    } catch {
      // It has no value at all now.
    }
    if (isSame) continue;
    Object.assign(reading, given);
    record.failures.push({ kind: 'early', field: reading.variable });
  }

  const secrets = new Set(plain.filter(({ secret }) => secret));
  for (const secret of secrets) {
    for (const reader of record.readings.filter(({ reads }) => reads.includes(secret))) {
      taint(reader);
      secrets.add(reader);
    }
  }

  for (const loaded of record.configs.map(expectLoaded)) {
    const { plan } = loaded;
    protectFromSerializer(loaded);
    if (plan.options.required === false && !isSwitchedOn(plan, resolver)) {
      record.failures.push({ kind: 'early', field: plan });
    }
  }
  return record;
}
