import { setTimeout } from 'node:timers/promises';
import { StoreFailure } from '../sources/store-answer.js';
import { expectText } from './arguments.js';
import { codeOf } from './network.js';

export interface Reply {
  readonly status: number;
  /** It may hold secrets, and no part of it goes into a message. */
  readonly body: string;
}

/** The pauses before each further try, in milliseconds. */
const BACK_OFF = [100, 200, 400];
const MAX_REDIRECTS = 3;

/** Requests to one Vault, all under one deadline. */
export class VaultConnection {
  readonly #base: URL;
  readonly #namespace: string | undefined;
  readonly #signal: AbortSignal;

  constructor(address: unknown, namespace: string | undefined, signal: AbortSignal) {
    const text = expectText('the address', address instanceof URL ? address.href : address);
    if (!/^https?:\/\/[^\s@?#]+$/i.test(text) || !URL.canParse(text)) {
      throw new StoreFailure(
        'the address is not a URL with a scheme and no login',
        'Write it as in https://vault.internal:8200.',
      );
    }
    this.#base = new URL(`${text.replace(/(?:\/v1)?\/*$/, '')}/v1/`);
    this.#namespace = namespace;
    this.#signal = signal;
  }

  /** A GET, or with `body` a POST. What may pass by itself is tried again. */
  async send(route: string, { token, body }: { token?: string; body?: object }): Promise<Reply> {
    const headers = {
      // A Vault proxy may ask for this one.
      'X-Vault-Request': 'true',
      ...(token && { 'X-Vault-Token': headerValue('the token', token) }),
      ...(this.#namespace && {
        'X-Vault-Namespace': headerValue('the namespace', this.#namespace),
      }),
      ...(body && { 'Content-Type': 'application/json' }),
    };
    const request: RequestInit = {
      method: body ? 'POST' : 'GET',
      headers,
      body: body && JSON.stringify(body),
    };
    for (let tries = 0; ; tries++) {
      const reply = await this.#follow(new URL(route, this.#base), request);
      if (tries === BACK_OFF.length || !mayPass(reply)) return reply;
      await setTimeout(BACK_OFF[tries], undefined, { signal: this.#signal });
    }
  }

  /** `fetch` would take the token to any origin: it drops only the headers that it knows to be secret. */
  async #follow(first: URL, request: RequestInit): Promise<Reply> {
    for (let url = first, hops = 0; hops <= MAX_REDIRECTS; hops++) {
      const { location, ...reply } = await this.#fetch(url, request);
      if (
        reply.status < 300 ||
        reply.status >= 400 ||
        !location ||
        !URL.canParse(location, url.href)
      ) {
        return reply;
      }
      url = new URL(location, url);
      if (url.origin !== first.origin) {
        throw new StoreFailure(
          'Vault redirects to another origin, and credentials do not follow it there',
          'Give the address of the active node, or of a load balancer that leads to it.',
        );
      }
    }
    throw new StoreFailure(
      'Vault redirects in a circle',
      "Check its api_addr, and the load balancer's health check.",
    );
  }

  async #fetch(url: URL, request: RequestInit): Promise<Reply & { location: string | null }> {
    try {
      const response = await fetch(url, { ...request, redirect: 'manual', signal: this.#signal });
      return {
        status: response.status,
        location: response.headers.get('location'),
        body: await response.text(),
      };
    } catch (error) {
      throw new StoreFailure(
        `Vault cannot be reached at ${url.origin}${codeOf(error)}`,
        'Check the address. For a private CA, set NODE_EXTRA_CA_CERTS.',
      );
    }
  }
}

export function encodePath(path: string): string {
  const parts = path.split('/').filter(Boolean);
  if (parts.includes('..')) throw new StoreFailure('a path or a mount has .. in it');
  return parts.map(encodeURIComponent).join('/');
}

/** The failure for a status that means the same on any route. */
export function failureOf(reply: Reply): StoreFailure {
  const { status } = reply;
  if (isSealed(reply)) return new StoreFailure('Vault is sealed (503)', 'Unseal it.');
  if (status === 501) return new StoreFailure('Vault is not initialized (501)');
  const cause = {
    412: 'has not caught up with a write',
    429: 'limits the rate of requests',
    503: 'is sealed, or down for maintenance',
  }[status];
  const tries = mayPass(reply) ? `, in ${BACK_OFF.length + 1} tries` : '';
  return new StoreFailure(
    cause ? `Vault ${cause} (${status})${tries}` : `Vault answered ${status}${tries}`,
    "See Vault's own log.",
  );
}

function mayPass(reply: Reply): boolean {
  const { status } = reply;
  return status === 412 || status === 429 || (status >= 500 && status !== 501 && !isSealed(reply));
}

function isSealed({ status, body }: Reply): boolean {
  return status === 503 && /sealed/i.test(body);
}

/** `fetch` would quote a bad value in its error. */
function headerValue(what: string, value: string): string {
  if (/^[!-~]+$/.test(value)) return value;
  throw new StoreFailure(`${what} has white space or a character that is not ASCII in it`);
}
