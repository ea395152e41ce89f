// Controls, line and paragraph separators, and the marks that hide or reorder text in a terminal.
// oxlint-disable-next-line no-control-regex
const UNPRINTABLE = /[\x00-\x1f\x7f-\x9f\u200b\u200e\u200f\u2028-\u202e\u2066-\u2069\ufeff]/g;
const NAMED: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };
const MAX_ECHO = 60;

/** What stands for a secret, whatever its length. */
export const MASK = '[*****]';

/** Escapes what could forge a log line or steer a terminal. */
export function printable(text: string): string {
  return text.replace(
    UNPRINTABLE,
    (found) => NAMED[found] ?? `\\u${found.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Text cut to a length that suits a message, and printable. */
export function excerpt(text: string): string {
  return printable(text.length > MAX_ECHO ? `${text.slice(0, MAX_ECHO)}...` : text);
}
