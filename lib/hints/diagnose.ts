import type { EnvIssue } from '../issue.js';
import type { LoadRecord } from '../record/record.js';
import type { Warning } from '../report/warning.js';
import { secretsOf } from '../secrets/secrets-of.js';
import { storeIssues } from '../sources/store-error.js';
import { declarationWarnings } from './declarations.js';
import { failureIssue, remarkWarnings } from './failures.js';
import { nullWarnings, unreadKeys } from './file-keys.js';
import { staleInitializers } from './initializers.js';
import { lateChanges } from './late-changes.js';
import { applyLevels, levelIssues, misspeltCodes } from './levels.js';
import { unlistedInFiles } from './members.js';
import { needIssues, type Need } from './needs.js';
import { unknownOptions } from './options.js';
import { ignoredCopies } from './overruled.js';
import { pathWarnings } from './paths.js';
import { strayNames } from './strays.js';
import { valueWarnings } from './values.js';

export interface Diagnosis {
  readonly issues: readonly EnvIssue[];
  readonly warnings: readonly string[];
}

/** Each looks through a record for one kind of probable mistake. This is the order of their lines. */
const ANALYZERS: readonly ((record: LoadRecord) => readonly Warning[])[] = [
  lateChanges,
  unknownOptions,
  misspeltCodes,
  ({ resolver }) => resolver.log.warnings,
  declarationWarnings,
  pathWarnings,
  valueWarnings,
  ignoredCopies,
  nullWarnings,
  unlistedInFiles,
  staleInitializers,
  remarkWarnings,
  strayNames,
  unreadKeys,
];

/** Words the record of a load, after the issues and warnings that are known already. It changes nothing. */
export function diagnose(
  record: LoadRecord,
  needs: readonly Need[],
  issues: readonly EnvIssue[],
  warnings: readonly Warning[] = [],
): Diagnosis {
  const { layers, log } = record.resolver;
  const all = [...warnings, ...ANALYZERS.flatMap((analyze) => analyze(record))];
  const { hints, rest } = attachHints(all, record);
  const levelled = applyLevels(rest, record.options);
  return {
    warnings: levelled.warnings,
    issues: [
      ...issues,
      ...levelIssues(record.options),
      ...log.issues,
      ...storeIssues(log, layers, () => record.readings.flatMap(secretsOf)),
      ...layers.flatMap(({ shape }) => shape?.issues ?? []),
      ...record.failures.map((failure) => failureIssue(failure, record, hints)),
      ...needIssues(needs, record),
      ...levelled.issues,
    ],
  };
}

/** Gives each missing variable the warnings that explain it, as its hints. `rest` are the others. */
function attachHints(warnings: readonly Warning[], { failures }: LoadRecord) {
  const missing = failures.filter((failure) => failure.kind === 'missing');
  const hints = new Map(missing.map(({ reading }) => [reading.variable.key, [] as string[]]));
  const rest = warnings.filter(({ text, explains = [], hintOnly, issue }) => {
    const keys = explains === 'all' ? [...hints.keys()] : explains.filter((key) => hints.has(key));
    for (const key of keys) hints.get(key)!.push(text);
    return issue || (keys.length === 0 && !hintOnly);
  });
  return { hints, rest };
}
