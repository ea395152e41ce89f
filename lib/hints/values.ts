// What there is to say of the value that a variable got, and of those that it did not get.
import type { Reading } from '../record/reading.js';
import type { LoadRecord } from '../record/record.js';
import { isNearCertain, type Warning } from '../report/warning.js';
import { originOf } from '../sources/found.js';
import { nameSetBy, type Offer } from '../sources/precedence.js';
import type { Resolver } from '../sources/resolver.js';
import { hasSchemaDefault } from '../types/schema.js';
import { foreignCopy, passedOver, rivalKey, shellWins } from './overruled.js';
import { suspectValue } from './suspect-value.js';

export function valueWarnings({ readings, resolver }: LoadRecord): Warning[] {
  const warnings: Warning[] = [];
  const add = (warning: Warning | undefined): unknown => warning && warnings.push(warning);
  readings.forEach((reading) => {
    const { variable, offers, found, status } = reading;
    const isUnset = status === 'unset' || status === 'missing';
    if (isUnset && hasSchemaDefault(variable.type)) add(unusedSchemaDefault(reading));
    if (typeof reading.value === 'function') add(doubtfulFunction(reading));
    // An assumed or an unreadable variable has no winner either, though its offers are not empty.
    const wasRead = found || isUnset || status === 'ok';
    if (wasRead && found?.offer !== offers[0]) add(passedOver(reading));
    if (!found) return;
    if (found.offer.entry.rival) add(rivalKey(reading));
    if (variable.options.deprecatedAliases) add(deprecation(reading, resolver));
    if (status === 'ok') add(mistakeBehind(reading, resolver, false));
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
  // Where dotenv has copied `NAME="live "`, only the line in the file shows that the space is meant.
  const original = isSame && below.offer.layer.kind === 'file' ? below : found;
  const suspect = suspectValue(reading, original, resolver, isRefused);
  const overruled = (below && !isSame && foreignCopy(reading, below)) || shellWins(reading);
  if (!overruled) return suspect;
  // `{ unresolved: 'fail' }` must stop a `${HOST}` that dotenv has copied, though the copy is the cause.
  const code = suspect && isNearCertain(suspect) ? suspect.code : 'overruled';
  return { code, text: overruled, name: found.offer.name, variable };
}

/** A deprecated alias that is used, or that has another value than the name that is. */
function deprecation(reading: Reading, resolver: Resolver): Warning | undefined {
  const { variable, offers, found, source } = reading;
  const { key, options } = variable;
  const isOld = (offer: Offer): boolean =>
    nameSetBy(offer) !== key && options.deprecatedAliases!.includes(nameSetBy(offer));
  const old = resolver.tryFind(variable, offers.filter(isOld));
  const isUsed = old?.offer === found!.offer;
  if (!old || (!isUsed && old.text === found!.text)) return undefined;
  const name = nameSetBy(old.offer);
  const fix = isUsed
    ? `Rename it to ${key}.`
    : `It is not used, as ${nameSetBy(found!.offer)} (${source}) has another value. Keep the right one in ${key}, and remove ${name}.`;
  const text = `${name} (${originOf(old.offer)}) is deprecated. ${fix}`;
  return { code: 'deprecated', text, name, variable };
}

function unusedSchemaDefault({ variable }: Reading): Warning {
  const text = `The default in the schema of ${variable.key} is not used, as a schema gets only what is set. Give the field a default.`;
  return { code: 'declaration', text, variable, explains: [variable.key] };
}

/** `default: (c) => retryFor(c)`, where only a guess has taken the function for the value. */
function doubtfulFunction({ variable, value }: Reading): Warning | undefined {
  const { path, options, holdsFunction } = variable;
  if (holdsFunction || (value !== options.default && value !== options.devDefault)) {
    return undefined;
  }
  const text = `${path} holds its default function itself, as no annotation tells whether to call it. To have it called, let it read a field of the config by name, as in (c) => f(c.port). To keep it, write it as the field's initializer.`;
  return { code: 'declaration', text, variable };
}
