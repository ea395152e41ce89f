import { setTimeout } from 'node:timers/promises';
import { StoreFailure } from '../sources/store-answer.js';
import { expectText } from './arguments.js';
import { codeOf } from './network.js';

export interface Reply {
  /** 0 where the connection failed, and `code` then tells how. */
  readonly status: number;
  readonly code?: string;
  readonly headers?: Headers;
  /** It may hold secrets, and no part of it goes into a message. */
  readonly body: string;
  readonly tries?: number;
}

/** The pause before a further try doubles from the first to the longest, in milliseconds. */
const FIRST_PAUSE = 100;
const LONGEST_PAUSE = 2000;
/** For a failure that may or may not pass, such as a 500. */
const FEW_TRIES = 4;
/** An Agent or Proxy listens before it has logged in, and gets about three seconds to do so. */
const AGENT_TRIES = 6;
const MAX_REDIRECTS = 3;
const DROPPED = /^(?:ECONNRESET|EPIPE|ETIMEDOUT|EAI_AGAIN|UND_ERR_(?:SOCKET|CONNECT_TIMEOUT))$/;

/** Requests to one Vault, all under one deadline. */
export class VaultConnection {
  readonly base: URL;

  constructor(
    address: unknown,
    readonly namespace: string | undefined,
    readonly signal: AbortSignal,
    private readonly deadline: number,
  ) {
    const text = expectText('the address', address instanceof URL ? address.href : address);
    if (!/^https?:\/\/[^\s@?#]+$/i.test(text) || !URL.canParse(text)) {
      throw new StoreFailure(
        'the address is not a URL with a scheme and no login',
        'Write it as in https://vault.internal:8200.',
      );
    }
    this.base = new URL(`${text.replace(/(?:\/v1)?\/*$/, '')}/v1/`);
  }

  /** A GET, or with `body` a POST. What may pass by itself is tried again. */
  async send(route: string, { token, body }: { token?: string; body?: object }): Promise<Reply> {
    const headers = {
      // A Vault proxy may ask for this one.
      'X-Vault-Request': 'true',
      ...(token && { 'X-Vault-Token': headerValue('the token', token) }),
      ...(this.namespace && {
        'X-Vault-Namespace': headerValue('the namespace', this.namespace),
      }),
      ...(body && { 'Content-Type': 'application/json' }),
    };
    const request: RequestInit = {
      ...(body && { method: 'POST', body: JSON.stringify(body) }),
      headers,
      redirect: 'manual',
      signal: this.signal,
    };
    for (let tries = 1; ; tries++) {
      const reply = await follow(new URL(route, this.base), request);
      const backoff = Math.min(FIRST_PAUSE * 2 ** (tries - 1), LONGEST_PAUSE);
      const pause = Math.max(backoff, retryAfter(reply));
      // It gives up while there is time to say why.
      const isLate = Date.now() + pause + FIRST_PAUSE > this.deadline;
      const awaitsAgent = !token && !body && [400, 403].includes(reply.status);
      const allowed = awaitsAgent ? AGENT_TRIES : triesFor(reply);
      if (tries >= allowed || isLate) return { ...reply, tries };
      await setTimeout(pause, undefined, { signal: this.signal });
    }
  }
}

/** Follows redirects within the origin. `fetch` would follow them anywhere, and take the token along. */
async function follow(url: URL, request: RequestInit, hops = 0): Promise<Reply> {
  const reply = await fetchReply(url, request);
  const isRedirect = reply.status >= 300 && reply.status < 400;
  const location = reply.headers?.get('location');
  if (!isRedirect || !location || !URL.canParse(location, url.href)) return reply;

  const next = new URL(location, url);
  if (next.origin !== url.origin) {
    throw new StoreFailure(
      'Vault redirects to another origin, and credentials do not follow it there',
      'Give the address of the active node, or of a load balancer that leads to it.',
    );
  }
  if (hops < MAX_REDIRECTS) return follow(next, request, hops + 1);
  throw new StoreFailure(
    'Vault redirects in a circle',
    "Check its api_addr, and the load balancer's health check.",
  );
}

async function fetchReply(url: URL, request: RequestInit): Promise<Reply> {
  try {
    const response = await fetch(url, request);
    return { status: response.status, headers: response.headers, body: await response.text() };
  } catch (error) {
    return { status: 0, code: codeOf(error), body: '' };
  }
}

export function encodePath(path: string): string {
  const parts = path.split('/').filter(Boolean);
  if (parts.includes('..')) throw new StoreFailure('a path or a mount has .. in it');
  return parts.map(encodeURIComponent).join('/');
}

/** The failure for a reply that means the same on any route. */
export function failureOf(reply: Reply, { base }: VaultConnection): StoreFailure {
  const { status, code = '', body, tries = 1 } = reply;
  const after = tries > 1 ? `, in ${tries} tries` : '';
  if (status === 0) {
    const hint = /CERT|SIGNATURE|ISSUER/.test(code)
      ? 'For a private CA, set NODE_EXTRA_CA_CERTS. VAULT_CACERT is not read.'
      : 'Check the address, and the network between the app and Vault.';
    return new StoreFailure(
      `Vault cannot be reached at ${base.origin}${code && ` (${code})`}${after}`,
      hint,
    );
  }
  if (isSealed(reply)) return new StoreFailure('Vault is sealed (503)', 'Unseal it.');
  if (status === 501) return new StoreFailure('Vault is not initialized (501)');
  const cause = {
    412: 'has not caught up with a write',
    429: 'limits the rate of requests',
    503: /no active|not active/.test(body)
      ? 'has no active node, as during an election'
      : 'is not available',
  }[status];
  return new StoreFailure(
    cause ? `Vault ${cause} (${status})${after}` : `Vault answered ${status}${after}`,
    triesFor(reply) === Infinity
      ? "See Vault's own log, or raise sourceTimeout."
      : "See Vault's own log.",
  );
}

/** What passes by itself is tried until the deadline. */
function triesFor(reply: Reply): number {
  const { status, code = '' } = reply;
  if (isSealed(reply) || status === 501) return 1;
  if (status === 429 || status === 503 || DROPPED.test(code)) return Infinity;
  return status === 412 || status >= 500 || code === 'ECONNREFUSED' ? FEW_TRIES : 1;
}

/** The milliseconds that a reply asks us to wait, given as seconds or as a date. */
function retryAfter({ headers }: Reply): number {
  const given = headers?.get('retry-after') ?? '';
  return (/^\d+$/.test(given) ? Number(given) * 1000 : Date.parse(given) - Date.now()) || 0;
}

function isSealed({ status, body }: Reply): boolean {
  return status === 503 && /sealed/i.test(body);
}

/** `fetch` would quote a bad value in its error. */
function headerValue(what: string, value: string): string {
  if (/^[!-~]+$/.test(value)) return value;
  throw new StoreFailure(`${what} has white space or a character that is not ASCII in it`);
}
