import type { EnvSource } from '../sources/remote.js';
import { StoreFailure } from '../sources/store-answer.js';
import type { Secret } from '../types/secret.js';
import { expectOptions, expectText, nameOf } from './arguments.js';
import { itemsIn, membersIn, variablesOf, type PrefixOption } from './variables.js';
import { encodePath, failureOf, VaultConnection, type Reply } from './vault-http.js';
import { tokenFor, type VaultAuth } from './vault-login.js';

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
  /** Give this, or `auth`. */
  token?: string | Secret<string>;
  auth?: VaultAuth;
}

const OPTIONS = ['address', 'path', 'mount', 'kvVersion', 'namespace', 'token', 'auth', 'prefix'];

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
    async load({ signal }) {
      expectOptions('vault', options, OPTIONS);
      if (kvVersion !== 1 && kvVersion !== 2) throw new StoreFailure('kvVersion is not 1 or 2');
      const connection = new VaultConnection(options.address, options.namespace, signal);
      const route = encodePath(
        `${expectText('the mount', mount)}/${kvVersion === 2 ? 'data/' : ''}${expectText('the path', path)}`,
      );

      const token = await tokenFor(options, connection);
      const reply = await connection.send(route, { token });
      if (reply.status !== 200) throw readFailure(reply, route);
      const data = dataIn(reply.body);
      const items = itemsIn(kvVersion === 2 ? dataIn(data) : data, name);
      if (items) return variablesOf(items, options.prefix);
      throw new StoreFailure(
        'the answer is not a KV secret',
        'Check the address, the mount and kvVersion.',
      );
    },
  };
}

function dataIn(json: string | undefined): string | undefined {
  return membersIn(json)?.find(([key]) => key === 'data')?.[1];
}

function readFailure(reply: Reply, route: string): StoreFailure {
  const { status, body } = reply;
  if (status === 403) {
    return new StoreFailure(
      'Vault denies access (403): the token is wrong or has expired, or no policy allows the read',
      `Allow read on ${route}, and check the namespace.`,
    );
  }
  if (status !== 404) return failureOf(reply);
  if (/"destroyed"\s*:\s*true/.test(body)) {
    return new StoreFailure(
      'the latest version of the secret is destroyed (404)',
      'Write a new one.',
    );
  }
  if (/"deletion_time"\s*:\s*"\d/.test(body)) {
    return new StoreFailure(
      'the latest version of the secret is deleted (404)',
      'Undelete it, or write a new one.',
    );
  }
  return new StoreFailure(
    'Vault has no such secret (404): it is absent or deleted, or a policy hides it',
    `It was looked for at ${route}. Check the path, the mount, kvVersion and the namespace.`,
  );
}
