import { issue } from '../issue.js';
import { scrub } from '../secrets/scrub.js';
import { secretsOf } from '../secrets/secrets-of.js';
import { isRejection, reasonOf } from '../types/rejection.js';
import type { Pass } from './pass.js';

/**
 * Runs a function of the user's over a config. There is no answer if it threw, which is reported,
 * or if it read a field that had failed, which has been.
 */
export function askUser<T>(what: string, path: string, pass: Pass, ask: () => T): T | undefined {
  const before = pass.spoiledReads;
  try {
    const answer = ask();
    if (pass.spoiledReads === before) return answer;
  } catch (error) {
    if (pass.spoiledReads === before) reportThrow(what, error, path, pass);
  }
  return undefined;
}

/** Reports code of the user's that threw where it should have answered. */
export function reportThrow(what: string, error: unknown, path: string, pass: Pass): void {
  const reason = scrub(reasonOf(error), pass.readings.flatMap(secretsOf), pass.isName);
  const finding = isRejection(error)
    ? issue('definition', `${what} returns a promise`, { path, hint: error.details.hint })
    : issue('definition', `${what} threw: ${reason}`, { path });
  pass.findings.push(finding);
}
