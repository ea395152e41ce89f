import { createRequire } from 'node:module';
import { toCheckResult } from '../load/check-config.js';
import { COMMAND_LINE } from '../nest/registration.js';
import { describeVariables } from '../outputs/describe.js';
import { EnvConfigError, textForStderr } from '../report/error.js';
import { readArguments, readCommand, type Flags } from './arguments.js';
import { withUnreadAssumed } from './assumed.js';
import { formatCheck } from './check.js';
import { Deployment, pathsOf } from './deployment.js';
import { discover, type Discovered } from './discover.js';
import { formatJson } from './generators.js';
import { importExports } from './import-module.js';
import { locate } from './locate.js';
import { HELP, UsageError } from './usage.js';
import { isFresh, writeOut } from './write-out.js';

interface Outcome {
  readonly code: 0 | 1 | 2;
  readonly stdout?: string;
  readonly stderr?: string;
}

export async function run(args: string[]): Promise<Outcome> {
  try {
    const { flags, positionals } = readArguments(args);
    if (flags.help) return { code: 0, stdout: HELP };
    if (flags.version) return { code: 0, stdout: `${version()}\n` };
    const { command, file, generate } = readCommand(positionals, flags);

    const target = locate(file, flags.project);
    const deployment = await Deployment.of(command, flags);
    Reflect.set(globalThis, COMMAND_LINE, deployment);

    const exported = await importExports(target).catch((error: unknown) => {
      // The app may have tripped on a value that `selectConfig` could not give it.
      const { issues } = deployment;
      throw command === 'check' && issues.length > 0 ? new EnvConfigError(issues) : error;
    });
    const app = await discover(exported, target.file);
    if (app.note) process.stderr.write(`Note: ${app.note}\n`);
    if (generate) {
      const isExample = command === 'example';
      const variables = describeVariables(app.classes, deployment.options(app.options), isExample);
      return deliver(generate(variables), app, flags);
    }

    const { classes, needs, options } = app;
    const loaded = await deployment.loadAsync({ classes, needs }, options);
    const result = toCheckResult(withUnreadAssumed(loaded));
    const stdout = flags.json ? formatJson(result) : formatCheck(result, process.stdout);
    return { code: result.ok ? 0 : 1, stdout };
  } catch (error) {
    if (error instanceof UsageError) return { code: 2, stderr: error.message };
    if (error instanceof EnvConfigError) return { code: 1, stderr: textForStderr(error) };
    throw error;
  }
}

function deliver(text: string, { options }: Discovered, { out, check: compare }: Flags): Outcome {
  if (out === undefined) return { code: 0, stdout: text };
  if (compare) {
    if (isFresh(out, text)) return { code: 0, stdout: `${out} is up to date.\n` };
    const stderr = `${out} is stale or missing. Run this command without --check to write it.`;
    return { code: 1, stderr };
  }
  writeOut(out, text, pathsOf(options));
  return { code: 0, stdout: `Wrote ${out}.\n` };
}

function version(): string {
  return createRequire(import.meta.url)('../../package.json').version;
}
