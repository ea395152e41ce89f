import { resolve } from 'node:path';
import { issue, type EnvIssue } from '../issue.js';
import { explainReading } from '../outputs/dump.js';
import { keyInFile } from '../plan/plan.js';
import { excerpt } from '../printable.js';
import type { Reading } from '../record/reading.js';
import type { Failure } from '../record/record.js';
import { REASON } from '../report/error.js';
import { undeclared } from '../sources/found.js';
import type { Resolver } from '../sources/resolver.js';

const MAX_REASONS = 4;

/** The issue of a missing variable. `causes` are what may explain it. */
export function missingIssue(
  { reading, because }: Failure & { kind: 'missing' },
  causes: readonly string[],
  resolver: Resolver,
): EnvIssue {
  const { layers, log } = resolver;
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
    options.devDefault !== undefined && devDefaultHint(resolver),
    files[0] &&
      !variable.sensitive &&
      `Set it, or write ${keyInFile(variable)} in ${files.join(' or ')}.`,
    read.length > 0 && `Read: ${read.map((layer) => locate(layer.path!)).join(', ')}`,
    log.notFound.length > 0 && `Looked for and not found: ${log.notFound.map(locate).join(', ')}`,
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
  return (all.length > MAX_REASONS ? [...all.slice(0, MAX_REASONS), 'more'] : all).join(' and ');
}

function devDefaultHint(resolver: Resolver): string {
  const isSet = resolver.offers(undeclared('NODE_ENV')).some(({ entry }) => entry.text);
  const more = isSet ? '' : " NODE_ENV is not set, and a field's default does not set it.";
  return `Its devDefault needs NODE_ENV=development or test.${more}`;
}

function locate(path: string): string {
  const full = resolve(path);
  return full === path ? path : `${path} (${full})`;
}
