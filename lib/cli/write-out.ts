import { existsSync, mkdirSync, realpathSync, writeFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { decode } from '../disk/decode.js';
import { FileFailure, readFile } from '../disk/read-file.js';
import { parseDotenv } from '../sources/dotenv-parser.js';
import { UsageError } from './usage.js';

const ENV_FILE = /^\.?env(?:$|[.-])|\.env$/i;
const TEMPLATE = /(?:^|[._-])(?:example|sample|template|dist|md|json|txt)(?:$|[._-])/i;

/** Whether a file holds this text. A checkout on Windows may have changed its line endings. */
export function isFresh(path: string, text: string): boolean {
  return readText(path)?.replaceAll('\r\n', '\n') === text;
}

/** Writes a generated file, but never in the place of one that an app reads its values from. */
export function writeOut(path: string, text: string, appFiles: readonly string[]): void {
  if (isRealEnvFile(path, appFiles)) {
    throw new UsageError(
      `${path} is a real env or configuration file, and is not written. Use a name like .env.example.`,
    );
  }
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  } catch (error) {
    throw new UsageError(`Cannot write ${path}: ${new FileFailure(error).reason}.`);
  }
}

function isRealEnvFile(path: string, appFiles: readonly string[]): boolean {
  if (!existsSync(path)) return false;
  const real = realpathSync(path);
  if (appFiles.some((file) => existsSync(file) && realpathSync(file) === real)) return true;
  if (TEMPLATE.test(basename(real))) return false;
  // Generated files have no value set, so any value is someone's own.
  const { assignments, problems } = parseDotenv(readText(real) ?? '');
  const hasValues = assignments.length > problems.length && assignments.some(({ text }) => text);
  return hasValues || ENV_FILE.test(basename(real));
}

function readText(path: string): string | undefined {
  const bytes = readFile(path);
  return bytes instanceof FileFailure ? undefined : decode(bytes).text;
}
