import { LARGE_SECRET } from '../limits.js';
import { MASK } from '../printable.js';
import { endOfString } from '../types/json-text.js';
import { formsOf } from './forms.js';

/** A shorter secret is not looked for: `1` or `true` would be found in every line. */
const MIN_REDACTED_LENGTH = 6;

/** A line of a key, which a logger may print apart from the others. */
const KEY_LINE = /^[\w+/=-]{16,}$/;
/** In JSON: the start of a string, the bytes of a Buffer, or a number. */
const JSON_TOKEN = /"|\[\d[\d,]*\]|-?\d[\d.eE+-]*/g;

type Span = [start: number, end: number];

/** Gives a function that replaces each of the secrets in a text. A line of JSON stays valid JSON. */
export function redactorOf(secrets: Iterable<string>): (text: string) => string {
  const find = finderOf(new Set([...new Set(secrets)].flatMap(needlesOf)));

  function redact(text: string): string {
    const spans = find(text);
    if (spans.length === 0) return text;
    if (isJson(text)) return redactJson(text);
    const lines = text.split('\n');
    if (lines.length > 1 && lines.every((line) => !line || isJson(line))) {
      return lines.map(redact).join('\n');
    }
    const kept = spans.map(([start], index) => text.slice(spans[index - 1]?.[1] ?? 0, start));
    return [...kept, text.slice(spans.at(-1)![1])].join(MASK);
  }

  /** Token by token, since a match in the raw line may run through a quote or an escape. */
  function redactJson(json: string): string {
    const token = new RegExp(JSON_TOKEN);
    let result = '';
    let done = 0;
    for (let match = token.exec(json); match; match = token.exec(json)) {
      if (match[0] === '"') token.lastIndex = endOfString(json, token.lastIndex);
      result +=
        json.slice(done, match.index) + redactToken(json.slice(match.index, token.lastIndex));
      done = token.lastIndex;
    }
    return result + json.slice(done);
  }

  function redactToken(token: string): string {
    if (token.startsWith('"')) {
      const text = JSON.parse(token) as string;
      const redacted = redact(text);
      return redacted === text ? token : JSON.stringify(redacted);
    }
    // A timestamp that holds the digits of a secret is not that secret.
    const isSecret = ([start, end]: Span): boolean =>
      token[0] === '[' || end - start === token.length;
    return find(token).some(isSecret) ? `"${MASK}"` : token;
  }

  // A logger may hand over a stack or a message that is not there.
  return (text) => (typeof text === 'string' ? redact(text) : text);
}

function needlesOf(secret: string): string[] {
  if (secret.trim().length < MIN_REDACTED_LENGTH) return [];
  if (secret.length > 16 * LARGE_SECRET) return [secret, ...formsOf(secret.slice(0, LARGE_SECRET))];
  const lines = secret.split(/\s+|\\n/).filter((line) => KEY_LINE.test(line));
  return [...formsOf(secret), secret.trim(), ...lines].filter(
    ({ length }) => length >= MIN_REDACTED_LENGTH,
  );
}

/**
 * Finds needles in one pass, however many they are: a rolling hash of the last four characters
 * says whether any needle starts with them. Overlapping matches become one span.
 */
function finderOf(needles: Iterable<string>): (text: string) => Span[] {
  const roll = (hash: number, code: number): number => ((hash << 4) ^ code) & 0xffff;
  const isStart = new Uint8Array(0x10000);
  const byStart = new Map<number, string[]>();
  for (const needle of needles) {
    const hash = [0, 1, 2, 3].reduce((sum, at) => roll(sum, needle.charCodeAt(at)), 0);
    if (!isStart[hash]) byStart.set(hash, []);
    isStart[hash] = 1;
    byStart.get(hash)!.push(needle);
  }

  return (text) => {
    const spans: Span[] = [];
    for (let at = 0, hash = 0; at < text.length; at++) {
      hash = roll(hash, text.charCodeAt(at));
      if (!isStart[hash] || at < 3) continue;
      const start = at - 3;
      for (const needle of byStart.get(hash)!) {
        if (!text.startsWith(needle, start)) continue;
        const last = spans.at(-1);
        if (last && start <= last[1]) last[1] = Math.max(last[1], start + needle.length);
        else spans.push([start, start + needle.length]);
      }
    }
    return spans;
  };
}

function isJson(text: string): boolean {
  if (!/^\s*[{["]/.test(text)) return false;
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}
