import { StoreFailure } from '../sources/store-answer.js';
import { codeOf } from './network.js';

type SdkError = Error & { $metadata?: { httpStatusCode?: number } };

/** A problem and what to do, by the name of the SDK's error. */
export type Causes = Readonly<Record<string, readonly [message: string, hint?: string]>>;

/** What may go wrong with any service, by the name and the message of the SDK's error. */
const COMMON: readonly [sign: RegExp, message: string, hint: string][] = [
  [/^Error: Region is missing/, 'the client has no region', 'Set AWS_REGION.'],
  [
    /^Error: Region not accepted/,
    "the client's region is empty, or has a space or a stray character in it",
    'Write it as in AWS_REGION=eu-west-1.',
  ],
  [
    /^CredentialsProviderError:/,
    'no AWS credentials were found',
    'Give the app a role, or set AWS_PROFILE.',
  ],
  [
    /^Error: Resolved credential object is not valid|Invalid character in header/,
    "a key of the client's credentials is undefined, or has a line break in it",
    'Check the variables that they come from. With a role, leave out the credentials option.',
  ],
  [
    /^Error: E[A-Z]+: .*, (?:open|read)\b/,
    'the file with the web identity token cannot be read',
    "Check AWS_WEB_IDENTITY_TOKEN_FILE, and that the app's user may read the file.",
  ],
  // These come from STS. The stores' own refusal is an AccessDeniedException.
  [
    /^(?:AccessDenied|ValidationError|InvalidIdentityTokenException|IDP\w+):/,
    'AWS does not let the app assume its role',
    "Check AWS_ROLE_ARN and the role's trust policy. On EKS, that must name the cluster's OIDC provider, and the pod's namespace and service account.",
  ],
  [
    /^(?:(?:UnrecognizedClient|InvalidSignature|ExpiredToken)Exception|InvalidClientTokenId):/,
    'AWS does not accept the credentials',
    'Check that they are for this account, and have not expired.',
  ],
  [
    /^InvalidParameterException:/,
    'AWS does not accept the name',
    'Check it for spaces and stray characters, or give the ARN.',
  ],
  [
    /^Throttling(?:Exception)?:/,
    'AWS throttled the request',
    "Start fewer replicas at once, or raise the client's maxAttempts.",
  ],
];

/** The bare `SSMClient` has only `send`, whose commands we would have to import from the SDK. */
export function expectClient(client: unknown, method: string, Class: string): void {
  if (typeof Reflect.get(Object(client), method) === 'function') return;
  const bare = 'send' in Object(client) ? `, and not new ${Class}Client()` : '';
  throw new StoreFailure(`the client has no ${method} method`, `Give new ${Class}()${bare}.`);
}

export async function callAws<T>(causes: Causes, request: () => PromiseLike<T>): Promise<T> {
  try {
    return await request();
  } catch (error) {
    throw failureOf(error, causes);
  }
}

/** In our own words, as the SDK's messages may quote the answer. */
function failureOf(error: unknown, causes: Causes): StoreFailure {
  const { name, message, $metadata } = Object(error) as SdkError;
  if (Object.hasOwn(causes, name)) return new StoreFailure(...causes[name]!);
  const [, problem, hint] = COMMON.find(([sign]) => sign.test(`${name}: ${message}`)) ?? [];
  if (problem) return new StoreFailure(problem, hint);
  if ($metadata?.httpStatusCode) {
    return new StoreFailure(
      `AWS answered ${$metadata.httpStatusCode}, and gave no value`,
      "Check the client's role, region and endpoint, or try again.",
    );
  }
  const code = codeOf(error);
  return code
    ? new StoreFailure(
        `AWS cannot be reached (${code})`,
        "Check the client's region and endpoint, and the network.",
      )
    : new StoreFailure('the client got no answer', 'Check its credentials, region and endpoint.');
}
