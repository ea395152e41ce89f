import { missingIssue } from '../hints/missing.js';
import type { Slip } from '../hints/slip.js';
import { inspectStrays } from '../hints/strays.js';
import { inspectUnreadKeys } from '../hints/unread-keys.js';
import { issue, type EnvIssue } from '../issue.js';
import { toArray } from '../objects.js';
import { asPrefix } from '../plan/names.js';
import type { VariablePlan } from '../plan/plan.js';
import { printable } from '../printable.js';
import { secretsOf } from '../secrets/secrets-of.js';
import { storeIssues } from '../sources/store-error.js';
import type { Pass } from './pass.js';

export interface Conclusion {
  readonly issues: readonly EnvIssue[];
  readonly warnings: readonly string[];
}

/** Turns what a pass has found into issues and warnings, in the light of what it did not read. */
export function conclude(pass: Pass, known: readonly EnvIssue[], isPartial: boolean): Conclusion {
  const { options, layers, log, catalog, resolver, unset, off, findings } = pass;
  const strict = options.strict === true && !isPartial;
  const missing = findings.filter((finding): finding is VariablePlan => !('code' in finding));
  const strictPrefix = strict ? asPrefix(options.prefix ?? '') : undefined;
  const unread = [
    inspectStrays({ layers, catalog, resolver, unset, missing, off, strictPrefix }),
    inspectUnreadKeys(layers, strict),
  ];
  const slips = [
    ...pass.slips,
    ...unread
      .flatMap((found) => found.slips)
      .map((slip) => (isPartial ? { ...slip, hintOnly: true } : slip)),
  ];

  const { hints, rest } = assign(slips, missing);
  const search = {
    layers,
    log,
    resolver,
    files: toArray(options.files).filter((file) => file?.path),
  };
  const issues = [
    ...known,
    ...log.issues,
    ...storeIssues(log, layers, () => pass.readings.flatMap(secretsOf)),
    ...layers.flatMap(({ shape }) => shape?.issues ?? []),
    ...findings.map((found) =>
      'code' in found ? found : missingIssue(found, hints.get(found.key)!, search),
    ),
    ...unread.flatMap((found) => found.issues),
  ];

  const warnings = new Map(rest.map(({ text, variable }) => [printable(text), variable]));
  if (!options.failOnWarning) return { issues, warnings: [...warnings.keys()] };
  const failed = Array.from(warnings, ([text, variable]) =>
    issue('rule', text, { key: variable?.key, path: variable?.path }),
  );
  return { issues: [...issues, ...failed], warnings: [] };
}

/** Gives each missing variable the slips that explain it. The rest are warnings. */
function assign(
  slips: readonly Slip[],
  missing: readonly VariablePlan[],
): { hints: Map<string, string[]>; rest: Slip[] } {
  const hints = new Map(missing.map(({ key }): [string, string[]] => [key, []]));
  const rest = slips.filter(({ text, explains = [], hintOnly }) => {
    const keys = explains === 'all' ? [...hints.keys()] : explains.filter((key) => hints.has(key));
    for (const key of keys) hints.get(key)!.push(text);
    return keys.length === 0 && !hintOnly;
  });
  return { hints, rest };
}
