// What there is to say of the value that a variable got, and of those that it did not get.
import type { Reading } from '../record/reading.js';
import { isNearCertain, type Warning } from '../report/warning.js';
import type { Resolver } from '../sources/resolver.js';
import { foreignCopy, passedOver, rivalKey, shellWins } from './overruled.js';
import { isPlain, suspectValue } from './suspect-value.js';

export function valueWarnings(readings: readonly Reading[], resolver: Resolver): Warning[] {
  const warnings: Warning[] = [];
  const add = (warning: Warning | undefined): unknown => warning && warnings.push(warning);
  readings.forEach((reading) => {
    const { variable, offers, found, status } = reading;
    if (offers.length === 0) return;
    if (found?.offer !== offers[0] && (found || status !== 'invalid')) add(passedOver(reading));
    if (!found) return;
    if (found.offer.entry.rival) add(rivalKey(reading));
    if (variable.options.deprecatedAliases) add(deprecation(reading));
    if (status === 'ok' && (offers.length > 1 || !isPlain(found))) {
      add(mistakeBehind(reading, resolver, false));
    }
  });
  return warnings;
}

/** The likeliest mistake of the deployment behind a value that its field has taken, or has refused. */
export function mistakeBehind(
  reading: Reading,
  resolver: Resolver,
  isRefused: boolean,
): Warning | undefined {
  const { variable, offers, found } = reading;
  if (!found) return undefined;
  const below = resolver.findBelow(variable, offers, found.offer);
  const isSame = below?.text === found.text;
  // Only the original of a copy tells whether quotes have kept a space or a reference on purpose.
  const original = isSame && below.offer.layer.kind === 'file' ? below : found;
  const overruled = (below && !isSame && foreignCopy(reading, below)) || shellWins(reading);
  const suspect = suspectValue(reading, original, resolver, isRefused);
  // `{ unresolved: 'fail' }` must stop a `${HOST}` that dotenv has copied, though the copy is the cause.
  if (overruled && suspect && isNearCertain(suspect)) return { ...overruled, code: suspect.code };
  return overruled ?? suspect;
}

function deprecation({ variable, found, source }: Reading): Warning | undefined {
  const { name, fileFor = name } = found!.offer;
  const { key, options } = variable;
  if (fileFor === key || !options.deprecatedAliases?.includes(fileFor)) return undefined;
  const text = `${fileFor} (${source}) is deprecated. Rename it to ${key}.`;
  return { code: 'deprecated', text, name: fileFor, variable };
}
