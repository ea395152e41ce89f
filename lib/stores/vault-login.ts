import { readValueFile } from '../disk/decode.js';
import { FileFailure } from '../disk/read-file.js';
import { StoreFailure, type Round } from '../sources/store-answer.js';
import type { Secret } from '../types/secret.js';
import { expectOptions, expectText } from './arguments.js';
import { encodePath, failureOf, VaultConnection, type Reply } from './vault-http.js';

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
  readonly lockout?: string;
}

const REVOKE_TIMEOUT = 1000;
const SERVICE_ACCOUNT_TOKEN = '/var/run/secrets/kubernetes.io/serviceaccount/token';

/** The token of one login, and those who use it. */
interface Session {
  readonly reply: Promise<Reply>;
  readers: number;
  /** Revoking the token would revoke a secret too. */
  hasLease?: boolean;
}

/** Sources that are asked together have one signal, and share a login: a `secretId` may be single-use. */
const sessions = new WeakMap<AbortSignal, Map<string, Session>>();

/** Reads a route with the token that was given, with one from a login, or with none, for an agent to add. */
export async function readAs(
  options: { token?: unknown; auth?: VaultAuth },
  route: string,
  connection: VaultConnection,
  { earlier, kept }: Round,
): Promise<Reply> {
  const { token, auth } = options;
  if (auth === undefined) {
    // A token that is there and undefined comes from a variable that is not set.
    const given =
      'token' in options ? expectText('there is no auth option, and the token', token) : undefined;
    return connection.send(route, { token: given });
  }
  if (token !== undefined) {
    throw new StoreFailure('both token and auth are given', 'Keep one of the two.');
  }

  const login = loginOf(auth);
  const { signal, base, namespace } = connection;
  const id = JSON.stringify([base, namespace, login]);
  // A wrapper is asked again for the names of a feature, and by then the token is revoked.
  if (earlier.has(id + route)) return earlier.get(id + route) as Reply;

  const open = sessions.get(signal) ?? new Map<string, Session>();
  const session = open.get(id) ?? {
    reply: connection.send(encodePath(`auth/${login.mount}/login`), { body: login.body }),
    readers: 0,
  };
  sessions.set(signal, open.set(id, session));

  session.readers++;
  const granted = await session.reply;
  const issued = tokenIn(granted, login, connection);
  try {
    const reply = await connection.send(route, { token: issued });
    session.hasLease ||= /"lease_id"\s*:\s*"[^"]/.test(reply.body);
    kept.set(id + route, reply);
    return reply;
  } finally {
    // Not at once: a wrapper may be about to ask another of our sources, with the same login.
    setImmediate(() => {
      if (--session.readers > 0) return;
      open.delete(id);
      // Any Agent or Proxy sets this header, and one that caches gives the same token to others.
      if (!session.hasLease && !granted.headers?.has('x-cache')) revoke(issued, connection);
    });
  }
}

/** Nothing waits for this, and a token that is not revoked expires by itself. */
function revoke(token: string, { base, namespace }: VaultConnection): void {
  // A deadline that has passed allows no second try.
  new VaultConnection(base, namespace, AbortSignal.timeout(REVOKE_TIMEOUT), 0)
    .send('auth/token/revoke-self', { token, body: {} })
    .catch(() => {});
}

function loginOf(auth: VaultAuth): Login {
  expectOptions('auth', auth, ['appRole', 'kubernetes']);
  if (Object.keys(auth).length !== 1) {
    throw new StoreFailure('auth takes one of appRole and kubernetes');
  }
  return 'appRole' in auth ? appRole(auth.appRole) : kubernetes(auth.kubernetes);
}

function tokenIn(
  reply: Reply,
  { mount, check, lockout = '' }: Login,
  connection: VaultConnection,
): string {
  if ([400, 401, 403, 404].includes(reply.status)) {
    throw new StoreFailure(
      `Vault refused the login at auth/${mount} (${reply.status})`,
      `Check ${check}, the mount and the namespace.${reply.status === 403 ? lockout : ''}`,
    );
  }
  if (reply.status !== 200) throw failureOf(reply, connection);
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
  return {
    mount,
    body,
    check: 'roleId, and that secretId has not expired or been used up',
    lockout: ' Five bad logins lock the role for 15 minutes, also against a right secretId.',
  };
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
