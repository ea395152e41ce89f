import { unescape } from 'node:querystring';
import { printable } from '../printable.js';
import { MASK, maskText } from './mask-text.js';

const MAX_LENGTH = 600;
/** Sharing this many characters in a row with a secret gives a word away. */
const RUN = 4;

/**
 * Makes a message from someone else's code safe to show. Parsers and validators quote their input
 * whole or in part, escaped or recased, so each word that overlaps a secret is masked. The
 * result is one printable line.
 */
export function scrub(message: string, secrets: readonly string[]): string {
  const words = shorten(message).split(/\s+/);
  const leaks = leakTest(secrets.filter(Boolean));
  const kept = words.map((word) => (leaks(word) ? MASK : word));
  // One mask for a run of them, which would tell how many words the secret has.
  const text = kept.filter((word, index) => word !== MASK || kept[index - 1] !== MASK).join(' ');
  return printable(maskText(text, undefined, 'sentence'));
}

function shorten(message: string): string {
  const text = message.trim();
  if (text.length <= MAX_LENGTH) return text;
  // The cut drops the word that it falls in: half a URL is not known for one.
  return `${text.slice(0, Math.max(text.lastIndexOf(' ', MAX_LENGTH), 0))} ...`;
}

function leakTest(secrets: readonly string[]): (word: string) => boolean {
  const exact = secrets.join('\n');
  const anyForm = secrets.flatMap(forms).join('\n').toLowerCase();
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

function forms(secret: string): string[] {
  const bytes = Buffer.from(secret);
  return [
    secret,
    JSON.stringify(secret).slice(1, -1),
    encodeURIComponent(bytes.toString()),
    unescape(secret),
    bytes.toString('base64'),
    bytes.toString('hex'),
  ];
}
