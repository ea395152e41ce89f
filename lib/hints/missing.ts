import { resolve } from 'node:path';
import { issue, type EnvIssue } from '../issue.js';
import type { VariablePlan } from '../plan/plan.js';
import type { Layer, SourceLog } from '../sources/layer.js';
import type { Resolver } from '../sources/resolver.js';
import type { ConfigFile } from '../sources/sources.js';

/** Where a load has looked. */
export interface Search {
  readonly layers: readonly Layer[];
  readonly log: SourceLog;
  readonly resolver: Resolver;
  readonly files: readonly ConfigFile[];
}

/** The issue of a missing variable. `slips` are what may explain it. */
export function missingIssue(
  variable: VariablePlan,
  slips: readonly string[],
  { layers, log, resolver, files }: Search,
): EnvIssue {
  const { path, key, options } = variable;
  const empty = resolver
    .offers(variable)
    .find(({ entry, fileFor }) => !fileFor && entry.form !== 'directory');
  // In a monorepo, the .env that was read is often not the one that was meant.
  const read = slips.length > 0 || empty ? [] : layers.filter(({ kind }) => kind === 'file');
  const hints = [
    ...slips,
    empty && `It is empty (${empty.entry.source}), which counts as unset.`,
    options.description,
    options.example && `Example: ${key}=${options.example}`,
    options.devDefault !== undefined && 'Its devDefault needs NODE_ENV=development or test.',
    files[0] &&
      `Set it, or write ${keyInFile(variable)} in ${files.map((file) => file.path).join(' or ')}.`,
    read.length > 0 && `Read: ${read.map((layer) => locate(layer.path!)).join(', ')}`,
    log.notFound.length > 0 && `Looked for and not found: ${log.notFound.join(', ')}`,
  ];
  const hint = hints.filter(Boolean).join('\n');
  return issue('missing', `missing required env var ${key}`, { path, key, hint });
}

function keyInFile({ section, path }: VariablePlan): string {
  return (section && `${section}.`) + path.slice(path.indexOf('.') + 1);
}

function locate(path: string): string {
  const full = resolve(path);
  return full === path ? path : `${path} (${full})`;
}
