import { MAX_DEPTH } from '../limits.js';
import type { EnvType } from './env-type.js';
import { whyInexact } from './number.js';
import { reasonOf, rejectQuietly } from './rejection.js';

export const INEXACT = 'a number that is too large to be exact, or too close to zero';
export const BACKSLASH_HINT = 'In JSON, write a backslash as \\\\.';
const SYNTAX_HINT = 'JSON has double quotes around keys and text, and no trailing comma.';

/** Cuts JSON into strings, punctuation and the words between them. It checks nothing. */
export class JsonScanner {
  readonly #token = /["[\]{},:]|[^"[\]{},: \t\r\n]+/g;
  /** Where the last token starts. */
  start = 0;

  constructor(private readonly text: string) {}

  /** The next token as it is written, or `''` after the last. */
  next(): string {
    const match = this.#token.exec(this.text);
    if (!match) return '';
    this.start = match.index;
    if (match[0] !== '"') return match[0];
    // A pattern for a whole string would overflow the stack on a long one.
    let end = this.start + 1;
    while (end < this.text.length && this.text[end] !== '"') end += this.text[end] === '\\' ? 2 : 1;
    this.#token.lastIndex = end + 1;
    return this.text.slice(this.start, end + 1);
  }
}

/**
 * `JSON.parse`, with a depth limit and with what it forgets. `members` is the source of each top-level
 * item, or of each key and value in turn. `rounded` says that some number has lost its value.
 */
export function readJson(text: string): { value: unknown; members: string[]; rounded: boolean } {
  const scanner = new JsonScanner(text);
  const members: string[] = [];
  let rounded = false;
  let depth = 0;
  let start = 0;
  for (let token = scanner.next(); token; token = scanner.next()) {
    if (token === ',' || token === ':') continue;
    if (depth === 1) start = scanner.start;
    if (token === '[' || token === '{') depth++;
    else if (token === ']' || token === '}') depth--;
    else rounded ||= isInexact(token);
    if (depth > MAX_DEPTH) rejectQuietly(`is JSON nested past the limit of ${MAX_DEPTH}`);
    if (depth === 1 && start > 0) members.push(text.slice(start, scanner.start + token.length));
  }
  return { value: parse(text), members, rounded };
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
  if (member === 'null') rejectQuietly('has a null in it');
  return member.startsWith('"') ? (JSON.parse(member) as string) : member;
}

/** The JSON that `memberText` turns back into `text`. */
export function memberJson(text: string, type: EnvType<unknown>): string {
  return type.takes === 'json' ? text : JSON.stringify(text);
}

function isInexact(token: string): boolean {
  if (token.length < 5 || !/^-?\d[\d.eE+-]*$/.test(token)) return false;
  return /[.eE]/.test(token) ? whyInexact(token) !== undefined : !Number.isSafeInteger(+token);
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    // Node's message may quote the input.
    const reason = reasonOf(error);
    const [, at = ''] = / JSON( at position \d+)(?: \(line .*\))?$/.exec(reason) ?? [];
    const hint = /^Bad .*escape/.test(reason) ? BACKSLASH_HINT : SYNTAX_HINT;
    return rejectQuietly(`is not valid JSON${at}`, hint);
  }
}
