import type { EnvSource } from '../sources/remote.js';
import { recordOf, StoreFailure } from '../sources/store-answer.js';
import type { StoreKey } from '../sources/store-layer.js';
import { expectOptions, expectText, nameOf } from './arguments.js';
import { callAws, expectClient, type Causes } from './aws.js';
import { keyOf, type PrefixOption } from './variables.js';

/** `new SSM()` of `@aws-sdk/client-ssm`. */
export interface ParameterStoreClient {
  getParametersByPath(
    input: { Path: string; Recursive: boolean; WithDecryption: boolean; NextToken?: string },
    options: { abortSignal: AbortSignal },
  ): PromiseLike<{
    Parameters?: { Name?: string; Type?: string; Value?: string }[];
    NextToken?: string;
  }>;
}

export interface ParameterStoreOptions extends PrefixOption {
  /** `false` lets the path have no parameters. */
  required?: boolean;
}

const CAUSES: Causes = {
  AccessDeniedException: [
    'access to the parameters is denied',
    'Allow ssm:GetParametersByPath on the path itself: a policy on /shop/production/* does not cover /shop/production. Add kms:Decrypt if they have a key of yours.',
  ],
  InvalidKeyId: [
    'a parameter cannot be decrypted',
    'Check that its KMS key exists and is enabled.',
  ],
  ValidationException: ['the path is not valid', 'Write it as in /shop/production.'],
};

/**
 * The parameters of AWS Systems Manager under a path: there, `db/password` serves `DB_PASSWORD`.
 * A `SecureString` is a secret.
 *
 * @example
 * sources: [parameterStore(new SSM(), '/shop/production')]
 */
export function parameterStore(
  client: ParameterStoreClient,
  path: string,
  options: ParameterStoreOptions = {},
): EnvSource {
  return {
    name: nameOf('parameterStore', path),
    // This holds only where a wrapper has copied the record, and lost the type of each parameter.
    sensitive: true,
    async load({ signal }) {
      expectClient(client, 'getParametersByPath', 'SSM');
      expectOptions('parameterStore', options, ['required', 'prefix']);
      const Path = expectText('the path', path).replace(/(?<=.)\/+$/, '');
      if (!Path.startsWith('/')) {
        throw new StoreFailure(
          'the path does not start with /',
          'Write it as in /shop/production.',
        );
      }

      const keys: StoreKey[] = [];
      let NextToken: string | undefined;
      // A page may be empty, and still not be the last.
      do {
        signal.throwIfAborted();
        const input = { Path, Recursive: true, WithDecryption: true, NextToken };
        const page = await callAws(CAUSES, () =>
          client.getParametersByPath(input, { abortSignal: signal }),
        );
        for (const { Name = '', Type, Value = '' } of page.Parameters ?? []) {
          const key = Name.replace(Path, '').replace(/^\//, '');
          const source = nameOf('parameterStore', Name);
          keys.push(keyOf(key, { text: Value, source, secret: Type === 'SecureString' }, options));
        }
        ({ NextToken } = page);
      } while (NextToken);

      if (keys.length > 0 || options.required === false) return recordOf(keys);
      throw new StoreFailure(
        'there are no parameters under the path',
        "Check the path, its letter case, and the client's region and account. If it may be empty, give { required: false }.",
      );
    },
  };
}
