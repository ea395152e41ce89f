// What the `warnings` and `failOnWarning` options make of each warning.
import { issue, type EnvIssue } from '../issue.js';
import { isPlainObject, ownValue } from '../objects.js';
import { excerpt, printable } from '../printable.js';
import type { LoadOptions } from '../record/options.js';
import type { LoadRecord } from '../record/record.js';
import { WARNING_CODES, WARNING_LEVELS, type Warning } from '../report/warning.js';
import { NearMisses } from './near-miss.js';

/** Ends each warning with its code, and makes an issue of those that are to fail. */
export function applyLevels(
  all: readonly Warning[],
  { warnings: levels, failOnWarning }: LoadOptions,
): { issues: EnvIssue[]; warnings: string[] } {
  const levelOf = (key?: string): unknown => key && ownValue(levels ?? {}, key);
  const issues = all.flatMap((one) => (one.issue && levelOf(one.name) !== 'off' ? one.issue : []));
  const failed = new Map<string, EnvIssue>();
  const lines = new Set<string>();
  for (const { code, text, name, variable } of all.filter((one) => !one.issue)) {
    const level = [name, variable?.key, code].map(levelOf).find(Boolean);
    const line = `${printable(text)} [${code}]`;
    if (level === 'fail' || (!level && failOnWarning)) {
      failed.set(line, issue('rule', line, { key: variable?.key, path: variable?.path }));
    } else if (level !== 'off') lines.add(line);
  }
  const warnings = [...lines].filter((line) => !failed.has(line));
  return { issues: [...issues, ...failed.values()], warnings };
}

/** A level that does not exist cannot be what was meant. */
export function levelIssues({ warnings: levels }: LoadOptions): EnvIssue[] {
  if (levels === undefined) return [];
  const hint = "Give 'off', 'warn' or 'fail' by code or by name, as in warnings: { typo: 'off' }.";
  if (!isPlainObject(levels)) {
    return [issue('definition', 'the warnings option is not an object', { hint })];
  }
  return Object.entries(levels)
    .filter(([, level]) => level !== undefined && !WARNING_LEVELS.includes(level))
    .map(([key]) =>
      issue('definition', `warnings has no such level for ${excerpt(key)}`, { hint }),
    );
}

/** Any name may be a key, so one is taken for a misspelt code only if it is close, and no variable's. */
export function misspeltCodes({ options, resolver: { catalog, layers } }: LoadRecord): Warning[] {
  return Object.keys(options.warnings ?? {}).flatMap((key) => {
    if (key === key.toUpperCase() || (WARNING_CODES as readonly string[]).includes(key)) return [];
    const [code] = new NearMisses(WARNING_CODES).findAll(key);
    if (!code || catalog.isName(key) || layers.some((layer) => layer.get(key))) return [];
    const text = `No warning has the code ${excerpt(key)}, so its level is ignored. Did you mean ${code}?`;
    return { code: 'declaration' as const, text };
  });
}
