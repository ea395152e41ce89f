import type { EnvIssue } from '../issue.js';
import { printable } from '../printable.js';

/** How the hint starts that says why a condition requires a variable. */
export const REASON = 'It is required because';

const BRAND = Symbol.for('nestjs-envconfig.error');

/** A configuration cannot be used. The message is the whole report, and `issues` is its data. */
export class EnvConfigError extends Error {
  declare readonly issues: readonly EnvIssue[];

  constructor(issues: readonly EnvIssue[]) {
    super(formatReport(issues));
    // Not enumerable, or Node and Nest would print each problem again as an object.
    Object.defineProperty(this, 'issues', { value: issues });
  }

  /** An error from the CommonJS build is an instance of the ESM build's class, and the reverse. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    if (this !== EnvConfigError) return Function.prototype[Symbol.hasInstance].call(this, value);
    return BRAND in Object(value);
  }
}

Object.defineProperties(EnvConfigError.prototype, {
  name: { value: 'EnvConfigError', writable: true, configurable: true },
  [BRAND]: { value: true },
});

/** Node's own rule: a terminal that has colours, unless `FORCE_COLOR`, `NO_COLOR` or the like says otherwise. */
export function takesColour({ isTTY }: { readonly isTTY?: boolean }): boolean {
  if (!isTTY && process.env.FORCE_COLOR === undefined) return false;
  return process.getBuiltinModule('node:tty').WriteStream.prototype.hasColors(16, process.env);
}

/** `styled` makes names bold and hints dim, which goes with any colour that a logger puts around it. */
export function formatReport(issues: readonly EnvIssue[], styled = false): string {
  const style = (code: number, text: string): string =>
    styled ? `\x1b[${code}m${text}\x1b[22m` : text;
  const lines = [
    `Invalid configuration, ${issues.length} problem${issues.length === 1 ? '' : 's'}:`,
  ];
  const saidOfMissing = new Set<string>();
  for (const { code, path, key, message, source, hint } of issues) {
    const words = printable(message).replace(/[\w.-]*\w/g, (word) =>
      word === key ? style(1, word) : word,
    );
    lines.push(
      `  ${path && `${printable(path)}: `}${words}${source ? ` (${printable(source)})` : ''}`,
    );
    for (const line of hint?.split('\n') ?? []) {
      // What missing variables share, such as the files not found, is said once. Each reason is said.
      if (code === 'missing' && saidOfMissing.has(line)) continue;
      if (!line.startsWith(REASON)) saidOfMissing.add(line);
      lines.push(`    ${style(2, printable(line))}`);
    }
  }
  return lines.join('\n');
}

/** The error as it is to be printed on stderr. */
export function textForStderr({ name, issues }: EnvConfigError): string {
  return `${name}: ${formatReport(issues, takesColour(process.stderr))}`;
}

/**
 * Throws an error on. A report is no fault of the code, so it leaves as if the caller of `entry` had
 * thrown it: uncaught, it then prints with that one frame, and with no line of this package.
 */
export function throwAtCaller(error: unknown, entry: (...args: never[]) => unknown): never {
  if (!(error instanceof EnvConfigError)) throw error;
  const { stackTraceLimit } = Error;
  Reflect.set(Error, 'stackTraceLimit', Math.min(stackTraceLimit, 1));
  const caller: { stack?: string } = {};
  for (const holder of [error, caller]) Error.captureStackTrace(holder, entry);
  Reflect.set(Error, 'stackTraceLimit', stackTraceLimit);
  // Node prints the stack. It is replaced unread, or Node would lose the place of the call.
  if (takesColour(process.stderr) && delete error.stack) {
    const value = textForStderr(error) + String(caller.stack).replace(/^.*/, '');
    Object.defineProperty(error, 'stack', { value, writable: true, configurable: true });
  }
  // Node prints the line of a throw, unless that line has these words.
  throw [error, 'node-do-not-add-exception-line'][0];
}
