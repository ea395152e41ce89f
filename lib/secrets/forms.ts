import { unescape } from 'node:querystring';
import { tryOr } from '../objects.js';

/** The ways in which other code writes a secret out: escaped, URL-decoded, in hex, in base64. */
export function formsOf(secret: string): string[] {
  const bytes = Buffer.from(secret);
  const decoded = unescape(secret);
  // A credential that was found in the text of some JSON is still escaped.
  const unescaped = (parsedJson(`"${secret}"`) ?? secret) as string;
  // An HTML form writes a space as +.
  const encoded = [secret, decoded].map((text) => text.replaceAll(' ', '+'));
  const escaped = [secret, decoded].map(jsonEscaped).flatMap((json) => {
    // As `util.inspect` has it.
    const inspected = json.replaceAll('\\"', '"');
    return [json, jsonEscaped(json), inspected, inspected.replaceAll("'", "\\'")];
  });
  const recoded = [...encodingsOf(bytes), ...shiftedBase64(bytes)];
  return [...new Set([secret, decoded, unescaped, ...encoded, ...escaped, ...recoded])];
}

export function encodingsOf(bytes: Buffer): string[] {
  const hex = bytes.toString('hex');
  return [hex, hex.toUpperCase(), bytes.toString('base64'), bytes.toString('base64url')];
}

function jsonEscaped(text: string): string {
  return JSON.stringify(text).slice(1, -1);
}

/** The value of a text that is a JSON object, array or string. */
export function parsedJson(text: string): unknown {
  return /^\s*[{["]/.test(text) ? tryOr(() => JSON.parse(text)) : undefined;
}

/** After `app:`, a secret starts elsewhere in a group of three bytes, and has other digits. */
function shiftedBase64(bytes: Buffer): string[] {
  return [0, 1, 2].map((offset) => {
    const digits = Buffer.concat([Buffer.alloc(offset), bytes]).toString('base64');
    return digits.slice(Math.ceil((offset * 4) / 3), Math.floor(((offset + bytes.length) * 4) / 3));
  });
}
