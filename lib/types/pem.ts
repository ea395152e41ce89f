import type { EnvType } from './env-type.js';
import { rejectQuietly } from './rejection.js';
import { string } from './string.js';

/** The headers of an encrypted key in OpenSSL's old format. */
const HEADERS = /^\s*(Proc-Type: \S+)\s+(DEK-Info: \S+)/;
const OPENSSH_MAGIC = 'openssh-key-v1\0';

/**
 * Keys or certificates in PEM. Line breaks may be real, `\n` or spaces, or the whole may be in
 * base64. It gives the blocks with real line breaks.
 */
export function pem(): EnvType<string> {
  return { ...string(), name: 'pem', parse: parsePem };
}

function parsePem(given: string): string {
  const text = given.includes('-----') ? given : Buffer.from(given, 'base64').toString();
  // Text between the blocks is a comment, as in a bundle of certificates.
  const [, ...rest] = text.replace(/\\+[nr]/g, '\n').split(/-----(BEGIN|END) ([A-Z\d ]+)-----/);
  if (!text.includes('-----BEGIN') && rest.length === 0) {
    rejectQuietly('is not PEM', 'Give the whole of it, from -----BEGIN to the last -----.');
  }
  let result = '';
  for (let at = 0; at < Math.max(rest.length, 1); at += 6) {
    const [begin, label = '', body = '', end, endLabel, after = ''] = rest.slice(at, at + 6);
    const isClosed = begin === 'BEGIN' && end === 'END' && label === endLabel;
    if (!isClosed || after.includes('-----B')) rejectDamaged();
    result += `-----BEGIN ${label}-----\n${readBody(body)}\n-----END ${label}-----\n`;
  }
  return result;
}

function readBody(body: string): string {
  const [head = '', ...headers] = HEADERS.exec(body) ?? [];
  const digits = body.slice(head.length).replace(/\s/g, '');
  const bytes = Buffer.from(digits, 'base64');
  const isWhole = head ? bytes.length % 8 === 0 : bytes.length >= statedLength(bytes);
  if (!isWhole || digits.length % 4 !== 0 || !/^[A-Za-z\d+/]+={0,2}$/.test(digits)) rejectDamaged();
  return [...headers, ...(head ? [''] : []), ...digits.match(/.{1,64}/g)!].join('\n');
}

/** DER and OpenSSH's format state their length, which tells a line that was lost in the middle. */
function statedLength(bytes: Buffer): number {
  try {
    if (bytes.toString('latin1', 0, OPENSSH_MAGIC.length) === OPENSSH_MAGIC) {
      const skip = (at: number): number => at + 4 + bytes.readUInt32BE(at);
      // The cipher, the KDF and its options; the count of keys; the public and the private key.
      return skip(skip(skip(skip(skip(OPENSSH_MAGIC.length))) + 4));
    }
    if (bytes[0] !== 0x30) return 0;
    const size = bytes.readUInt8(1);
    return size < 0x80 ? 2 + size : 2 + (size - 0x80) + bytes.readUIntBE(2, size - 0x80);
  } catch {
    return Infinity;
  }
}

function rejectDamaged(): never {
  return rejectQuietly(
    'is PEM that is cut short or damaged',
    'Copy it again, whole. In a .env file, put a value of many lines in double quotes.',
  );
}
