import { JsonScanner } from '../types/json-text.js';
import { MASK } from '../printable.js';
import { textsOf, writtenBytesIn } from './bytes.js';
import { parsedJson } from './forms.js';
import { MIN_LENGTH, needlesOf } from './needles.js';
import { searchFor } from './search.js';
import { merged, replaced, type Span } from './span.js';

const MASK_IN_JSON = `"${MASK}"`;

export interface Redactor {
  /** Replaces each of the secrets in a text. A line of JSON stays valid JSON. */
  readonly redact: (text: string) => string;
  readonly isInBytes: (bytes: Buffer) => boolean;
}

export function createRedactor(secrets: Iterable<string>): Redactor {
  const needles = [...new Set([...new Set(secrets)].flatMap(needlesOf))];
  const search = searchFor(needles);
  const isInBytes = (bytes: Buffer): boolean =>
    textsOf(bytes).some((text) => search(text).length > 0);
  // `inspect` cuts a Buffer after 50 bytes, so a long secret shows only by its start.
  const endsInSecret = (bytes: Buffer): boolean =>
    bytes.length >= 50 &&
    textsOf(bytes).some((text) => needles.some((needle) => needle.includes(text.slice(-24, -4))));
  const isTelling = (bytes: Buffer): boolean => isInBytes(bytes) || endsInSecret(bytes);
  const find = (text: string): Span[] =>
    merged([...search(text), ...writtenBytesIn(text, isTelling)]);

  function redact(text: string): string {
    // A logger may hand over a stack or a message that is not there.
    if (typeof text !== 'string' || text.length < MIN_LENGTH) return text;
    const spans = find(text);
    if (spans.length === 0 && !mayHideSecret(text)) return text;
    if (spans[0]?.[0] === 0 && spans[0][1] === text.length) return MASK;
    if (isJson(text)) return redactJson(text, spans);
    const lines = text.split('\n');
    const isWithinLines = spans.every(([start, end]) => !text.slice(start, end).includes('\n'));
    if (lines.length > 1 && isWithinLines && lines.every((line) => !line || isJson(line))) {
      return lines.map((line) => line && redactJson(line, find(line))).join('\n');
    }
    return replaced(text, spans, MASK);
  }

  /** Token by token, since a match in the raw line may run through a quote or an escape. */
  function redactJson(json: string, spans: readonly Span[]): string {
    const ends = new Map(spans.map(([start, end]) => [start, end]));
    const isMatched = new Uint8Array(json.length);
    for (const [start, end] of spans) isMatched.fill(1, start, end);
    const scanner = new JsonScanner(json);
    let [result, done] = ['', 0];
    for (let token = scanner.next(); token; token = scanner.next()) {
      const { start } = scanner;
      // A secret that is JSON itself, or the array of its bytes, may stand in the line as a value.
      const isWhole = ends.has(start) && isJson(json.slice(start, ends.get(start)));
      if (start < done || (!isWhole && '[]{},:'.includes(token))) continue;
      result += json.slice(done, start);
      done = isWhole ? ends.get(start)! : start + token.length;
      result += isWhole ? MASK_IN_JSON : redactToken(token, isMatched.subarray(start, done));
    }
    return result + json.slice(done);
  }

  function redactToken(token: string, matched: Uint8Array): string {
    if (!token.startsWith('"')) return matched.includes(1) ? MASK_IN_JSON : token;
    // A match that takes in a quote and what is next to it is not within the string.
    const runsOut =
      token.length > 2 && ((matched[0] && matched[1]) || (matched.at(-1) && matched.at(-2)));
    if (runsOut) return MASK_IN_JSON;
    const text = JSON.parse(token) as string;
    const redacted = redact(text);
    return redacted === text ? token : JSON.stringify(redacted);
  }

  return { redact, isInBytes };
}

/** JSON may write `a/b` as `a\/b` or `\u0061/b`, which shows only once its string is parsed. */
function mayHideSecret(text: string): boolean {
  return text.includes('\\') && /\\[u/\\]|%/.test(text);
}

function isJson(text: string): boolean {
  return parsedJson(text) !== undefined;
}
