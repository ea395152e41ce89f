import { isUtf8 } from 'node:buffer';
import type { EnvSource } from '../sources/remote.js';
import { StoreFailure } from '../sources/store-answer.js';
import { expectOptions, expectText, nameOf } from './arguments.js';
import { callAws, expectClient, type Causes } from './aws.js';
import { itemsIn, variablesOf, type PrefixOption } from './variables.js';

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
}

const CAUSES: Causes = {
  ResourceNotFoundException: [
    'the secret was not found',
    "Check its name, and the client's region and account.",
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
      expectOptions('secretsManager', options, ['variable', 'prefix', 'base64']);
      const SecretId = expectText("the secret's id", id);
      const key =
        'variable' in options ? expectText('the variable option', options.variable) : undefined;

      const secret = await callAws(CAUSES, () =>
        client.getSecretValue({ SecretId }, { abortSignal: signal }),
      );
      const text = textOf(secret, options);
      const items = key ? [{ key, text, source: name, secret: true }] : itemsIn(text, name);
      if (items) return variablesOf(items, options.prefix);
      throw new StoreFailure(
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
  if (given === undefined) throw new StoreFailure('the secret has no value', 'Put one into it.');
  const bytes = Buffer.from(given);
  if (base64 || isUtf8(bytes)) return bytes.toString(base64 ? 'base64' : 'utf8');
  throw new StoreFailure(
    'the secret is binary, and is not UTF-8 text',
    "Give { variable: 'NAME', base64: true }, and declare the field with t.base64().",
  );
}
