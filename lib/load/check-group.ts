import { issue } from '../issue.js';
import { isObject, isPlainObject } from '../objects.js';
import { scrub } from '../secrets/scrub.js';
import { loadedOf, readingOf } from '../record/reading.js';
import { rejectionIssue, secretsOf } from '../report/rejection-issue.js';
import {
  assertSynchronous,
  isRejection,
  reasonOf,
  Rejection,
  runCheck,
} from '../types/rejection.js';
import type { Draft } from './draft.js';
import type { ValidatorFinding } from './options.js';
import type { Pass } from './pass.js';

/**
 * Runs the checks that see a whole instance: the `validator` option, then `validateEnv()`. Either
 * may quote any secret of the group, whose readings start at `firstReading`.
 */
export function checkGroup(draft: Draft, firstReading: number, pass: Pass): void {
  const { instance, plan } = draft;
  let secrets: string[] | undefined;
  const groupSecrets = (): string[] =>
    (secrets ??= pass.readings.slice(firstReading).flatMap(secretsOf));

  const before = pass.spoiledReads;
  try {
    if (pass.options.validator) runValidator(draft, groupSecrets, pass);
  } catch (error) {
    if (pass.spoiledReads === before) reportThrow('the validator', error, plan.path, pass);
    draft.sound = false;
  }

  const { validateEnv } = instance;
  if (!draft.sound || typeof validateEnv !== 'function') return;
  try {
    runCheck(() => validateEnv.call(instance));
  } catch (error) {
    const { code, reason = 'validateEnv() returned false' } = (error as Rejection).details;
    if (code === 'rule') reportRule(reason, plan.path, groupSecrets(), pass);
    else reportThrow('validateEnv()', error, plan.path, pass);
    draft.sound = false;
  }
}

/** Reports code of the user's that threw where it should have answered. */
export function reportThrow(what: string, error: unknown, path: string, pass: Pass): void {
  const reason = scrub(reasonOf(error), pass.readings.flatMap(secretsOf));
  const finding = isRejection(error)
    ? issue('definition', `${what} returns a promise`, { path, hint: error.details.hint })
    : issue('definition', `${what} threw: ${reason}`, { path });
  pass.findings.push(finding);
}

function reportRule(reason: string, path: string, secrets: string[], pass: Pass): void {
  pass.findings.push(issue('rule', scrub(reason, secrets), { path }));
}

function runValidator(draft: Draft, secrets: () => string[], pass: Pass): void {
  const validate = (target: object): readonly ValidatorFinding[] => {
    const findings = pass.options.validator!(target);
    assertSynchronous(findings);
    // This is class-validator's word for a class with none of its decorators.
    return findings.filter(({ constraints }) => !constraints?.unknownValue);
  };

  const reasons = new Map<string, string[]>();
  const note = (field: string, found: string[]): void => {
    if (found.length > 0) {
      reasons.set(field, [...new Set([...(reasons.get(field) ?? []), ...found])]);
    }
  };
  for (const { property = '', constraints, children } of validate(draft.instance)) {
    // A nested config class has had a run of its own.
    const inner = draft.plan.positions.has(property) ? children : [];
    note(property, messagesOf([{ constraints, children: inner }]));
  }
  for (const { variable, value } of draft.readings) {
    const isBuilt = variable.type.name === 'json' && isObject(value) && !isPlainObject(value);
    if (isBuilt && !Array.isArray(value) && !loadedOf(value)) {
      note(variable.field, messagesOf(validate(value)));
    }
  }

  for (const [field, messages] of reasons) {
    const reading = readingOf(draft, field);
    const reason = messages.join('; ');
    if (draft.isSpoiled(field)) continue;
    draft.sound = false;
    if (reading) {
      reading.status = 'invalid';
      const rejection = new Rejection('is not valid', { code: 'rule', reason });
      pass.findings.push(rejectionIssue(rejection, reading, secrets()));
    } else {
      reportRule(reason, [draft.plan.path, field].filter(Boolean).join('.'), secrets(), pass);
    }
  }
}

function messagesOf(findings: readonly ValidatorFinding[]): string[] {
  return findings.flatMap(({ constraints = {}, children = [] }) => [
    ...Object.values(constraints),
    ...messagesOf(children),
  ]);
}
