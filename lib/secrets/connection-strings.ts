// No URL is parsed here: the passwords that leak are the ones that break parsers.
import { isSecretName } from './secret-name.js';
import type { Span } from './span.js';

/** A text in which a colon has another meaning: "token: too short", or the `key:value` of a map. */
export type TextKind = 'sentence' | 'items';

/** The keys of connection strings. `;host=` ends a password, but `;x=` may be a part of it. */
const KEYWORD =
  /server|host|port|user|login|mail|data|initial|integrated|persist|command|catalog|source|schema|timeout|encrypt|trust|secur|pool|mode|charset|endpoint|account|name|protocol|version|region|retry|auth|replica|connect|driver|provider|client|tenant|entity|path|type|scope|format|expire|multiple|option|^(?:db|ssl|tls|uid|app|api|max|min|id$)/i;

/** All from `://` to the last `@` before the next URL. The user name may be a token, so it goes too. */
export function* urlLogin(text: string): Generator<Span> {
  const nextUrl = /[\s,;|"'[(=][a-z][\w+.:-]*:\/\//gi;
  for (let start = text.indexOf('://') + 3; start >= 3; start = nextUrl.lastIndex) {
    nextUrl.lastIndex = start;
    const url = text.slice(start, nextUrl.exec(text)?.index);
    const at = url.lastIndexOf('@');
    const login = url.slice(0, Math.max(at, 0));
    if (at === -1 || isHostAndPath(login, url.slice(at + 1))) continue;
    yield [start, start + at, /:(.+)/s.exec(login)?.[1]];
  }
}

/** Whether an `@` belongs to a path or a query: `npm.test/@scope`, `db:1/x?user=a@b`. */
function isHostAndPath(before: string, after: string): boolean {
  const [, host = '', port, rest = ''] = /^([\w.-]+)(:\d+)?([/?#\s,][^@:]*)$/.exec(before) ?? [];
  const key = /^\/[\w/.-]*\?(?:.*&)?(\w+)=/.exec(rest)?.[1];
  // With a port, `app:12/a?b=c@db/shop` may as well be a login.
  if (key) return !port || (KEYWORD.test(key) && !/^[\w.-]+[:/]/.test(after));
  return !port && (/\.[a-z]{2,}$/.test(host) || rest.endsWith('/'));
}

/** Within one word, all from the first `:` to the last `@`. */
export function* bareLogin(text: string, kind?: TextKind): Generator<Span> {
  if (kind === 'items' || !text.includes('@')) return;
  for (const { 0: word, index } of text.matchAll(/\S+/g)) {
    const at = word.lastIndexOf('@');
    const colon = word.indexOf(':');
    const harmless = /:\/\/|^mailto:|@sha\d+:/.test(word);
    if (colon !== -1 && colon < at && !harmless) yield [index + colon + 1, index + at];
  }
}

/** Where an address plainly follows the `@`, the password before it may hold white space too. */
export function* dsnLogin(text: string, kind?: TextKind): Generator<Span> {
  if (!text.includes('@')) return;
  const address = [...text.matchAll(/@(?:(\w*\()|\/|(?!sha\d+:)[\w.-]+(?:\/|:\d))/g)].at(-1);
  const user = /(?:(?<![^\s,;=])|(?<=["'[])\w)[\w.-]*:(?!\/\/)/.exec(text);
  if (!address || !user) return;
  const start = user.index + user[0].length;
  const password = text.slice(start, Math.max(address.index, start));
  const isProse = /^\s/.test(password) && (kind === 'sentence' || !address[1]);
  if (!isProse && (address[1] || !password.includes('://'))) yield [start, address.index];
}

/** The values in `password=...`, `"private_key": "..."` and `token:...`. */
export function* pairValues(text: string, kind?: TextKind): Generator<Span> {
  const pair = /(?<![\w.-])([\w.-]+)(\\*["'])?[ \t]*(?:=[ \t]*|(:\s*))/g;
  let nextPair: RegExp | undefined;
  for (let match = pair.exec(text); match; match = pair.exec(text)) {
    const [, name = '', quoted, colon] = match;
    const start = pair.lastIndex;
    if (!isSecretName(name)) continue;
    if (colon && !quoted && (kind || isNoPair(text, match))) continue;
    const toTheEnd = colon || text[start] === '{';
    const span: Span =
      quotedValue(text, start) ??
      (toTheEnd ? [start, text.length] : plainValue(text, start, (nextPair ??= pairPattern(text))));
    yield [span[0], span[1], /^.+?(?=[\s,;&])/s.exec(text.slice(span[0], span[1]))?.[0]];
    pair.lastIndex = span[1];
  }
}

/** A host, a scheme or the subject of a sentence: `http://auth:8080`, `auth: fix the login`. */
function isNoPair(text: string, { 0: head, 1: name = '', index }: RegExpExecArray): boolean {
  const after = text.slice(index + head.length, index + head.length + 40);
  if (head.endsWith(':')) {
    return text.endsWith('//', index) || /^(?:\/\/|\d{2,5}(?:[/,\]\s]|$))/.test(after);
  }
  const mayBeWords = /pass|pw|secret|phrase|mnemonic|authorization/i.test(name);
  return !mayBeWords && /^(?!basic|bearer|token|digest)[a-z']{1,15} \S/i.test(after);
}

function quotedValue(text: string, start: number): Span | undefined {
  const quote = text[start];
  if (quote !== '"' && quote !== "'") return undefined;
  let end = start + 1;
  // A doubled quote, as in a connection string, does not close the value.
  while (end < text.length && (text[end] !== quote || text[end + 1] === quote)) {
    end += text[end] === '\\' || text[end] === quote ? 2 : 1;
  }
  return /^(?:[\s,;&}\]]|$)/.test(text.slice(end + 1, end + 2)) ? [start + 1, end] : undefined;
}

/** A value may hold spaces and separators, so it runs to the next known key, or the next URL. */
function plainValue(text: string, start: number, nextPair: RegExp): Span {
  nextPair.lastIndex = start;
  for (let next = nextPair.exec(text); next; next = nextPair.exec(text)) {
    const key = next[1];
    if (key === undefined || KEYWORD.test(key) || isSecretName(key)) return [start, next.index];
  }
  return [start, text.length];
}

/** In a text whose pairs stand between semicolons, nothing else ends a value. */
function pairPattern(text: string): RegExp {
  return /; ?[a-z][\w .-]{0,40}=/i.test(text)
    ? /; ?([a-z][\w.-]{0,40})(?: [a-z]{2,20}){0,3}=(?!=|$)/gi
    : /[&,\s]([a-z][\w.-]{0,40})=(?!=|$)|[,\s][a-z][\w+.-]{0,40}:\/\//gi;
}
