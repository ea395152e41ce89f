import type { Span } from './span.js';

const fromHex = (text: string): Buffer => Buffer.from(text.replaceAll(' ', ''), 'hex');

function fromNumbers(text: string): Buffer {
  const withoutKeysOrColours = text.replace(/"\d+\\*"|\[\d+m/g, '');
  return Buffer.from(withoutKeysOrColours.match(/\d+/g)?.map(Number) ?? []);
}

/**
 * The ways in which a log writes bytes out. A line without the `sign` is not searched. The patterns
 * say `x{8}x*`, because `x{8,}` would overflow the stack on a long run.
 */
const NOTATIONS: readonly [sign: string, pattern: RegExp, decode: (text: string) => Buffer][] = [
  // Basic YXBwOmtpdGU0Mg==
  ['asic', /[Bb]asic(?: |%20)([\w+/-]{8}[\w+/-]*=*)/g, (text) => Buffer.from(text, 'base64')],
  // <Buffer 6b 69 74 65 34 32>
  ['<', /<(?:Buffer )?([\da-f ]{16}[\da-f ]*[\da-f])/g, fromHex],
  // [107, 105, 116, 101, 52, 50], also indented in a string, which `inspect` cuts at each line with ' + '
  ['[', /(\[[\d\s,\\nrt'+]{11}[\d\s,\\nrt'+]*\]?)/g, fromNumbers],
  // The same in the colours of `inspect`.
  // oxlint-disable-next-line no-control-regex
  ['\x1b[33m', /(\x1b\[33m[\d\s,m[\x1b]{60}[\d\s,m[\x1b]*m)/g, fromNumbers],
  // {"0":107,"1":105,...}, as JSON has a Uint8Array
  ['{', /(\{[\s\\nrt'+]*"0\\*":[\d\s,:"\\nrt'+]*\d(?:[\s\\nrt'+]*\})?)/g, fromNumbers],
];

/** The places where a text has bytes written out that pass `test`. */
export function writtenBytesIn(text: string, test: (bytes: Buffer) => boolean): Span[] {
  const spans: Span[] = [];
  for (const [sign, pattern, decode] of NOTATIONS) {
    if (!text.includes(sign)) continue;
    for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
      const end = pattern.lastIndex;
      if (test(decode(match[1]!))) spans.push([end - match[1]!.length, end]);
    }
  }
  return spans;
}

/** The texts that bytes may have been made from. */
export function textsOf(bytes: Buffer): string[] {
  return [bytes.toString(), bytes.toString('hex'), bytes.toString('base64')];
}

export function bytesOf(value: ArrayBufferView | ArrayBuffer): Buffer {
  if (!ArrayBuffer.isView(value)) return Buffer.from(value);
  return Buffer.from(value.buffer, value.byteOffset, value.byteLength);
}
