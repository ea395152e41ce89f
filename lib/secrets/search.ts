import { unescape } from 'node:querystring';
import type { Span } from './span.js';

/** The needles that share their first `depth` characters. It branches only once a search gets here. */
interface Branch {
  needles: string[];
  readonly depth: number;
  children?: Map<number, Branch>;
}

/** A branch with no more needles than this is not worth splitting. */
const FEW = 3;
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

/** One pass, however many the needles are: a hash of the last four characters picks a trie, if any. */
function plainSearchFor(needles: Iterable<string>): (text: string) => Span[] {
  const roll = (hash: number, code: number): number => ((hash << 4) ^ code) & 0xffff;
  const isStart = new Uint8Array(0x10000);
  const tries = new Map<number, Branch>();
  for (const needle of needles) {
    const hash = [0, 1, 2, 3].reduce((sum, at) => roll(sum, needle.charCodeAt(at)), 0);
    if (!isStart[hash]) tries.set(hash, { needles: [], depth: 0 });
    isStart[hash] = 1;
    tries.get(hash)!.needles.push(needle);
  }

  return (text) => {
    const spans: Span[] = [];
    for (let at = 0, hash = 0; at < text.length; at++) {
      hash = roll(hash, text.charCodeAt(at));
      if (!isStart[hash] || at < 3) continue;
      const start = at - 3;
      for (
        let branch = tries.get(hash);
        branch;
        branch = branch.children?.get(text.charCodeAt(start + branch.depth))
      ) {
        if (branch.needles.length > FEW) split(branch);
        for (const needle of branch.needles) {
          if (standsAt(needle, text, start)) spans.push([start, start + needle.length]);
        }
      }
    }
    return spans;
  };
}

/** Leaves a branch only the needle that ends there. */
function split(branch: Branch): void {
  const { needles, depth } = branch;
  branch.children = new Map();
  branch.needles = needles.filter(({ length }) => length === depth);
  for (const needle of needles.filter(({ length }) => length > depth)) {
    const code = needle.charCodeAt(depth);
    if (!branch.children.has(code)) branch.children.set(code, { needles: [], depth: depth + 1 });
    branch.children.get(code)!.needles.push(needle);
  }
}

/** A number that holds the digits of a secret, as a timestamp may, is not that secret. */
function standsAt(needle: string, text: string, start: number): boolean {
  if (!text.startsWith(needle, start)) return false;
  if (/\D/.test(needle)) return true;
  const end = start + needle.length;
  return (
    !/\d\.?$/.test(text.slice(Math.max(start - 2, 0), start)) &&
    !/^\.?\d/.test(text.slice(end, end + 2))
  );
}
