import { parseArgs } from 'node:util';
import { reasonOf } from '../types/rejection.js';
import { UsageError } from './usage.js';

const OPTIONS = {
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
  out: { type: 'string' },
  check: { type: 'boolean' },
  format: { type: 'string' },
  project: { type: 'string' },
  prefix: { type: 'string' },
  separator: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

export type Flags = ReturnType<typeof parseArgs<{ options: typeof OPTIONS }>>['values'];

const FLAGS_OF = {
  check: [
    'env-file',
    'file',
    'vars',
    'secrets-dir',
    'assume',
    'strict',
    'fail-on-warning',
    'warning',
    'json',
  ],
  docs: ['out', 'check', 'format'],
  example: ['out', 'check', 'format'],
  schema: ['out', 'check', 'format'],
};

const FORMATS_OF = {
  check: [],
  docs: ['markdown', 'text', 'json'],
  example: ['env', 'yaml'],
  schema: ['vars', 'file'],
};

export type Command = keyof typeof FLAGS_OF;

export function readArguments(args: string[]): { flags: Flags; positionals: string[] } {
  try {
    const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
    return { flags: values, positionals };
  } catch (error) {
    throw new UsageError(`${reasonOf(error).split(/\.\s/)[0]}. See --help.`);
  }
}

/** Refuses what would otherwise be ignored, before any of the user's code is run. */
export function readCommand(
  [command = '', file, extra]: readonly string[],
  flags: Flags,
): { command: Command; file: string | undefined } {
  if (!Object.hasOwn(FLAGS_OF, command)) {
    const what = command ? `There is no command ${command}` : 'No command was given';
    throw new UsageError(`${what}. Use ${Object.keys(FLAGS_OF).join(', ')}, or see --help.`);
  }
  if (extra) throw new UsageError(`Name one module; ${extra} is one too many.`);

  const allowed = [...FLAGS_OF[command as Command], 'project', 'prefix', 'separator'];
  const foreign = Object.keys(flags).find((flag) => !allowed.includes(flag));
  if (foreign) throw new UsageError(`--${foreign} is not an option of ${command}.`);
  if (flags.check && !flags.out) throw new UsageError('--check needs --out, the file to compare.');
  if (flags.separator === '') throw new UsageError('--separator is empty.');
  const formats: string[] = FORMATS_OF[command as Command];
  if (flags.format !== undefined && !formats.includes(flags.format)) {
    throw new UsageError(`--format takes ${formats.slice(0, -1).join(', ')} or ${formats.at(-1)}.`);
  }
  return { command: command as Command, file };
}
