import { buffer } from 'node:stream/consumers';
import { decode } from '../disk/decode.js';
import { exists, FileFailure, readFile } from '../disk/read-file.js';
import { configFile } from '../files/config-file.js';
import type { EnvIssue } from '../issue.js';
import { load, loadAsync, type LoadResult, type Request } from '../load/loader.js';
import type { LoadOptions } from '../record/options.js';
import type { CommandLine } from '../nest/registration.js';
import { isPlainObject, toArray } from '../objects.js';
import { WARNING_LEVELS, type WarningLevel } from '../report/warning.js';
import { referencesIn } from '../sources/expand.js';
import type { Layer } from '../sources/layer.js';
import { recordLayer } from '../sources/record-layer.js';
import type { Opening, Sources } from '../sources/sources.js';
import { INEXACT, readJson } from '../types/json-text.js';
import { reasonOf } from '../types/rejection.js';
import type { Flags } from './arguments.js';
import { placeholder } from './placeholder.js';
import { UsageError } from './usage.js';

/** The values that a command was given. It answers `selectConfig` in the app, and then the check. */
export class Deployment implements CommandLine {
  /** Of its loads so far. They explain an import that fails after `selectConfig`. */
  readonly issues: EnvIssue[] = [];
  /** Opened by the first load and kept for the others, as a file may be a pipe. */
  #sources?: Sources;

  private constructor(
    private readonly overrides: LoadOptions,
    private readonly opening: Opening,
  ) {}

  static async of(command: string, flags: Flags): Promise<Deployment> {
    const { 'env-file': envFilePath = [], file = [], 'secrets-dir': secretsDir, vars } = flags;
    const absent = [...envFilePath, ...file, ...(secretsDir ?? [])].find((path) => !exists(path));
    if (absent !== undefined) throw new UsageError(`${absent} does not exist.`);

    // Generated files must not depend on the machine that makes them.
    const isolated =
      command !== 'check' || envFilePath.length + file.length > 0 || vars !== undefined;
    const overrides: LoadOptions = {
      ...(isolated && {
        env: {},
        sources: [],
        secretsDir: [],
        envFilePath,
        files: file.map((path) => configFile(path, { required: true })),
      }),
      ...(secretsDir && { secretsDir }),
      ...(flags.strict && { strict: true }),
      ...(flags['fail-on-warning'] && { failOnWarning: true }),
      ...(flags.warning && { warnings: Object.fromEntries(flags.warning.map(levelIn)) }),
      ...(flags.prefix !== undefined && { prefix: flags.prefix }),
      ...(flags.separator !== undefined && { separator: flags.separator }),
    };
    const assumed = (flags.assume ?? []).flatMap((names) => names.match(/[^\s,]+/g) ?? []);
    if (assumed.join().includes('=')) throw new UsageError('--assume takes names, with no values.');
    const topLayer = vars === undefined ? undefined : await varsLayer(vars);
    return new Deployment(overrides, { topLayer, assumed });
  }

  /** The app's options, with those of the command over them. */
  options(given: LoadOptions): LoadOptions {
    // The app reads its stage's variable, though the command may set aside the files that it picks.
    const stages = (this.overrides.files ? pathsOf(given) : [])
      .flatMap(referencesIn)
      .map((name) => [name, 'off']);
    const levels = { ...Object.fromEntries(stages), ...given.warnings, ...this.overrides.warnings };
    const hasLevels = stages.length > 0 || this.overrides.warnings;
    return { ...given, ...this.overrides, ...(hasLevels && { warnings: levels }) };
  }

  load(request: Request, given: LoadOptions = {}): LoadResult {
    return this.#note(load(this.#withOwnValues(request), this.options(given)));
  }

  async loadAsync(request: Request, given: LoadOptions = {}): Promise<LoadResult> {
    return this.#note(await loadAsync(this.#withOwnValues(request), this.options(given)));
  }

  /** The app's import must run on after `selectConfig`, though some fields have failed. */
  #withOwnValues(request: Request): Request {
    const more = request.isPartial && { placeholder };
    return { ...request, ...more, ...this.opening, sources: this.#sources };
  }

  #note(result: LoadResult): LoadResult {
    this.#sources = result.sources;
    this.issues.push(...result.issues);
    return result;
  }
}

/** The files that an app's options name, as they are written. */
export function pathsOf({ envFilePath, files }: LoadOptions): string[] {
  const all = [...toArray(envFilePath || []), ...toArray(files)];
  return all.map((file) => String(typeof file === 'string' ? file : file?.path));
}

function levelIn(flag: string): [key: string, level: WarningLevel] {
  const [, key, level] = /^(.+)=(.*)$/.exec(flag) ?? [];
  if (key && WARNING_LEVELS.includes(level)) return [key, level as WarningLevel];
  throw new UsageError('--warning takes a code or a name, and off, warn or fail, as in typo=off.');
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
  if (json.rounded) throw new UsageError(`${name} has ${INEXACT}. Put it in quotes.`);
  return { ...recordLayer(name, json.value), dedicated: true };
}
