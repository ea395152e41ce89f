import { readValueFile } from '../disk/decode.js';
import { FileFailure } from '../disk/read-file.js';
import { StoreFailure } from '../sources/store-answer.js';
import type { Secret } from '../types/secret.js';
import { expectOptions, expectText } from './arguments.js';
import { encodePath, failureOf, type VaultConnection } from './vault-http.js';

interface AppRole {
  roleId: string | Secret<string>;
  /** Left out for a role that binds none. */
  secretId?: string | Secret<string>;
  /** The default is `approle`. */
  mount?: string;
}

interface Kubernetes {
  role: string;
  /** The service account's token. The default is where Kubernetes mounts it. */
  tokenPath?: string;
  /** The default is `kubernetes`. */
  mount?: string;
}

/** How to log in to Vault. */
export type VaultAuth = { appRole: AppRole } | { kubernetes: Kubernetes };

interface Login {
  readonly mount: string;
  readonly body: Record<string, string>;
  /** What to check if it is refused. */
  readonly check: string;
}

const SERVICE_ACCOUNT_TOKEN = '/var/run/secrets/kubernetes.io/serviceaccount/token';

/** The token that was given, or else one from a login. */
export async function tokenFor(
  { token, auth }: { token?: unknown; auth?: VaultAuth },
  connection: VaultConnection,
): Promise<string> {
  if (auth === undefined) return expectText('there is no auth option, and the token', token);
  if (token !== undefined) {
    throw new StoreFailure('both token and auth are given', 'Keep one of the two.');
  }
  expectOptions('auth', auth, ['appRole', 'kubernetes']);
  if (Object.keys(auth).length !== 1) {
    throw new StoreFailure('auth takes one of appRole and kubernetes');
  }

  const { mount, body, check } =
    'appRole' in auth ? appRole(auth.appRole) : kubernetes(auth.kubernetes);
  const reply = await connection.send(encodePath(`auth/${mount}/login`), { body });
  if ([400, 401, 403, 404].includes(reply.status)) {
    throw new StoreFailure(
      `Vault refused the login at auth/${mount} (${reply.status})`,
      `Check ${check}, the mount and the namespace.`,
    );
  }
  if (reply.status !== 200) throw failureOf(reply);
  const given = /"client_token"\s*:\s*"([^"\\]+)"/.exec(reply.body)?.[1];
  if (given) return given;
  throw new StoreFailure(
    'the answer to the login has no token',
    'Check the address, and that the role needs no second factor.',
  );
}

function appRole(given: AppRole): Login {
  expectOptions('appRole', given, ['roleId', 'secretId', 'mount']);
  const { roleId, secretId, mount = 'approle' } = given;
  const body = {
    role_id: expectText('roleId', roleId),
    ...('secretId' in given && { secret_id: expectText('secretId', secretId) }),
  };
  return { mount, body, check: 'roleId, and that secretId has not expired or been used up' };
}

function kubernetes(given: Kubernetes): Login {
  expectOptions('kubernetes', given, ['role', 'tokenPath', 'mount']);
  const { role, tokenPath = SERVICE_ACCOUNT_TOKEN, mount = 'kubernetes' } = given;
  const name = expectText('the role', role);
  const jwt = readValueFile(tokenPath);
  if (jwt instanceof FileFailure) {
    throw new StoreFailure(
      `the service account's token cannot be read: ${jwt.reason}`,
      'Check that the app runs in a pod that mounts it, or give tokenPath.',
    );
  }
  return {
    mount,
    body: { role: name, jwt: jwt.trim() },
    check: "that the role is bound to the pod's service account",
  };
}
