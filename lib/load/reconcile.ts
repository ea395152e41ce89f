import { protectFromSerializer } from '../outputs/protect.js';
import { expectLoaded, taint, type Reading } from '../record/reading.js';
import type { Failure, LoadRecord } from '../record/record.js';
import type { Resolver } from '../sources/resolver.js';
import { noteFound } from './from-sources.js';

/**
 * The values of `selectConfig` stand, and nothing is parsed or computed again. Only references can turn
 * out otherwise, as `resolver` has the environment as it was then, but also knows the classes of
 * `forFeature`. Say `URL=https://${TOKEN}@host`, and a feature declares `TOKEN`. As a secret, it makes
 * `URL` one. With another value, as by an alias, `URL` fails.
 */
export function reconcile(selected: LoadRecord, resolver: Resolver): Failure[] {
  const failures: Failure[] = [];
  const newSecrets = new Set<Reading>();
  for (const reading of selected.readings) {
    const { variable, found, secret } = reading;
    if (!found) continue;
    const now = resolver.tryFind(variable);
    if (now?.text !== found.text) failures.push({ kind: 'changedByFeature', variable });
    else if (!secret) {
      const again = { ...reading, offers: resolver.offers(variable) };
      noteFound(again, now, resolver);
      if (again.holdsSecret) newSecrets.add(reading);
    }
  }
  // A default that has read a new secret is one too, and the loop then comes to it in turn.
  for (const secret of newSecrets) {
    taint(secret);
    for (const one of selected.readings) if (one.reads.includes(secret)) newSecrets.add(one);
  }
  if (newSecrets.size > 0) selected.configs.map(expectLoaded).forEach(protectFromSerializer);
  return failures;
}
