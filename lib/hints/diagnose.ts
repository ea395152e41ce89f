import type { EnvIssue } from '../issue.js';
import { ownValue } from '../objects.js';
import { asPrefix } from '../plan/names.js';
import type { PlanOptions } from '../plan/plan.js';
import type { LoadRecord } from '../record/record.js';
import type { Warning } from '../report/warning.js';
import { secretsOf } from '../secrets/secrets-of.js';
import type { Resolver } from '../sources/resolver.js';
import { storeIssues } from '../sources/store-error.js';
import { declarationWarnings } from './declarations.js';
import { failureIssue, remarkWarning } from './failures.js';
import { inspectUnreadKeys, nullWarnings } from './file-keys.js';
import { staleInitializers } from './initializers.js';
import { applyLevels, levelIssues, misspeltCodes, type LevelOptions } from './levels.js';
import { unlistedInFiles } from './members.js';
import { needIssues, type Need } from './needs.js';
import { unknownOptions, type KnownOptions } from './options.js';
import { ignoredCopies } from './overruled.js';
import { pathWarnings } from './paths.js';
import { inspectStrays } from './strays.js';
import { valueWarnings } from './values.js';

export interface Diagnosis {
  readonly issues: readonly EnvIssue[];
  readonly warnings: readonly string[];
}

interface DiagnosisInput {
  readonly options: PlanOptions &
    LevelOptions &
    Partial<Record<'strict' | 'validator' | 'env' | 'populateProcessEnv', unknown>>;
  readonly knownOptions: KnownOptions;
  /** More classes will follow, so a name that nothing has read is only a hint. */
  readonly isPartial: boolean;
  /** What is known apart from the record. */
  readonly issues: readonly EnvIssue[];
  readonly warnings: readonly Warning[];
  readonly needs: readonly Need[];
}

/** Words the record of a load as issues and warnings. It changes nothing. */
export function diagnose(record: LoadRecord, resolver: Resolver, input: DiagnosisInput): Diagnosis {
  const { options, knownOptions, isPartial } = input;
  const { layers, log, catalog } = resolver;
  const strict = options.strict === true && !isPartial;
  const strictPrefix = strict ? asPrefix(options.prefix ?? '') : undefined;
  const isOff = (name: string): boolean => ownValue(options.warnings ?? {}, name) === 'off';
  const strays = inspectStrays(record, resolver, strictPrefix, isOff);
  const unreadKeys = inspectUnreadKeys(layers, strict, isOff);
  const all = [
    ...input.warnings,
    ...unknownOptions(options, knownOptions),
    ...misspeltCodes(options, resolver),
    ...log.warnings,
    ...declarationWarnings(catalog.plans, options.validator !== undefined),
    ...pathWarnings(log.notFound, layers),
    ...valueWarnings(record.readings, resolver),
    ...(options.populateProcessEnv || options.env ? [] : ignoredCopies(record.readings)),
    ...nullWarnings(layers, record.readings),
    ...unlistedInFiles(record.lists, catalog),
    ...staleInitializers(record.configs),
    ...record.remarks.map((remark) => remarkWarning(remark, catalog)),
    ...[...strays.warnings, ...unreadKeys.warnings].map((warning) =>
      isPartial ? { ...warning, hintOnly: true } : warning,
    ),
  ];

  const { hints, rest } = attachHints(all, record);
  const issues = [
    ...input.issues,
    ...levelIssues(options),
    ...log.issues,
    ...storeIssues(log, layers, () => record.readings.flatMap(secretsOf)),
    ...layers.flatMap(({ shape }) => shape?.issues ?? []),
    ...record.failures.map((failure) => failureIssue(failure, record, resolver, hints)),
    ...needIssues(input.needs, record.off, resolver),
    ...strays.issues,
    ...unreadKeys.issues,
  ];
  const { issues: failed, warnings } = applyLevels(rest, options);
  return { issues: [...issues, ...failed], warnings };
}

/** Gives each missing variable the warnings that explain it, as its hints. `rest` are the others. */
function attachHints(warnings: readonly Warning[], { failures }: LoadRecord) {
  const missing = failures.filter((failure) => failure.kind === 'missing');
  const hints = new Map(missing.map(({ reading }) => [reading.variable.key, [] as string[]]));
  const rest = warnings.filter(({ text, explains = [], hintOnly }) => {
    const keys = explains === 'all' ? [...hints.keys()] : explains.filter((key) => hints.has(key));
    for (const key of keys) hints.get(key)!.push(text);
    return keys.length === 0 && !hintOnly;
  });
  return { hints, rest };
}
