import { resolve } from 'node:path';
import { issue, type EnvIssue } from '../issue.js';
import { keyInFile } from '../plan/plan.js';
import type { Failure } from '../record/record.js';
import type { Resolver } from '../sources/resolver.js';

/** The issue of a missing variable. `causes` are what may explain it. */
export function missingIssue(
  { reading }: Failure & { kind: 'missing' },
  causes: readonly string[],
  { layers, log }: Resolver,
): EnvIssue {
  const { variable, offers } = reading;
  const { path, key, options } = variable;
  const files = log.files.map((file) => file.path);
  const empty = offers.find(({ entry, fileFor }) => !fileFor && entry.form !== 'directory');
  // In a monorepo, the .env that was read is often not the one that was meant.
  const read = causes.length > 0 || empty ? [] : layers.filter(({ kind }) => kind === 'file');
  const hints = [
    ...causes,
    empty && `It is empty (${empty.entry.source}), which counts as unset.`,
    options.description,
    options.example && `Example: ${key}=${options.example}`,
    options.devDefault !== undefined && 'Its devDefault needs NODE_ENV=development or test.',
    files[0] && `Set it, or write ${keyInFile(variable)} in ${files.join(' or ')}.`,
    read.length > 0 && `Read: ${read.map((layer) => locate(layer.path!)).join(', ')}`,
    log.notFound.length > 0 && `Looked for and not found: ${log.notFound.join(', ')}`,
  ];
  const hint = hints.filter(Boolean).join('\n');
  return issue('missing', `missing required env var ${key}`, { path, key, hint });
}

function locate(path: string): string {
  const full = resolve(path);
  return full === path ? path : `${path} (${full})`;
}
