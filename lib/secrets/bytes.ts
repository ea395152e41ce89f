import type { Range } from './search.js';

/** The ways in which a log has bytes written out, each with the way back. */
const NOTATIONS: readonly [pattern: RegExp, decode: (text: string) => Buffer][] = [
  // Basic YXBwOmtpdGU0Mg==
  [/\b[Bb]asic(?: |%20)([\w+/-]{8,}=*)/g, (text) => Buffer.from(text, 'base64')],
  // <Buffer 6b 69 74 65 34 32>
  [/<(?:Buffer )?([\da-f ]{16,}[\da-f])/g, (text) => Buffer.from(text.replaceAll(' ', ''), 'hex')],
  // [107, 105, 116, 101, 52, 50], or {"0":107,"1":105,...} as JSON has a Uint8Array
  [
    /(\[[\d\s,\\n]{11,}\]?|\{\\*"0\\*":[\d,:"\\]{11,}\d\}?)/g,
    (text) => Buffer.from(text.match(/\d+(?![\d\\]*")/g)?.map(Number) ?? []),
  ],
];

/** The places where a text has bytes written out that pass `test`. */
export function writtenBytesIn(text: string, test: (bytes: Buffer) => boolean): Range[] {
  const ranges: Range[] = [];
  for (const [pattern, decode] of NOTATIONS) {
    for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
      const end = pattern.lastIndex;
      if (test(decode(match[1]!))) ranges.push([end - match[1]!.length, end]);
    }
  }
  return ranges;
}

/** The texts that bytes may have been made from. */
export function textsOf(bytes: Buffer): string[] {
  return [bytes.toString(), bytes.toString('hex'), bytes.toString('base64')];
}

export function bytesOf(value: ArrayBufferView | ArrayBuffer): Buffer {
  if (!ArrayBuffer.isView(value)) return Buffer.from(value);
  return Buffer.from(value.buffer, value.byteOffset, value.byteLength);
}
