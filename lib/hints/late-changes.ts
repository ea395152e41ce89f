import type { VariablePlan } from '../plan/plan.js';
import type { Reading } from '../record/reading.js';
import type { LoadRecord } from '../record/record.js';
import type { Warning } from '../report/warning.js';
import { partsOf, type Found } from '../sources/found.js';
import { tryPath } from '../sources/path.js';
import type { Resolver } from '../sources/resolver.js';
import { unwrap } from '../types/secret.js';
import { absentItemOf } from './failures.js';

/** What the environment has changed since `selectConfig`, of its variables, its lists and its paths. */
export function lateChanges(early: LoadRecord, then: Resolver, now: Resolver): Warning[] {
  const changedIn = (found: Found | undefined, before: Found | undefined): string | undefined => {
    if (!found || found.text === before?.text) return undefined;
    // A path's own entry stands in the first layer too, and only it has a `form` there.
    return [...partsOf(found), found].find(
      ({ offer: { layer, name, entry } }) =>
        layer.kind === 'environment' &&
        then.layers[0]!.get(name)?.text !== entry.text &&
        !entry.form,
    )?.offer.name;
  };
  const warningOf = (
    name: string | undefined,
    what: string,
    variable?: VariablePlan,
  ): Warning[] => {
    const text = `${name} (environment) was set after selectConfig had loaded ${what}, which keeps its value. In a test, give it to overrideEnv. Elsewhere, set it before the app's files are imported.`;
    return name ? [{ code: 'overruled', text, name, variable }] : [];
  };
  const nextItems = early.lists.flatMap((list) => absentItemOf(list, then.catalog));
  return [
    ...[...early.readings, ...nextItems.map((variable) => ({ variable }))].flatMap((reading) => {
      const { variable } = reading;
      const found = now.tryFind(variable);
      const name = changedIn(found, then.tryFind(variable));
      if (!name || isWrittenBack(found!.text, reading)) return [];
      return warningOf(name, variable.path, variable);
    }),
    ...then.log.pathTemplates.flatMap((path) =>
      warningOf(changedIn(tryPath(path, now), tryPath(path, then)), `the path ${path}`),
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
