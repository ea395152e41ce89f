import type { Reading } from '../record/reading.js';
import type { LoadRecord } from '../record/record.js';
import type { Warning } from '../report/warning.js';
import { partsOf } from '../sources/found.js';
import type { Resolver } from '../sources/resolver.js';
import { unwrap } from '../types/secret.js';

/** The variables of `selectConfig`'s record that the environment has since given another value. */
export function lateChanges(early: LoadRecord, then: Resolver, now: Resolver): Warning[] {
  const [environment] = then.layers;
  return early.readings.flatMap((reading) => {
    const { variable } = reading;
    const found = now.tryFind(variable);
    if (!found || found.text === then.tryFind(variable)?.text) return [];
    const changed = [found, ...partsOf(found)].find(
      ({ offer: { layer, name, entry } }) =>
        layer.kind === 'environment' && environment!.get(name)?.text !== entry.text,
    );
    if (!changed || isWrittenBack(found.text, reading)) return [];
    const { name } = changed.offer;
    const text = `${name} (environment) was set after selectConfig had loaded ${variable.path}, which keeps its value. In a test, give it to overrideEnv. Elsewhere, set it before the app's files are imported.`;
    return { code: 'overruled' as const, text, name, variable };
  });
}

/** As by `process.env.TZ = config.tz`, or by dotenv, which copies a line with its references unexpanded. */
function isWrittenBack(text: string, { variable, value: held, found }: Reading): boolean {
  const value = unwrap(held);
  try {
    const { type, separator } = variable;
    return (
      [found?.offer.entry.text, String(value)].includes(text) ||
      type.format(held, separator) === text
    );
  } catch {
    // The field is unset, or its value has no text.
    return false;
  }
}
