import { decode, NOT_UTF8 } from '../disk/decode.js';
import { exists, readFile } from '../disk/read-file.js';
import { issue } from '../issue.js';
import { MAX_PROBLEMS } from '../limits.js';
import { toArray } from '../objects.js';
import { excerpt } from '../printable.js';
import { parseDotenv, type Assignment } from './dotenv-parser.js';
import type { Entry, Layer, SourceLog } from './layer.js';
import type { SourceOptions } from './sources.js';

/** A `.env` file. One that does not exist is skipped, unless it is `required`. */
export type EnvFile = string | { readonly path: string; readonly required?: boolean };

interface FileToRead {
  readonly path: string;
  /** What reports show in place of `path`. */
  readonly shown?: string;
  readonly required?: boolean;
  /** It is `.env`, which nobody named. */
  readonly isDefault?: true;
}

/** The files that the options name, or else `.env`. */
export function envFilesOf({ env, envFilePath }: SourceOptions): FileToRead[] {
  const unnamed = { path: '.env', isDefault: true } as const;
  if (envFilePath === undefined) return env ? [] : [unnamed];
  if (envFilePath === false) return [];
  return toArray(envFilePath).map((file) =>
    typeof file === 'object' ? file : file === undefined ? unnamed : { path: file },
  );
}

export function envFileLayer(
  { path, shown = path, required, isDefault }: FileToRead,
  log: SourceLog,
): Layer | undefined {
  // Most deployments have no .env file, and asking costs far less than a failed open.
  if (isDefault && !exists(path)) return void log.notFound.push(shown);
  const bytes = readFile(path);
  if (Buffer.isBuffer(bytes)) return parseLayer(shown, bytes, log);

  const { code, reason } = bytes;
  // A directory called .env is a Python virtualenv.
  const absent = code === 'ENOENT' || (code === 'EISDIR' && isDefault);
  if (absent && !required) log.notFound.push(shown);
  else log.fail(shown, `cannot read the env file: ${reason}`);
  return undefined;
}

/** A name from a file, fit for a message. The last line of wrapped base64 also parses as `name=`. */
export function showName(name: string, { text }: Pick<Entry, 'text'>): string {
  return /^=?$/.test(text) && /^(?=.*[a-z])[A-Za-z\d]+$/.test(name) ? 'a name' : excerpt(name);
}

function parseLayer(path: string, bytes: Buffer, log: SourceLog): Layer | undefined {
  const { text: content, damaged } = decode(bytes);
  if (content.includes('\0')) {
    log.fail(path, 'the env file has NUL bytes, so it is not text', 'Save it as UTF-8.');
    return undefined;
  }
  const { assignments, problems } = parseDotenv(content);

  problems.forEach(({ line, message, hint, name }, index) => {
    if (name) log.unchecked.add(name);
    const source = `${path}:${line}`;
    if (index < MAX_PROBLEMS) log.issues.push(issue('source', message, { source, hint }));
  });
  if (problems.length > MAX_PROBLEMS) {
    log.fail(path, `${problems.length - MAX_PROBLEMS} more lines cannot be read`);
  }

  const byName = new Map<string, Assignment>();
  const overwritten = new Map<string, Assignment>();
  for (const assignment of assignments) {
    const earlier = byName.get(assignment.name);
    if (earlier && !isSame(earlier, assignment)) overwritten.set(assignment.name, earlier);
    byName.set(assignment.name, assignment);
  }
  for (const [name, earlier] of overwritten) {
    const last = byName.get(name)!;
    log.warnings.push({
      code: 'overruled',
      name,
      text: `${showName(name, last)} is set again at ${path}:${last.line}, after ${path}:${earlier.line}. The last one wins.`,
    });
  }

  return {
    kind: 'file',
    path,
    dedicated: true,
    get(name) {
      const assignment = byName.get(name);
      if (!assignment) return undefined;
      const { text, form, line } = assignment;
      const problem = damaged && text.includes('\ufffd') ? NOT_UTF8 : undefined;
      return { text, form, source: `${path}:${line}`, problem };
    },
    names: () => byName.keys(),
    // A value that refers only to itself does not make itself read.
    templates: () =>
      assignments
        .filter(({ text, form }) => form && text.includes('$'))
        .map(({ name, text }) => text.split(`\${${name}}`).join('').split(`\${${name}:`).join('')),
  };
}

/** The kind of quotes matters only to a text with an escape or a reference in it. */
function isSame(one: Assignment, other: Assignment): boolean {
  return one.text === other.text && (one.form === other.form || !/[\\$]/.test(one.text));
}
