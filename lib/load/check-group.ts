import { issue } from '../issue.js';
import { readingOf } from '../record/reading.js';
import { rejectionIssue } from '../report/rejection-issue.js';
import { scrub } from '../secrets/scrub.js';
import { secretsOf } from '../secrets/secrets-of.js';
import { Rejection, runValidateEnv } from '../types/rejection.js';
import type { Draft } from './draft.js';
import type { Pass } from './pass.js';
import { reportThrow } from './user-code.js';
import { runValidator } from './validator.js';

/**
 * Runs the checks that see a whole instance: the `validator` option, then `validateEnv()`. Either
 * may quote any secret of the group, whose readings start at `firstReading`.
 */
export function checkGroup(draft: Draft, firstReading: number, pass: Pass): void {
  const { instance, plan } = draft;
  const { validateEnv } = instance;
  const { options, findings, isName } = pass;
  if (!options.validator && typeof validateEnv !== 'function') return;

  let secrets: string[] | undefined;
  const groupSecrets = (): string[] =>
    (secrets ??= pass.readings.slice(firstReading).flatMap(secretsOf));
  const report = (field: string, reason: string): void => {
    const reading = readingOf(draft, field);
    draft.sound = false;
    if (reading) {
      reading.status = 'invalid';
      const rejection = new Rejection('is not valid', { code: 'rule', reason });
      findings.push(rejectionIssue(rejection, reading, { otherSecrets: groupSecrets(), isName }));
    } else {
      const path = field ? `${plan.path}.${field}` : plan.path;
      findings.push(issue('rule', scrub(reason, groupSecrets(), isName), { path }));
    }
  };

  const before = pass.spoiledReads;
  try {
    for (const [field, messages] of options.validator
      ? runValidator(draft, options.validator)
      : []) {
      if (!draft.isSpoiled(field)) report(field, [...messages].join('; '));
    }
  } catch (error) {
    if (pass.spoiledReads === before) reportThrow('the validator', error, plan.path, pass);
    draft.sound = false;
  }

  if (!draft.sound || typeof validateEnv !== 'function') return;
  const warn = (message: string): void => {
    pass.slips.push({ text: `${plan.path}: ${scrub(String(message), groupSecrets(), isName)}` });
  };
  try {
    runValidateEnv(instance, { warn });
  } catch (error) {
    const { code, reason = 'validateEnv() returned false' } = (error as Rejection).details;
    if (code === 'rule') report('', reason);
    else reportThrow('validateEnv()', error, plan.path, pass);
    draft.sound = false;
  }
}
