import { MAX_DEPTH } from '../limits.js';
import type { EnvType } from './env-type.js';
import { whyInexact } from './number.js';
import { reasonOf, Rejection } from './rejection.js';

export const INEXACT = 'a number that is too large to be exact, or too close to zero';

export interface JsonText {
  readonly value: unknown;
  /** The source of each top-level item, or of each top-level key and value in turn. */
  readonly members: string[];
  /** Whether `JSON.parse` had to round a large number, or could not hold one. */
  readonly rounded: boolean;
}

/** `JSON.parse`, with a depth limit and with what it forgets: repeated keys and exact digits. */
export function readJson(text: string): JsonText {
  const members: string[] = [];
  let rounded = false;
  let depth = 0;
  let start = 0;
  const token = /["[\]{},:]|-?\d[\d.eE+-]{4,}/g;
  for (let match = token.exec(text); match; match = token.exec(text)) {
    const [found] = match;
    if (found === '"') token.lastIndex = endOfString(text, token.lastIndex);
    else if (found.length > 1) rounded ||= isInexact(found);
    else {
      const opens = found === '[' || found === '{';
      if (depth === 1 && !opens) members.push(text.slice(start, match.index).trim());
      if (depth === (opens ? 0 : 1)) start = token.lastIndex;
      if (found === ']' || found === '}') depth--;
      if (opens && ++depth > MAX_DEPTH) fail(`is JSON nested past the limit of ${MAX_DEPTH}`);
    }
  }
  return { value: parse(text), members: members.filter(Boolean), rounded };
}

/** The keys of a JSON object, each with the source text of its value. */
export function readJsonObject(text: string): [key: string, source: string][] {
  const { members } = readJson(text);
  return Array.from({ length: members.length / 2 }, (_, index) => [
    JSON.parse(members[index * 2]!) as string,
    members[index * 2 + 1]!,
  ]);
}

/** The text that a member of a JSON array or object stands for, to a parser of `type`. */
export function memberText(member: string, type: EnvType<unknown>): string {
  if (type.takes === 'json') return member;
  if (member === 'null') fail('has a null in it');
  return member.startsWith('"') ? (JSON.parse(member) as string) : member;
}

/** The JSON that `memberText` turns back into `text`. */
export function memberJson(text: string, type: EnvType<unknown>): string {
  return type.takes === 'json' ? text : JSON.stringify(text);
}

function isInexact(number: string): boolean {
  if (/^-?\d+$/.test(number)) return !Number.isSafeInteger(Number(number));
  return whyInexact(number) !== undefined;
}

/** The offset after the closing quote of a string whose content starts at `from`. */
export function endOfString(text: string, from: number): number {
  let index = from;
  while (index < text.length && text[index] !== '"') index += text[index] === '\\' ? 2 : 1;
  return index + 1;
}

/** Where `JSON.parse` failed, if its error tells. The rest of the message quotes the input. */
export function positionOf(error: unknown): number | undefined {
  const told = / JSON at position (\d+)(?: \(line \d+ column \d+\))?$/.exec(reasonOf(error));
  return told ? Number(told[1]) : undefined;
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const position = positionOf(error);
    return fail(
      `is not valid JSON${position === undefined ? '' : ` at position ${position}`}`,
      'JSON has double quotes around keys and text, and no trailing comma.',
    );
  }
}

function fail(problem: string, hint?: string): never {
  throw new Rejection(problem, { hint, quiet: true });
}
