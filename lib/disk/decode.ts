import { isUtf8 } from 'node:buffer';
import { FileFailure, readFile } from './read-file.js';

export interface Decoded {
  readonly text: string;
  /** Some bytes were not valid, and U+FFFD stands in their place. */
  readonly damaged: boolean;
}

/** Decodes UTF-8 or UTF-16 of either byte order, with or without a byte order mark. */
export function decode(bytes: Buffer): Decoded {
  const encoding = detectEncoding(bytes);
  if (encoding === 'utf-8') {
    return { text: withoutMark(bytes.toString()), damaged: !isUtf8(bytes) };
  }
  const odd = bytes.length % 2 === 1;
  const pairs = Buffer.from(bytes.subarray(0, odd ? -1 : undefined));
  const text = (encoding === 'utf-16be' ? pairs.swap16() : pairs).toString('utf16le');
  return { text: withoutMark(text) + (odd ? '\ufffd' : ''), damaged: odd };
}

/** What is wrong with a text that is `damaged`, completing its name. */
export const NOT_UTF8 =
  'has bytes that are not UTF-8 (Windows-1252 or Latin-1?); save the file as UTF-8';

/** Gives every line ending as `\n`. */
export function unixLines(text: string): string {
  return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
}

/** Reads a file that holds one value, less the final line break that `echo` and editors add. */
export function readValueFile(path: string): string | FileFailure {
  const bytes = readFile(path);
  if (bytes instanceof FileFailure) return bytes;
  const { text, damaged } = decode(bytes);
  return damaged ? new FileFailure({ code: 'EILSEQ' }) : text.replace(/\r?\n$/, '');
}

function detectEncoding([first, second]: Buffer): 'utf-8' | 'utf-16le' | 'utf-16be' {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be';
  return 'utf-8';
}

function withoutMark(text: string): string {
  return text.startsWith('\ufeff') ? text.slice(1) : text;
}
