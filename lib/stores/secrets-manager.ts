import { isUtf8 } from 'node:buffer';
import type { EnvSource } from '../sources/remote.js';
import { recordOf, StoreFailure } from '../sources/store-answer.js';
import { reasonOf } from '../types/rejection.js';
import { expectOptions, expectText, nameOf } from './arguments.js';
import { callAws, expectClient, type Causes } from './aws.js';
import { keyOf, keysIn, type PrefixOption } from './variables.js';

interface SecretValue {
  SecretString?: string;
  SecretBinary?: Uint8Array;
}

/** `new SecretsManager()` of `@aws-sdk/client-secrets-manager`. */
export interface SecretsManagerClient {
  getSecretValue(
    input: { SecretId: string },
    options: { abortSignal: AbortSignal },
  ): PromiseLike<SecretValue>;
}

export interface SecretsManagerOptions extends PrefixOption {
  /** The whole secret is the value of this one variable. */
  variable?: string;
  /** With `variable`: gives the secret in base64, for bytes that are not text and `t.base64()`. */
  base64?: boolean;
  /** `false` skips a secret that does not exist. Any other failure is still an issue. */
  required?: boolean;
}

const CAUSES: Causes = {
  ResourceNotFoundException: [
    'the secret was not found',
    "Check its name, and the client's region and account. If it may be absent, give { required: false }.",
  ],
  InvalidRequestException: [
    'the secret cannot be read in its state: most likely it is pending deletion',
    'Restore it with aws secretsmanager restore-secret, or name another.',
  ],
  AccessDeniedException: [
    'access to the secret is denied',
    "Allow secretsmanager:GetSecretValue on it to the app's role, and kms:Decrypt if it has a key of yours.",
  ],
  DecryptionFailure: [
    'the secret cannot be decrypted',
    "Check that its KMS key is enabled, and allow kms:Decrypt to the app's role.",
  ],
  ValidationException: ["the secret's name is not valid", 'Give its name or its ARN.'],
};

/**
 * One secret of AWS Secrets Manager: a JSON object of variables, or with `variable` one value.
 *
 * @example
 * sources: [secretsManager(new SecretsManager(), 'shop/production')]
 */
export function secretsManager(
  client: SecretsManagerClient,
  id: string,
  options: SecretsManagerOptions = {},
): EnvSource {
  const name = nameOf('secretsManager', id);
  return {
    name,
    sensitive: true,
    async load({ signal }) {
      expectClient(client, 'getSecretValue', 'SecretsManager');
      expectOptions('secretsManager', options, ['variable', 'prefix', 'base64', 'required']);
      const SecretId = expectText("the secret's id", id);
      const key =
        'variable' in options ? expectText('the variable option', options.variable) : undefined;

      const secret = await callAws(CAUSES, async () => {
        try {
          return await client.getSecretValue({ SecretId }, { abortSignal: signal });
        } catch (error) {
          if ((error as Error | undefined)?.name !== 'ResourceNotFoundException') throw error;
          // AWS has one error for a secret that is absent, and for one that has no value yet.
          if (reasonOf(error).includes('staging label')) return {};
          if (options.required === false) return undefined;
          throw error;
        }
      });
      if (!secret) return recordOf([]);
      const text = textOf(secret, options);
      const keys = key
        ? [keyOf(key, { text, source: name, secret: true }, options)]
        : keysIn(text, name, options);
      if (keys) return recordOf(keys);
      throw text.trimStart().startsWith('{')
        ? new StoreFailure(
            'the secret is not a JSON object, as its JSON is broken',
            'JSON has double quotes around keys and text, and no trailing comma.',
          )
        : new StoreFailure(
            'the secret is not a JSON object of variables',
            "For a secret that is one value, give { variable: 'NAME' }.",
          );
    },
  };
}

function textOf(
  { SecretString, SecretBinary }: SecretValue,
  { base64 }: SecretsManagerOptions,
): string {
  const given = SecretString ?? SecretBinary;
  if (given === undefined) {
    throw new StoreFailure(
      'the secret exists, but has no value yet',
      'Give it one with aws secretsmanager put-secret-value.',
    );
  }
  const bytes = Buffer.from(given);
  if (base64 || isUtf8(bytes)) return bytes.toString(base64 ? 'base64' : 'utf8');
  throw new StoreFailure(
    'the secret is binary, and is not UTF-8 text',
    "Give { variable: 'NAME', base64: true }, and declare the field with t.base64().",
  );
}
