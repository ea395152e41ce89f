import { ConsoleLogger, Logger } from '@nestjs/common';
import { EnvConfigError, textForStderr } from '../report/error.js';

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
  const logger = new Logger().localInstance;
  const isSilent = !logger || (logger instanceof ConsoleLogger && !logger.isLevelEnabled('error'));
  if (isSilent && !reported.has(app)) process.stderr.write(`${report}\n`);
  reported.add(app);
  throw error;
}
