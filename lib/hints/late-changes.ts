import type { Reading } from '../record/reading.js';
import type { LoadRecord } from '../record/record.js';
import type { Warning } from '../report/warning.js';
import { partsOf, type Found } from '../sources/found.js';
import { tryPath } from '../sources/path.js';
import { unwrap } from '../types/secret.js';

/** What the environment has changed since `selectConfig`, of its variables, its lists and its paths. */
export function lateChanges({ selected, resolver: now }: LoadRecord): Warning[] {
  if (!selected) return [];
  const then = selected.resolver;
  const changeIn = (
    found: Found | undefined,
    before: Found | undefined,
    what: string,
  ): Warning[] => {
    if (!found || found.text === before?.text) return [];
    // A path's own entry stands in the first layer too, and only it has a `form` there.
    const name = [...partsOf(found), found]
      .map(({ offer }) => offer)
      .filter(({ layer, entry }) => layer.kind === 'environment' && !entry.form)
      .find((offer) => then.layers[0]!.get(offer.name)?.text !== offer.entry.text)?.name;
    const text = `${name} (environment) was set after selectConfig had loaded ${what}, which keeps its value. In a test, give it to overrideEnv. Elsewhere, set it before the app's files are imported.`;
    return name ? [{ code: 'overruled', text, name }] : [];
  };
  const nextItems = selected.lists.flatMap((list) => then.catalog.lists.absent(list));
  return [
    ...[...selected.readings, ...nextItems.map((variable) => ({ variable }))].flatMap((reading) => {
      const { variable } = reading;
      const found = now.tryFind(variable);
      const [change] = changeIn(found, then.tryFind(variable), variable.path);
      return change && !isWrittenBack(found!.text, reading) ? { ...change, variable } : [];
    }),
    ...then.log.pathTemplates.flatMap((path) =>
      changeIn(tryPath(path, now), tryPath(path, then), `the path ${path}`),
    ),
  ];
}

/** As by `process.env.TZ = config.tz`, or by dotenv, which copies a line with its references unexpanded. */
function isWrittenBack(
  text: string,
  { variable, value: held, found }: Pick<Reading, 'variable'> & Partial<Reading>,
): boolean {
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
