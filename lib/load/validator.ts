import { MAX_DEPTH } from '../limits.js';
import { copyWith, isInstance, membersIn } from '../objects.js';
import { loadedOf, remember } from '../record/reading.js';
import { leafOf } from '../types/env-type.js';
import { assertSynchronous } from '../types/rejection.js';
import { unwrap } from '../types/secret.js';
import type { Draft } from './draft.js';
import type { LoadOptions, ValidatorFinding } from '../record/options.js';

/** Runs the `validator` option on an instance and on what it has built from JSON. It gives the messages by field. */
export function runValidator(
  { instance, plan, readings }: Draft,
  validator: NonNullable<LoadOptions['validator']>,
): Map<string, Set<string>> {
  const validate = (target: object): readonly ValidatorFinding[] => {
    const findings = validator(target);
    assertSynchronous(findings);
    // This is class-validator's word for a class with none of its decorators.
    return findings.filter(({ constraints }) => !constraints?.unknownValue);
  };
  const messages = new Map<string, Set<string>>();
  const note = (field: string, findings: readonly ValidatorFinding[]): void => {
    for (const message of messagesOf(findings)) {
      messages.set(field, (messages.get(field) ?? new Set<string>()).add(message));
    }
  };

  for (const { property = '', constraints, children } of validate(thawed(instance) as object)) {
    if (constraints?.whitelistValidation) continue;
    // A nested config class has had a run of its own.
    note(property, [{ constraints, children: plan.positions.has(property) ? children : [] }]);
  }
  for (const { variable, value } of readings) {
    if (!leafOf(variable.type).fromJson) continue;
    // To any depth, so that none needs `@ValidateNested`.
    const built = membersIn(value, unwrap).filter(isInstance);
    for (const one of built) note(variable.field, validate(one));
  }
  return messages;
}

/** A copy to check, with each `Secret` opened: `whitelist` deletes the fields that it does not know. */
function thawed(value: unknown, depth = 0): unknown {
  const inner = unwrap(value);
  if (!Object.isFrozen(inner) || depth > MAX_DEPTH) return inner;
  const thaw = (member: unknown): unknown => thawed(member, depth + 1);
  const loaded = loadedOf(inner);
  if (!loaded) return copyWith(inner, thaw);
  // A real instance, so that its getters have their `#private` fields.
  const copy = new loaded.plan.target();
  for (const [field, member] of Object.entries(inner!)) Reflect.set(copy, field, thaw(member));
  remember(copy, loaded);
  return copy;
}

function messagesOf(findings: readonly ValidatorFinding[]): string[] {
  return findings.flatMap(({ constraints = {}, children = [] }) => [
    ...Object.values(constraints),
    ...messagesOf(children),
  ]);
}
