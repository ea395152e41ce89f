import { abandonIfPromise, isObject, toArray } from '../objects.js';
import type { CheckContext } from './env-type.js';

const REJECTION = Symbol.for('nestjs-envconfig.rejection');

/** Thrown where there is no value to go on with: it is awaited, or its cause is reported elsewhere. */
export const UNCHECKED = Symbol.for('nestjs-envconfig.unchecked');

/** The piece of a list, a map or a file that was rejected. */
interface Part {
  /** Where it is, as in `item 2`. */
  readonly label: string;
  /** Its place among the items, from 0. */
  readonly index?: number;
  readonly text: string;
  /** The map key that it stands under, which may mark it as a credential. */
  readonly name?: string;
  readonly secret?: boolean;
}

interface RejectionDetails {
  readonly code?: 'invalid' | 'rule' | 'definition';
  /** What to write. It never quotes the input. */
  readonly hint?: string;
  /** A better hint that quotes the input, for a value that may be shown. */
  readonly quotingHint?: string;
  /** Words from someone else's code, which may quote the input in any form. */
  readonly reason?: string;
  /** The text has a structure that may hide secrets, so it is not echoed. */
  readonly quiet?: boolean;
  /** Outermost first. */
  readonly parts?: readonly Part[];
}

/**
 * A type or a rule turned a value down. `problem` completes "value ... ", or stands alone for a
 * `definition`. It never quotes the input: one place, which knows what is secret, does the echo.
 */
export class Rejection {
  readonly [REJECTION] = true;

  constructor(
    readonly problem: string,
    readonly details: RejectionDetails = {},
  ) {}
}

/** Not `instanceof`: a type from the CommonJS build may be run by the ESM one. */
export function isRejection(error: unknown): error is Rejection {
  return isObject(error) && REJECTION in error;
}

export function reject(problem: string, hint?: string): never {
  throw new Rejection(problem, { hint });
}

/** Rejects a text that the report must not echo, as its structure may hide secrets. */
export function rejectQuietly(problem: string, hint?: string): never {
  throw new Rejection(problem, { hint, quiet: true });
}

/** Runs the parser of a part, and says in a rejection which part it was. */
export function within<T>(part: Part, parse: () => T): T {
  try {
    return parse();
  } catch (error) {
    if (!isRejection(error)) throw error;
    const parts = [part, ...(error.details.parts ?? [])];
    throw new Rejection(error.problem, { ...error.details, parts });
  }
}

/** Parses each piece. One that waits for an async parser does not hold up those after it. */
export function parseEach<Piece, T>(
  pieces: readonly Piece[],
  parse: (piece: Piece, index: number) => T,
): T[] {
  let isWaiting = false;
  const values = pieces.map((piece, index) => {
    try {
      return parse(piece, index);
    } catch (error) {
      if (error !== UNCHECKED && !isWaiting) throw error;
      isWaiting = true;
      return undefined as T;
    }
  });
  if (isWaiting) throw UNCHECKED;
  return values;
}

/** The message of whatever someone else's code threw. The error itself is dropped. */
export function reasonOf(error: unknown): string {
  if (typeof error === 'string') return error;
  if (isRejection(error)) return error.problem;
  const message = isObject(error) && (error as Error).message;
  return typeof message === 'string' && message ? message : 'no reason was given';
}

/**
 * The context, to spread as the last argument of a check. `(text, min = 3) => ...` gets none, or it
 * would lose its default. A function's length is the same for a default and a rest, so its source is read.
 */
export function contextFor(
  check: (...args: never[]) => unknown,
  position: number,
  context: CheckContext,
): CheckContext[] {
  const source = check.length > position ? '' : String(check);
  const isOwn = /^[^)]*=(?!>)/.test(source) && !/(?<!console\.)\bwarn\b/.test(source);
  return isOwn ? [] : [context];
}

/** Runs a user's `validate` or `validateEnv`, where what it throws or returns is the problem. */
export function runCheck(check: () => unknown): void {
  let result: unknown;
  try {
    result = check();
  } catch (error) {
    result = reasonOf(error);
  }
  assertSynchronous(result);
  if (result === false) throw new Rejection('is not valid', { code: 'rule' });
  const reason = toArray(result).flatMap(complaintsIn).join('; ');
  if (reason) throw new Rejection('is not valid', { code: 'rule', reason });
}

/** Runs the `validateEnv()` of a config or of a value, if it has one. */
export function runValidateEnv(holder: unknown, context: CheckContext): void {
  const check = (holder as { validateEnv?(...given: CheckContext[]): unknown })?.validateEnv;
  if (check) runCheck(() => check.apply(holder, contextFor(check, 0, context)));
}

/** A message, an error, or the finding of a schema or of class-validator. */
function complaintsIn(result: unknown): string[] {
  if (typeof result === 'string') return result ? [result] : [];
  if (!isObject(result)) return [];
  const finding = result as Record<string, unknown>;
  const { name, message, path, property, constraints, children } = finding;
  if (typeof message === 'string' && (name ?? path)) return [reasonOf(result)];
  if (typeof property !== 'string') return [];
  return [...Object.values(constraints ?? {}), ...toArray(children)].flatMap(complaintsIn);
}

/** A check that gave a promise has checked nothing yet, and must not pass for a success. */
export function assertSynchronous(result: unknown): void {
  if (!abandonIfPromise(result)) return;
  throw new Rejection('a check returns a promise', {
    code: 'definition',
    hint: 'Checks and conditions are synchronous. Do async work in a schema or in t.custom().',
  });
}

export const USE_ASYNC =
  'Use loadConfigAsync in place of loadConfig, or selectConfigAsync in place of selectConfig.';
