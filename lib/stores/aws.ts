import { StoreFailure } from '../sources/store-answer.js';
import { codeOf } from './network.js';

/** A problem and what to do, by the name of the SDK's error. */
export type Causes = Readonly<Record<string, readonly [message: string, hint?: string]>>;

const REFUSED_LOGIN = [
  'AWS does not accept the credentials',
  'Check that they are for this account, and have not expired.',
] as const;

const COMMON: Causes = {
  CredentialsProviderError: [
    'no AWS credentials were found',
    'Give the app a role, or set AWS_PROFILE.',
  ],
  UnrecognizedClientException: REFUSED_LOGIN,
  InvalidSignatureException: REFUSED_LOGIN,
  ExpiredTokenException: REFUSED_LOGIN,
  InvalidParameterException: [
    'AWS does not accept the name',
    'Check it for spaces and stray characters, or give the ARN.',
  ],
  ThrottlingException: [
    'AWS throttled the request',
    "Start fewer replicas at once, or raise the client's maxAttempts.",
  ],
};

/** The bare `SSMClient` has only `send`, whose commands we would have to import from the SDK. */
export function expectClient(client: unknown, method: string, Class: string): void {
  if (typeof Reflect.get(Object(client), method) === 'function') return;
  const bare = 'send' in Object(client) ? `, and not new ${Class}Client()` : '';
  throw new StoreFailure(`the client has no ${method} method`, `Give new ${Class}()${bare}.`);
}

/** Makes a request, and words its failure. The SDK's own messages may quote the answer. */
export async function callAws<T>(causes: Causes, request: () => PromiseLike<T>): Promise<T> {
  try {
    return await request();
  } catch (error) {
    const { name, message, $metadata } = Object(error) as Error & {
      $metadata?: { httpStatusCode?: number };
    };
    const [known] = [causes, COMMON].filter((table) => Object.hasOwn(table, name));
    if (known) throw new StoreFailure(...known[name]!);
    if (message === 'Region is missing') {
      throw new StoreFailure('the client has no region', 'Set AWS_REGION.');
    }
    const status = $metadata?.httpStatusCode;
    if (status !== undefined) {
      throw new StoreFailure(
        `AWS answered ${status}, and gave no value`,
        "Check the client's endpoint, or try again.",
      );
    }
    const code = codeOf(error);
    throw new StoreFailure(
      `AWS cannot be reached${code ? ` (${code})` : ''}`,
      "Check the client's region and endpoint, and the network.",
    );
  }
}
