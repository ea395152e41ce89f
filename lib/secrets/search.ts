import { unescape } from 'node:querystring';
import type { Span } from './span.js';

/** A URL may stand in the query of another, and that in a third. */
const MAX_DECODINGS = 3;
/** One character of UTF-8 in percent escapes. */
const ESCAPE =
  /%[0-7][\da-f]|%[cd][\da-f]%[89ab][\da-f]|%e[\da-f](?:%[89ab][\da-f]){2}|%f[0-4](?:%[89ab][\da-f]){3}/gi;

/**
 * Gives a function that finds needles of four characters or more, whichever of their characters are
 * percent-escaped.
 */
export function searchFor(needles: Iterable<string>): (text: string) => Span[] {
  const findPlain = plainSearchFor(needles);

  function find(text: string, decodings: number): Span[] {
    const plain = findPlain(text);
    if (decodings === 0 || !text.includes('%')) return plain;
    const decoded = text.replace(ESCAPE, (escape) => unescape(escape));
    const inner = decoded === text ? [] : find(decoded, decodings - 1);
    if (inner.length === 0) return plain;
    const offsets = offsetsIn(text);
    return [...plain, ...inner.map(([start, end]): Span => [offsets[start]!, offsets[end]!])];
  }
  return (text) => find(text, MAX_DECODINGS);
}

/** For each character of the decoded text, and for its end, the place in the text as it is. */
function offsetsIn(text: string): number[] {
  const offsets: number[] = [];
  let at = 0;
  for (const { 0: escape, index } of text.matchAll(ESCAPE)) {
    while (at < index) offsets.push(at++);
    for (let units = unescape(escape).length; units > 0; units--) offsets.push(index);
    at += escape.length;
  }
  while (at <= text.length) offsets.push(at++);
  return offsets;
}

/**
 * One pass, however many the needles are: each is tried only where the hash of the last four
 * characters is that of its own end. Secrets often start alike, as URLs do, and seldom end alike.
 */
function plainSearchFor(needles: Iterable<string>): (text: string) => Span[] {
  const roll = (hash: number, code: number): number => ((hash << 4) ^ code) & 0xffff;
  const needlesByEnd = new Map<number, string[]>();
  // Quicker to ask at each character than the map.
  const isEnd = new Uint8Array(0x10000);
  for (const needle of needles) {
    const codes = [4, 3, 2, 1].map((back) => needle.charCodeAt(needle.length - back));
    const hash = codes.reduce(roll, 0);
    if (!isEnd[hash]) needlesByEnd.set(hash, []);
    isEnd[hash] = 1;
    needlesByEnd.get(hash)!.push(needle);
  }

  return (text) => {
    const spans: Span[] = [];
    for (let end = 1, hash = 0; end <= text.length; end++) {
      hash = roll(hash, text.charCodeAt(end - 1));
      if (!isEnd[hash]) continue;
      for (const needle of needlesByEnd.get(hash)!) {
        if (endsAt(needle, text, end)) spans.push([end - needle.length, end]);
      }
    }
    return spans;
  };
}

/** A number that holds the digits of a secret, as a timestamp may, is not that secret. */
function endsAt(needle: string, text: string, end: number): boolean {
  if (!text.endsWith(needle, end)) return false;
  if (/\D/.test(needle)) return true;
  const start = end - needle.length;
  const before = text.slice(Math.max(start - 2, 0), start);
  return !/\d\.?$/.test(before) && !/^\.?\d/.test(text.slice(end, end + 2));
}
