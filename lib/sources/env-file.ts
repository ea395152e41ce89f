import { existsSync } from 'node:fs';
import { decode } from '../disk/decode.js';
import { FileFailure, readFile } from '../disk/read-file.js';
import { issue } from '../issue.js';
import { excerpt } from '../printable.js';
import { parseDotenv } from './dotenv-parser.js';
import type { Entry, Layer, SourceLog } from './layer.js';

/** A `.env` file. One that does not exist is skipped, unless it is `required`. */
export type EnvFile = string | { readonly path: string; readonly required?: boolean };

/** A file that is no `.env` file at all would otherwise fill the report. */
const MAX_PROBLEMS = 20;
const NOT_UTF8 = 'has bytes that are not UTF-8 (Windows-1252 or Latin-1?); save the file as UTF-8';

/** Opens a file that was named, or `.env` when none was. */
export function envFileLayer(file: EnvFile | undefined, log: SourceLog): Layer | undefined {
  const { path, required } =
    typeof file === 'object' ? file : { path: file ?? '.env', required: false };
  // Most deployments have no .env file, and asking costs far less than a failed open.
  const bytes = file === undefined && !existsSync(path) ? undefined : readFile(path);

  if (Buffer.isBuffer(bytes)) return parseLayer(path, bytes, log);
  const { code, reason } = bytes ?? new FileFailure({ code: 'ENOENT' });
  // A directory called .env is a Python virtualenv.
  const absent = code === 'ENOENT' || (code === 'EISDIR' && file === undefined);
  if (absent && !required) log.notFound.push(path);
  else log.fail(path, `cannot read the env file: ${reason}`);
  return undefined;
}

/** A name from a file, fit for a message. The last line of wrapped base64 also parses as `name=`. */
export function showName(name: string, { text }: Pick<Entry, 'text'>): string {
  return /^=?$/.test(text) && /^(?=.*[a-z])[A-Za-z\d]+$/.test(name) ? 'a name' : excerpt(name);
}

function parseLayer(path: string, bytes: Buffer, log: SourceLog): Layer | undefined {
  const { text, damaged } = decode(bytes);
  if (text.includes('\0')) {
    log.fail(path, 'the env file has NUL bytes, so it is not text', 'Save it as UTF-8.');
    return undefined;
  }
  const { assignments, problems } = parseDotenv(text);

  problems.forEach(({ line, message, hint, name }, index) => {
    if (name) log.garbled.add(name);
    const source = `${path}:${line}`;
    if (index < MAX_PROBLEMS) log.issues.push(issue('source', message, { source, hint }));
  });
  if (problems.length > MAX_PROBLEMS) {
    log.fail(path, `${problems.length - MAX_PROBLEMS} more lines cannot be read`);
  }

  const entries = new Map<string, Entry>();
  const repeated = new Map<string, string>();
  for (const { name, line, value } of assignments) {
    const earlier = entries.get(name);
    const source = `${path}:${line}`;
    if (earlier) {
      const twice = `${showName(name, value)} is set again at ${source}, after ${earlier.source}.`;
      repeated.set(name, `${twice} The last one wins.`);
    }
    const problem = damaged && value.text.includes('\ufffd') ? NOT_UTF8 : undefined;
    entries.set(name, {
      text: value.text,
      form: value.form,
      warning: value.warning,
      source,
      problem,
    });
  }
  for (const warning of repeated.values()) log.warnings.push(warning);
  return {
    kind: 'file',
    dedicated: true,
    get: (name) => entries.get(name),
    names: () => [...entries.keys()],
  };
}
