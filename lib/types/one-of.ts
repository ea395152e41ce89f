import type { EnvType } from './env-type.js';
import { reject } from './rejection.js';

type Member = string | number;

export interface OneOfOptions {
  /** Reads a member in any letter case. The value is the member as you declared it. */
  ignoreCase?: boolean;
}

/** One of a list of words or numbers, or a member of a TypeScript enum. */
export function oneOf<const T extends Member>(
  members: readonly T[],
  options?: OneOfOptions,
): EnvType<T>;
export function oneOf<const E extends Record<string, Member>>(
  members: E,
  options?: OneOfOptions,
): EnvType<E[keyof E]>;
export function oneOf(
  members: readonly Member[] | Record<string, Member>,
  { ignoreCase = false }: OneOfOptions = {},
): EnvType<Member> {
  const fold = (text: string): string => (ignoreCase ? text.toLowerCase() : text);
  const exact = new Map(spellings(members ?? []));
  const byText = new Map(Array.from(exact, ([text, member]) => [fold(text), member]));
  const choices = [...exact.keys()];

  let defect = choices.length ? undefined : 't.oneOf() was given no members';
  if (choices.some((text) => byText.get(fold(text)) !== exact.get(text))) {
    defect = 't.oneOf() has members that differ only in letter case, so it cannot ignoreCase';
  }
  return {
    name: choices.join('|'),
    kind: 'opaque',
    choices,
    ignoreCase,
    defect,
    parse: (text) => byText.get(fold(text.trim())) ?? reject(`is not one of ${choices.join(', ')}`),
    format: (value) => choices.find((text) => exact.get(text) === value) ?? String(value),
  };
}

function spellings(members: readonly Member[] | Record<string, Member>): [string, Member][] {
  const byValue = (value: Member): [string, Member] => [String(value), value];
  if (Array.isArray(members)) return members.map(byValue);
  // A numeric enum also maps each number back to its name, and is read by either.
  const all = members as Record<string, Member>;
  const named = Object.entries(all).filter(
    ([name, value]) => typeof all[value] !== 'number' || String(all[value]) !== name,
  );
  const numeric = named.filter(([, value]) => typeof value === 'number');
  return [...numeric, ...named.map(([, value]) => byValue(value))];
}
