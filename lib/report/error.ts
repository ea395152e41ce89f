import type { EnvIssue } from '../issue.js';
import { printable } from '../printable.js';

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

export function formatReport(issues: readonly EnvIssue[]): string {
  const lines = [
    `Invalid configuration, ${issues.length} problem${issues.length === 1 ? '' : 's'}:`,
  ];
  const saidOfMissing = new Set<string>();
  for (const { code, path, message, source, hint } of issues) {
    lines.push(`  ${path && `${path}: `}${message}${source ? ` (${source})` : ''}`);
    for (const line of hint?.split('\n') ?? []) {
      // Every missing variable carries the same list of files that were not found.
      if (code === 'missing' && saidOfMissing.has(line)) continue;
      saidOfMissing.add(line);
      lines.push(`    ${line}`);
    }
  }
  return lines.map(printable).join('\n');
}

/**
 * Throws an error on. A report is no fault of the code, so it leaves as if the caller of `entry` had
 * thrown it: uncaught, it then prints with that one frame, and with no line of this package.
 */
export function throwAtCaller(error: unknown, entry: (...args: never[]) => unknown): never {
  if (!(error instanceof EnvConfigError)) throw error;
  const { stackTraceLimit } = Error;
  Reflect.set(Error, 'stackTraceLimit', Math.min(stackTraceLimit, 1));
  Error.captureStackTrace(error, entry);
  Reflect.set(Error, 'stackTraceLimit', stackTraceLimit);
  // Node prints the line of a throw, unless that line has these words.
  throw [error, 'node-do-not-add-exception-line'][0];
}
