import type { ConfigClass } from '../declare/options.js';
import type { EnvIssue } from '../issue.js';
import { toArray } from '../objects.js';
import { explainReading, type ExplainedVariable } from '../outputs/dump.js';
import type { VariableStatus } from '../record/reading.js';
import { loadAsync, type LoadResult } from './loader.js';
import type { LoadOptions } from '../record/options.js';

export interface CheckedVariable extends ExplainedVariable {
  readonly status: VariableStatus;
}

export interface CheckResult {
  readonly ok: boolean;
  readonly issues: readonly EnvIssue[];
  readonly warnings: readonly string[];
  readonly variables: readonly CheckedVariable[];
}

/** Loads the classes and gives the outcome as masked data. It throws, logs and writes nothing. */
export async function checkConfig(
  classes: ConfigClass | readonly ConfigClass[],
  options: LoadOptions = {},
): Promise<CheckResult> {
  return toCheckResult(await loadAsync({ classes: [...new Set(toArray(classes))] }, options));
}

export function toCheckResult({ issues, warnings, record }: LoadResult): CheckResult {
  return {
    ok: issues.length === 0,
    issues,
    warnings,
    variables: record.readings.map((reading) => ({
      ...explainReading(reading),
      status: reading.status,
    })),
  };
}
