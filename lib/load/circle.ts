// Fields whose defaults or conditions read each other. Each has had an attempt, with the others undefined.
import { isObject, membersIn, tagOf } from '../objects.js';
import type { Failure } from '../record/record.js';
import { unwrap } from '../types/secret.js';
import { accept, isVariableCell, type Attempt, type Cell } from './cell.js';

/**
 * A copy such as `{ ...config }` reads its own field too. That is not to blame for what the code throws,
 * nor for an "undefined" that an unset field would explain.
 */
export function lackMatters({ lacks, had, thrown }: Attempt, cell: Cell): boolean {
  if (lacks.some((lacking) => lacking !== cell)) return true;
  return lacks.length > 0 && !thrown && had.every(({ value }) => value !== undefined);
}

/**
 * An answer stands unless it shows what it lacked, as `https://undefined/` does. The other fields are
 * then asked again, and see it. If no answer stands, the circle is a failure. The order of the fields
 * has no part in this, as all of them are judged at once.
 */
export function breakCircle(members: readonly Cell[]): void {
  const standing = thoseThatStand(members);
  for (const cell of standing) accept(cell, cell.attempt!);
  for (const cell of members) cell.state = standing.length > 0 ? 'pending' : 'failed';
  if (standing.length === 0) members[0]!.failure = circleFrom(members[0]!);
}

function thoseThatStand(members: readonly Cell[]): Cell[] {
  const sound = members.filter((cell) => !showsLack(cell));
  const answered = sound.filter(
    (cell) => !isVariableCell(cell) || cell.attempt!.answer !== undefined,
  );
  const choices = [
    // `(c) => urlOf({ ...c })` reads every field, even its own, so it probably did not need the others.
    answered.filter((cell) => cell.attempt!.lacks.includes(cell)),
    // A default goes before a `when`, whose yes or no would not show that it lacked something.
    answered.filter(isVariableCell),
    // `a: (c) => c.b` with its reverse: neither has a default.
    sound.length === members.length ? sound.filter(isVariableCell) : [],
  ];
  return choices.find(({ length }) => length > 0) ?? [];
}

function showsLack({ attempt }: Cell): boolean {
  const shows = (part: unknown): boolean => {
    if (Array.isArray(part)) return part.includes(undefined);
    const isText = isObject(part) ? tagOf(part) === 'URL' : typeof part === 'string';
    return isText ? /undefined|\bNaN/.test(String(part)) : Number.isNaN(part);
  };
  return attempt!.thrown !== undefined || membersIn(attempt!.answer, unwrap).some(shows);
}

/** Follows what each field lacks until one comes again: `host > url > host`. */
function circleFrom(first: Cell): Failure {
  const path: Cell[] = [];
  let next = first;
  while (!path.includes(next)) {
    const cell = next;
    path.push(cell);
    next = cell.attempt!.lacks.find((lacking) => lacking !== cell) ?? cell;
  }
  const fields = [...path.slice(path.indexOf(next)), next].map(({ plan }) => plan);
  return { kind: 'circle', fields };
}
