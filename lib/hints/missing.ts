import { resolve } from 'node:path';
import { issue, type EnvIssue } from '../issue.js';
import { explainReading } from '../outputs/dump.js';
import { keyInFile } from '../plan/plan.js';
import { excerpt } from '../printable.js';
import type { Reading } from '../record/reading.js';
import type { Failure } from '../record/record.js';
import { REASON } from '../report/error.js';
import type { Resolver } from '../sources/resolver.js';

const MAX_REASONS = 4;

/** The issue of a missing variable. `causes` are what may explain it. */
export function missingIssue(
  { reading, because }: Failure & { kind: 'missing' },
  causes: readonly string[],
  { layers, log }: Resolver,
): EnvIssue {
  const { variable, offers } = reading;
  const { path, key, options } = variable;
  const { files } = log;
  const empty = offers.find(({ entry, fileFor }) => !fileFor && entry.form !== 'directory');
  // In a monorepo, the .env that was read is often not the one that was meant.
  const read = causes.length > 0 || empty ? [] : layers.filter(({ kind }) => kind === 'file');
  const hints = [
    because.length > 0 && `${REASON} ${becauseOf(because)}.`,
    ...causes,
    empty && `It is empty (${empty.entry.source}), which counts as unset.`,
    options.description,
    options.example && `Example: ${key}=${options.example}`,
    options.devDefault !== undefined && 'Its devDefault needs NODE_ENV=development or test.',
    files[0] &&
      !variable.sensitive &&
      `Set it, or write ${keyInFile(variable)} in ${files.join(' or ')}.`,
    read.length > 0 && `Read: ${read.map((layer) => locate(layer.path!)).join(', ')}`,
    log.notFound.length > 0 && `Looked for and not found: ${log.notFound.join(', ')}`,
  ];
  const hint = hints.filter(Boolean).join('\n');
  return issue('missing', `missing required env var ${key}`, { path, key, hint });
}

/** What a condition has read, masked: `AI_DRIVER=gemini and AI_PROXY is unset`. */
export function becauseOf(readings: readonly Reading[]): string {
  const facts = readings
    .map(explainReading)
    .map(({ key, value }) => (value === null ? `${key} is unset` : `${key}=${excerpt(value)}`));
  const all = [...new Set(facts)];
  return [...all.slice(0, MAX_REASONS), ...(all.length > MAX_REASONS ? ['more'] : [])].join(
    ' and ',
  );
}

function locate(path: string): string {
  const full = resolve(path);
  return full === path ? path : `${path} (${full})`;
}
