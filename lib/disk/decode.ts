import { isUtf8 } from 'node:buffer';
import { FileFailure, readFile } from './read-file.js';

/**
 * Decodes UTF-8 or UTF-16 of either byte order, with or without a byte order mark. `damaged` says that
 * some bytes were not valid, and U+FFFD stands in their place.
 */
export function decode(bytes: Buffer): { text: string; damaged: boolean } {
  const [first, second] = bytes;
  const isLittleEndian = (first === 0xff && second === 0xfe) || (first && second === 0);
  const isBigEndian = (first === 0xfe && second === 0xff) || (first === 0 && second);
  if (!isLittleEndian && !isBigEndian) {
    return { text: bytes.toString().replace(/^\ufeff/, ''), damaged: !isUtf8(bytes) };
  }
  const text = new TextDecoder(isBigEndian ? 'utf-16be' : 'utf-16le').decode(bytes);
  return { text, damaged: bytes.length % 2 === 1 };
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
