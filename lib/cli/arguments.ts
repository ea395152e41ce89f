import { parseArgs } from 'node:util';
import { reasonOf } from '../types/rejection.js';
import { GENERATORS, type Generator } from './generators.js';
import { UsageError } from './usage.js';

const CHECK_OPTIONS = {
  // Node also acts on --env-file, even after a script's name. It leaves -e alone there.
  'env-file': { type: 'string', multiple: true, short: 'e' },
  file: { type: 'string', multiple: true },
  vars: { type: 'string' },
  'secrets-dir': { type: 'string', multiple: true },
  assume: { type: 'string', multiple: true },
  strict: { type: 'boolean' },
  'fail-on-warning': { type: 'boolean' },
  warning: { type: 'string', multiple: true },
  json: { type: 'boolean' },
} as const;

const GENERATOR_OPTIONS = {
  out: { type: 'string' },
  check: { type: 'boolean' },
  format: { type: 'string' },
} as const;

const OPTIONS = {
  ...CHECK_OPTIONS,
  ...GENERATOR_OPTIONS,
  project: { type: 'string' },
  prefix: { type: 'string' },
  separator: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

export type Flags = ReturnType<typeof parseArgs<{ options: typeof OPTIONS }>>['values'];

export function readArguments(args: string[]): { flags: Flags; positionals: string[] } {
  try {
    const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
    return { flags: values, positionals };
  } catch (error) {
    throw new UsageError(`${reasonOf(error).split(/\.\s/)[0]}. See --help.`);
  }
}

/** Refuses what would otherwise be ignored, before the user's code runs. `check` has no generator. */
export function readCommand(
  [command = '', file, extra]: readonly string[],
  flags: Flags,
): { command: string; file?: string; generate?: Generator } {
  const commands = ['check', ...Object.keys(GENERATORS)];
  if (!commands.includes(command)) {
    const what = command ? `There is no command ${command}` : 'No command was given';
    throw new UsageError(`${what}. Use ${commands.join(', ')}, or see --help.`);
  }
  if (extra) throw new UsageError(`Name one module; ${extra} is one too many.`);

  const ofOthers = command === 'check' ? GENERATOR_OPTIONS : CHECK_OPTIONS;
  const foreign = Object.keys(flags).find((flag) => flag in ofOthers);
  if (foreign) throw new UsageError(`--${foreign} is not an option of ${command}.`);
  if (flags.check && !flags.out) throw new UsageError('--check needs --out, the file to compare.');
  if (flags.separator === '') throw new UsageError('--separator is empty.');
  if (command === 'check') return { command, file };

  const generators = GENERATORS[command]!;
  const formats = Object.keys(generators);
  const { format = formats[0]! } = flags;
  if (formats.includes(format)) return { command, file, generate: generators[format] };
  throw new UsageError(`--format takes ${formats.slice(0, -1).join(', ')} or ${formats.at(-1)}.`);
}
