import { unescape } from 'node:querystring';
import { LARGE_SECRET } from '../limits.js';
import { MASK, printable } from '../printable.js';
import { formsOf } from './forms.js';
import { maskText } from './mask-text.js';

const MAX_LENGTH = 600;
/** Sharing this many characters in a row with a secret gives a word away. */
const RUN = 4;
/** A large secret holds most short runs by chance, so it takes this many. */
const LONG_RUN = 16;

/** Whether a word is the name of a variable or of a field. */
export type IsName = (word: string) => boolean;

/**
 * Makes a message from someone else's code safe to show. Parsers and validators quote their input
 * whole or in part, escaped or recased, so each word that overlaps a secret is masked. The
 * result is one printable line.
 */
export function scrub(message: string, secrets: readonly string[], isName?: IsName): string {
  const words = shorten(message).split(/\s+/);
  const small = secrets.filter((secret) => secret && secret.length <= LARGE_SECRET);
  const large = secrets.filter((secret) => secret.length > LARGE_SECRET);
  const leaks = leakTest(small);
  const quoted = quotedFrom(large, words);

  // JWT_SECRET overlaps the secret `secret`, and tells nothing of it.
  const isSafeName = (word: string): boolean => {
    const name = word.replace(/^\W+|\W+$/g, '');
    if (!isName?.(name) || small.includes(name)) return false;
    return name === name.toUpperCase() || !small.some((secret) => secret.includes(name));
  };
  const kept = words.map((word, index) =>
    (quoted.has(index) || leaks(word)) && !isSafeName(word) ? MASK : word,
  );
  // Masks in a row become one, or they would tell how many words the secret has.
  const text = kept.filter((word, index) => word !== MASK || kept[index - 1] !== MASK).join(' ');
  return printable(maskText(text, undefined, 'sentence'));
}

function shorten(message: string): string {
  const text = message.trim();
  if (text.length <= MAX_LENGTH) return text;
  // The cut drops the word that it falls in: half a URL would not be recognized, and masked.
  return `${text.slice(0, Math.max(text.lastIndexOf(' ', MAX_LENGTH), 0))} ...`;
}

/** Gives a test of whether a word shares a telling piece with one of the secrets. */
function leakTest(secrets: readonly string[]): (word: string) => boolean {
  const exact = secrets.join('\n');
  const anyForm = secrets.flatMap(allFormsOf).join('\n').toLowerCase();
  const shortPieces = new Set(exact.toLowerCase().match(/(?<![a-z\d])[a-z\d]{1,3}(?![a-z\d])/g));

  return (word) => {
    const lower = word.toLowerCase();
    for (let start = 0; start + RUN <= lower.length; start++) {
      if (anyForm.includes(lower.slice(start, start + RUN))) return true;
    }
    if (lower.split(/[^a-z\d]+/).some((piece) => shortPieces.has(piece))) return true;
    // "is" or "32" may be in a long secret by chance; 'k', in quotes, is there by no chance.
    const core = word.replace(/^["'`(]|["'`)]?[.,:;]*$/g, '');
    const telling = core.length >= 3 || /["'`]/.test(word) || /\W/.test(core);
    return core !== '' && telling && exact.includes(core);
  };
}

/**
 * The places of the words that quote a large secret. An ordinary word is in any document, so it
 * counts only as a part of a longer quotation.
 */
function quotedFrom(secrets: readonly string[], words: readonly string[]): Set<number> {
  const quoted = new Set<number>();
  if (secrets.length === 0) return quoted;
  const heads = secrets.flatMap((secret) => allFormsOf(secret.slice(0, MAX_LENGTH)));
  const holds = (text: string): boolean =>
    heads.some((head) => head.includes(text)) || secrets.some((secret) => secret.includes(text));

  const message = words.join(' ');
  const wordAt = words.flatMap((word, index) => Array<number>(word.length + 1).fill(index));
  for (let start = 0; start + LONG_RUN <= message.length; start += RUN) {
    if (!holds(message.slice(start, start + LONG_RUN))) continue;
    for (const index of wordAt.slice(start, start + LONG_RUN)) quoted.add(index);
  }
  words.forEach((word, index) => {
    const isOrdinary = /^\(?(?:[A-Z]?[a-z]*|[A-Z]*|\d{1,5})[).,:;]*$/.test(word);
    const pieces = isOrdinary ? [] : (word.match(/[\w+/]{4,}/g) ?? []);
    if (!quoted.has(index) && pieces.some(holds)) quoted.add(index);
  });
  return quoted;
}

/** With the percent-encoded forms, which `searchFor` finds by decoding the text instead. */
function allFormsOf(secret: string): string[] {
  // Through bytes, since a lone surrogate cannot be URL-encoded.
  const bytes = Buffer.from(secret);
  const encoded = [bytes.toString(), unescape(bytes.toString())].flatMap((text) => [
    encodeURIComponent(text),
    encodeURI(text),
    String(new URLSearchParams({ '': text })).slice(1),
    Object.assign(new URL('x://x'), { password: text }).password,
  ]);
  return [...formsOf(secret), ...encoded];
}
