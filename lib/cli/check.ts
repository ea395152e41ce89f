import { existsSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { decode } from '../disk/decode.js';
import { FileFailure, readFile } from '../disk/read-file.js';
import { toCheckResult, type CheckResult } from '../load/check-config.js';
import { loadAsync, openSourcesAsync } from '../load/loader.js';
import type { LoadOptions } from '../load/options.js';
import { isPlainObject } from '../objects.js';
import { formatReport } from '../report/error.js';
import { excerpt } from '../printable.js';
import type { Layer } from '../sources/layer.js';
import { recordLayer } from '../sources/record-layer.js';
import { readJson } from '../types/json-text.js';
import { reasonOf } from '../types/rejection.js';
import type { Flags } from './arguments.js';
import type { Discovered } from './discover.js';
import { textTable } from './table.js';
import { UsageError } from './usage.js';

const COLOURS: Readonly<Record<string, number>> = {
  ok: 32,
  missing: 31,
  invalid: 31,
  assumed: 33,
  unchecked: 33,
};

export async function check({ classes, options }: Discovered, flags: Flags): Promise<CheckResult> {
  const { 'env-file': files = [], 'secrets-dir': directories, vars, assume = [] } = flags;
  const absent = [...files, ...(directories ?? [])].find((path) => !existsSync(path));
  if (absent !== undefined) throw new UsageError(`${absent} does not exist.`);

  const isolated = files.length > 0 || vars !== undefined;
  const effective: LoadOptions = {
    ...options,
    ...(isolated && { env: {}, sources: [], secretsDir: [], envFilePath: files }),
    ...(directories && { secretsDir: directories }),
    ...(flags.strict && { strict: true }),
  };
  const given = vars === undefined ? [] : [await varsLayer(vars)];
  const { layers, log } = await openSourcesAsync(effective);
  const assumed = assume.flatMap((names) => names.split(',')).map((name) => name.trim());
  const sources = { layers: [...given, ...layers], log };
  return toCheckResult(await loadAsync({ classes, assumed }, effective, sources));
}

export function formatCheck(
  { ok, issues, warnings, variables }: CheckResult,
  colour: boolean,
): string {
  const rows = variables.map(({ key, type, value, source, status }) => [
    key,
    excerpt(type),
    excerpt(value ?? ''),
    source === 'unset' ? '' : source,
    status,
  ]);
  const paint = (cell: string, column: number): string =>
    colour && column === 4 && COLOURS[cell] ? `\x1b[${COLOURS[cell]}m${cell}\x1b[0m` : cell;
  return [
    textTable([['VARIABLE', 'TYPE', 'VALUE', 'ORIGIN', 'STATUS'], ...rows], paint),
    ...warnings.map((warning) => `Warning: ${warning}`),
    ok ? 'The configuration is valid.\n' : `${formatReport(issues)}\n`,
  ].join('\n');
}

async function varsLayer(path: string): Promise<Layer> {
  const name = path === '-' ? 'stdin' : path;
  const bytes = path === '-' ? await buffer(process.stdin) : readFile(path);
  if (bytes instanceof FileFailure) throw new UsageError(`Cannot read ${name}: ${bytes.reason}.`);
  const { text, damaged } = decode(bytes);
  if (damaged) throw new UsageError(`${name} is not UTF-8 text.`);
  let json: ReturnType<typeof readJson>;
  try {
    json = readJson(text);
  } catch (error) {
    throw new UsageError(`${name} ${reasonOf(error)}.`);
  }
  if (!isPlainObject(json.value)) {
    throw new UsageError(`${name} must hold a JSON object of names and values.`);
  }
  if (json.rounded) {
    throw new UsageError(`${name} has an integer too large to be exact. Put it in quotes.`);
  }
  return { ...recordLayer('environment', name, json.value), dedicated: true };
}
