// How a failed start, a warning and the `log` option reach the user.
import { ConsoleLogger, Logger } from '@nestjs/common';
import { explainReading } from '../outputs/dump.js';
import { printable } from '../printable.js';
import { readingsOf } from '../record/reading.js';
import { EnvConfigError, textForStderr } from '../report/error.js';
import type { EnvConfigOptions } from './options.js';

const CONTEXT = 'EnvConfig';

/** The warnings that mean that the app runs on a wrong value, and so must not go unseen. */
const URGENT = /\[(?:unresolved|encrypted)\]$|was set after selectConfig|is set \(overrideEnv\)/;

/** Several providers may meet the same problem, but an app gets one report. */
const reported = new WeakSet<object>();

/** Makes Nest's output for a failed start one clean report, and throws the error on. */
export function failStart(error: unknown, app: object): never {
  if (!(error instanceof EnvConfigError)) throw error;
  const report = textForStderr(error);
  // Nest 11 and 12 inspect the error. Nest 10 and most custom loggers print its message and then
  // its stack, which would be the report again over the injector's frames.
  const value = (_depth: number, { colors }: { colors?: boolean } = {}): string =>
    colors ? report : String(error);
  Object.defineProperty(error, Symbol.for('nodejs.util.inspect.custom'), { value });
  error.stack = '';

  // With bufferLogs and no autoFlushLogs, the report would go into a buffer that nobody empties.
  Logger.flush();
  if (isSilenced('error') && !reported.has(app)) process.stderr.write(`${report}\n`);
  reported.add(app);
  throw error;
}

export function warnerOf({ onWarning }: EnvConfigOptions): (warning: string) => void {
  return onWarning ?? warn;
}

function warn(warning: string): void {
  if (URGENT.test(warning) && isSilenced('warn')) process.stderr.write(`${CONTEXT}: ${warning}\n`);
  else new Logger(CONTEXT).warn(warning);
}

export function logError(text: string): void {
  if (isSilenced('error')) process.stderr.write(`${CONTEXT}: ${text}\n`);
  else new Logger(CONTEXT).error(text);
}

export function logValues(configs: readonly object[]): void {
  const logger = new Logger(CONTEXT);
  for (const { key, value, source } of readingsOf(configs).map(explainReading)) {
    logger.log(printable(value === null ? `${key} is unset` : `${key}=${value} (${source})`));
  }
}

/** By `logger: false`, by a list of levels, or by a testing module, whose logger prints only errors. */
function isSilenced(level: 'error' | 'warn'): boolean {
  const logger = new Logger().localInstance;
  if (!(logger instanceof ConsoleLogger)) return !logger;
  const isTesting = logger.constructor.name === 'TestingLogger';
  return !logger.isLevelEnabled(level) || (isTesting && level === 'warn');
}
