import { MAX_DEPTH } from '../limits.js';
import { copyWith, isInstance, isObject, isPlainObject } from '../objects.js';
import { loadedOf } from '../record/reading.js';
import { leafOf } from '../types/env-type.js';
import { assertSynchronous } from '../types/rejection.js';
import { unwrap } from '../types/secret.js';
import type { Draft } from './draft.js';
import type { LoadOptions, ValidatorFinding } from './options.js';
import { withStandIn } from './stand-in.js';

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

  // With `whitelist`, class-validator deletes the fields that it has no decorator for.
  const read = (config: object, field: string): unknown => thawed(Reflect.get(config, field));
  for (const { property = '', constraints, children } of withStandIn(instance, read, validate)) {
    if (constraints?.whitelistValidation) continue;
    // A nested config class has had a run of its own.
    note(property, [{ constraints, children: plan.positions.has(property) ? children : [] }]);
  }
  for (const { variable, value } of readings) {
    if (!leafOf(variable.type).fromJson) continue;
    for (const built of instancesIn(value)) note(variable.field, validate(built));
  }
  return messages;
}

function thawed(value: unknown, depth = 0): unknown {
  const inner = unwrap(value);
  return Object.isFrozen(inner) && depth <= MAX_DEPTH
    ? copyWith(inner, (member) => thawed(member, depth + 1))
    : inner;
}

/** The instances in a value, to any depth, so that none needs `@ValidateNested`. */
function instancesIn(value: unknown): object[] {
  const seen = new Set([unwrap(value)]);
  for (const holder of seen) {
    if (!isObject(holder) || loadedOf(holder)) continue;
    const isRecord = isInstance(holder) || isPlainObject(holder) || Array.isArray(holder);
    const members =
      holder instanceof Map || holder instanceof Set
        ? holder.values()
        : isRecord
          ? Object.values(holder)
          : [];
    for (const member of members) if (isObject(member)) seen.add(unwrap(member));
  }
  return [...seen].filter((holder): holder is object => isInstance(holder) && !loadedOf(holder));
}

function messagesOf(findings: readonly ValidatorFinding[]): string[] {
  return findings.flatMap(({ constraints = {}, children = [] }) => [
    ...Object.values(constraints),
    ...messagesOf(children),
  ]);
}
