import type { EnvSource } from '../sources/remote.js';
import { recordOf, roundOf, StoreFailure } from '../sources/store-answer.js';
import type { Secret } from '../types/secret.js';
import { expectOptions, expectText, nameOf } from './arguments.js';
import { keysIn, membersOf, type PrefixOption } from './variables.js';
import { encodePath, failureOf, VaultConnection, type Reply } from './vault-http.js';
import { readAs, type VaultAuth } from './vault-login.js';

export interface VaultOptions extends PrefixOption {
  /** As in `https://vault.internal:8200`. */
  address: string | URL | undefined;
  /** The secret's path under the mount, with no `data/`. */
  path: string;
  /** Where the KV engine is mounted. The default is `secret`. */
  mount?: string;
  /** The version of the KV engine. The default is 2. */
  kvVersion?: 1 | 2;
  namespace?: string;
  /** Give this or `auth`, or neither for a Vault Agent or Proxy that adds the token. */
  token?: string | Secret<string>;
  auth?: VaultAuth;
  /** `false` skips a secret that does not exist. Any other failure is still an issue. */
  required?: boolean;
}

const OPTIONS = [
  'address',
  'path',
  'mount',
  'kvVersion',
  'namespace',
  'token',
  'auth',
  'prefix',
  'required',
];

/**
 * One secret of the KV engine of HashiCorp Vault or OpenBao, whose keys are the variables.
 *
 * @example
 * sources: [vault({ address, path: 'shop', auth: { kubernetes: { role: 'shop' } } })]
 */
export function vault(options: VaultOptions): EnvSource {
  const { mount = 'secret', path, kvVersion = 2 } = options ?? {};
  const name = nameOf('vault', typeof path === 'string' && `${mount}/${path}`);
  return {
    name,
    sensitive: true,
    async load(context) {
      expectOptions('vault', options, OPTIONS);
      if (kvVersion !== 1 && kvVersion !== 2) throw new StoreFailure('kvVersion is not 1 or 2');
      const round = roundOf(context);
      const { address, namespace } = options;
      const connection = new VaultConnection(address, namespace, context.signal, round.deadline);
      const route = encodePath(
        `${expectText('the mount', mount)}/${kvVersion === 2 ? 'data/' : ''}${expectText('the path', path)}`,
      );

      const reply = await readAs(options, route, connection, round);
      const isAbsent = reply.status === 404 && ABSENT.test(reply.body);
      if (isAbsent && options.required === false) return recordOf([]);
      if (reply.status !== 200) {
        throw refusal(reply, route, options) ?? failureOf(reply, connection);
      }
      const data = dataIn(reply.body);
      const keys = keysIn(kvVersion === 2 ? dataIn(data) : data, name, options);
      if (keys) return recordOf(keys);
      throw new StoreFailure(
        'the answer is not a KV secret',
        'Check the address, the mount and kvVersion.',
      );
    },
  };
}

function dataIn(json: string | undefined): string | undefined {
  return membersOf(json)?.find(([key]) => key === 'data')?.[1];
}

/** Vault's own answer for a secret that does not exist. */
const ABSENT = /^\s*\{\s*"errors"\s*:\s*\[\s*\]\s*\}\s*$/;

/** The other causes of a 404, by what its body has. */
const NOT_FOUND: readonly [sign: RegExp, message: string, hint: string][] = [
  [
    /Invalid path for a versioned K\/V/,
    'the engine is of KV version 2',
    'Give kvVersion: 2, or leave it out.',
  ],
  [/no handler for route/, 'no engine is mounted there', 'Check the mount and the namespace.'],
  [/namespace not found/, 'the namespace does not exist', 'Check the namespace option.'],
  [/"destroyed"\s*:\s*true/, 'the latest version of the secret is destroyed', 'Write a new one.'],
  [
    /"deletion_time"\s*:\s*"\d/,
    'the latest version of the secret is deleted',
    'Undelete it, or write a new one.',
  ],
  [/^(?!\s*\{\s*"errors"\s*:\s*\[\s*["\]])/, "the answer is not Vault's", 'Check the address.'],
];

/** The failure for a reply that has a meaning of its own when a secret is read. */
function refusal(
  { status, body }: Reply,
  route: string,
  { token, auth, required }: VaultOptions,
): StoreFailure | undefined {
  if (status === 404) {
    const [, message, hint] = NOT_FOUND.find(([sign]) => sign.test(body)) ?? [];
    if (message) return new StoreFailure(`${message} (404)`, hint);
    if (required === false) return undefined;
    return new StoreFailure(
      'Vault has no such secret (404): it is absent or deleted, or a policy hides it',
      `It was looked for at ${route}. Check the path, the mount, kvVersion and the namespace. If it may be absent, give required: false.`,
    );
  }
  const allow = `Allow read on ${route}, and check the namespace.`;
  if (!token && !auth && (status === 400 || status === 403)) {
    const hint = `Give token or auth, or the address of a Vault Agent or Proxy that has use_auto_auth_token and has logged in. ${allow}`;
    return new StoreFailure(`Vault denies access (${status}), and no token was given`, hint);
  }
  const message =
    'Vault denies access (403): the token is wrong or has expired, or no policy allows the read';
  return status === 403 ? new StoreFailure(message, allow) : undefined;
}
