import type { EnvType } from './env-type.js';
import { reject } from './rejection.js';
import { checkedText } from './string.js';

export interface UrlOptions {
  /** The schemes that are allowed, as in `['https']`. */
  protocols?: readonly string[];
}

const PARTS = /^([a-z][a-z\d+.-]*):\/\/([^/?#]*)(.*)$/is;
/** A database in a file, as Prisma and SQLite name it: `file:./dev.db`, `sqlite::memory:`. */
const LOCAL_DATABASE = /^(file|sqlite3?):(?!\/\/)\S+$/i;
const WEB = /(?:^|\+)(?:http|ws|ftp)s?$/i;
const ESCAPE_HINT =
  'In a user name or a password, write @ as %40, / as %2F, ? as %3F and # as %23.';

/** A URL with a scheme, as a `URL`. */
export function url(options: UrlOptions = {}): EnvType<URL> {
  const protocols = schemesOf(options);
  return {
    name: 'url',
    kind: 'opaque',
    protocols,
    parse(text) {
      split(text.trim(), protocols);
      return construct(text.trim());
    },
    format: (value) => value.href,
  };
}

/** A URL with a scheme, as the text that was set. It may name many hosts: `mongodb://a,b/db`. */
export function urlString(options: UrlOptions = {}): EnvType<string> {
  const protocols = schemesOf(options);
  const type = checkedText('url', (text) => {
    const local = LOCAL_DATABASE.exec(text);
    if (local) return checkScheme(local[1]!, protocols);
    const [scheme, authority, rest] = split(text, protocols);
    const hosts = authority.slice(authority.lastIndexOf('@') + 1).split(',');
    if (hosts.length > 1 && hosts.includes('')) reject('has an empty host');
    for (const host of hosts) construct(`${scheme}://${host}${rest && '/'}`);
  });
  return { ...type, protocols };
}

/** Refuses what `new URL` would misread, and gives the parts. */
function split(
  text: string,
  allowed?: string[],
): [scheme: string, authority: string, rest: string] {
  const [, scheme, authority = '', rest = ''] = PARTS.exec(text) ?? [];
  if (LOCAL_DATABASE.test(text)) {
    reject('is not a URL with a host', 'For a path such as file:./dev.db, declare t.urlString().');
  }
  if (!scheme || authority + rest === '') {
    const example = allowed?.[0] ?? 'https';
    reject('is not a URL', `Start it with a scheme, as in ${example}://example.com.`);
  }
  if (/\s/.test(text)) reject('has white space in it', 'Write a space as %20.');
  if (hasUnescapedPassword(scheme, authority, rest)) {
    reject('seems to have an unescaped password', ESCAPE_HINT);
  }
  // `new URL` would take the first word of the path for the host.
  if (WEB.test(scheme) && /^(?:$|\\)/.test(authority)) {
    reject('has no host', 'Was it built from a variable that is empty?');
  }
  checkScheme(scheme, allowed);
  return [scheme, authority, rest];
}

function schemesOf({ protocols }: UrlOptions): string[] | undefined {
  return protocols?.map((protocol) => protocol.replace(/:(?:\/\/)?$/, '').toLowerCase());
}

function checkScheme(scheme: string, allowed?: string[]): void {
  if (allowed && !allowed.includes(scheme.toLowerCase())) {
    reject(`does not start with ${allowed.map((protocol) => `${protocol}://`).join(' or ')}`);
  }
}

/**
 * `new URL` reads `postgres://app:12#pw@db` as the host `app`, and `postgres://app:k@te/9@db` as the
 * host `te`, and says nothing. On the web, though, a path may well hold an `@`.
 */
function hasUnescapedPassword(scheme: string, authority: string, rest: string): boolean {
  const at = authority.lastIndexOf('@');
  const login = at === -1 ? authority : authority.slice(0, at);
  if (!login.includes(':') || login.startsWith('[')) return false;
  if (!WEB.test(scheme)) return /^[^=@]*@/.test(rest);
  const isOddHost = at !== -1 && !/[.:]|^localhost$/.test(authority.slice(at + 1));
  return /^[?#][^=/@]*@/.test(rest) || (isOddHost && /^[^=@]*[^/=@]@[a-z]/i.test(rest));
}

function construct(text: string): URL {
  try {
    return new URL(text);
  } catch {
    return reject('is not a URL', `Check the host and the port. ${ESCAPE_HINT}`);
  }
}
