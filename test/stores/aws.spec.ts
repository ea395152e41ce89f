import { once } from 'node:events';
import { createServer } from 'node:http';
import { SecretsManager } from '@aws-sdk/client-secrets-manager';
import { SSM, SSMClient } from '@aws-sdk/client-ssm';
import { checkConfig, loadConfigAsync, t } from 'nestjs-envconfig';
import { parameterStore, secretsManager } from 'nestjs-envconfig/stores';
import { projectWith } from '../support/files.js';
import { configOf } from '../support/load.js';
import { runNode } from '../support/process.js';
import { awsSettings, serve } from '../support/server.js';

const QUIET_SDK = {
  AWS_EC2_METADATA_DISABLED: 'true',
  AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED: 'true',
};
Object.assign(process.env, QUIET_SDK);

const text = { type: t.string() };
const Database = configOf({ DB_HOST: text, DB_PASSWORD: text });
const failure = (type) => [400, { __type: type, message: 'it quotes kite42' }];

async function clientOf(Client, answer) {
  const { address, requests } = await serve(answer);
  return { client: new Client(awsSettings(address)), requests };
}

async function expectFailure(source, words) {
  const { issues } = await checkConfig(Database, { env: {}, sources: [source] });
  expect(issues).toMatchObject([{ code: 'source', source: source.name }]);
  expect(`${issues[0].message} ${issues[0].hint}`).toMatch(words);
  expect(JSON.stringify(issues)).not.toContain('kite');
}

describe('secretsManager', () => {
  const sourceOf = async (secret, options) =>
    secretsManager(
      (await clientOf(SecretsManager, () => (Array.isArray(secret) ? secret : [200, secret])))
        .client,
      'shop/production',
      options,
    );
  const loaded = async (Config, secret, options) => ({
    ...(await loadConfigAsync(Config, { env: {}, sources: [await sourceOf(secret, options)] })),
  });

  it('gives a JSON object of variables, masked, and asks only when the classes load', async () => {
    const { client, requests } = await clientOf(SecretsManager, () => [
      200,
      { SecretString: '{"db-host":"db","DB_PASSWORD":"kite42"}' },
    ]);
    const sources = [secretsManager(client, 'shop/production')];
    expect(requests).toEqual([]);
    expect((await checkConfig(Database, { env: {}, sources })).variables).toMatchObject([
      { value: '[*****]', source: 'secretsManager shop/production#db-host' },
      { value: '[*****]' },
    ]);
    expect(requests).toMatchObject([
      {
        headers: { 'x-amz-target': 'secretsmanager.GetSecretValue' },
        body: { SecretId: 'shop/production' },
      },
    ]);
  });

  it('serves an RDS secret under a prefix, with its numbers as written', async () => {
    const SecretString = '{"host":1.10,"password":12345678901234567890,"engine":null}';
    expect(await loaded(Database, { SecretString }, { prefix: 'DB' })).toEqual({
      DB_HOST: '1.10',
      DB_PASSWORD: '12345678901234567890',
    });
  });

  it('skips with required: false a secret that does not exist, and no other failure', async () => {
    const Optional = configOf({ A: { default: 1 } });
    const options = { required: false };
    expect(await loaded(Optional, failure('ResourceNotFoundException'), options)).toEqual({ A: 1 });
    await expectFailure(await sourceOf(failure('AccessDeniedException'), options), /denied/);
  });

  it('gives the whole secret as one variable, be it text or binary', async () => {
    const [Text, Bytes] = [configOf({ KEY: text }), configOf({ KEY: { type: t.base64() } })];
    expect(await loaded(Text, { SecretString: '{"a":1}' }, { variable: 'KEY' })).toEqual({
      KEY: '{"a":1}',
    });
    expect(await loaded(Text, { SecretBinary: btoa('{"key":"kite"}') })).toEqual({ KEY: 'kite' });
    expect(
      await loaded(Bytes, { SecretBinary: 'yMg=' }, { variable: 'KEY', base64: true }),
    ).toEqual({ KEY: Buffer.from([200, 200]) });
  });

  it.each([
    [failure('ResourceNotFoundException'), /not found.*region/],
    [failure('InvalidRequestException'), /pending deletion.*restore-secret/],
    [failure('AccessDeniedException'), /denied.*secretsmanager:GetSecretValue/],
    [failure('DecryptionFailure'), /kms:Decrypt/],
    [failure('kite42Exception'), /AWS answered 400/],
    [[200, 'kite42'], /AWS answered 200/],
    [{ SecretString: 'kite42' }, /not a JSON object.*variable/],
    [{ SecretString: '{"a": kite42}' }, /not a JSON object/],
    [{ SecretString: '{"A":"kite42",}' }, /JSON is broken.*trailing comma/],
    [
      [400, { __type: 'ResourceNotFoundException', message: 'no value for staging label: kite' }],
      /has no value yet/,
    ],
    [failure('InvalidParameterException'), /does not accept the name/],
    [{ SecretBinary: 'yMg=' }, /binary.*base64/],
    [{}, /no value/],
  ])('says in plain words what failed (%#)', async (secret, words) => {
    await expectFailure(await sourceOf(secret), words);
  });
});

describe('parameterStore', () => {
  const parameter = (name, Value, Type = 'String') => ({ Name: `/shop/${name}`, Value, Type });
  const paged =
    (pages) =>
    ({ body }) => {
      const page = Number(body.NextToken ?? 0);
      return [
        200,
        {
          Parameters: pages[page],
          NextToken: page + 1 < pages.length ? String(page + 1) : undefined,
        },
      ];
    };

  it('reads every page, an empty one too, and masks only a SecureString', async () => {
    const filler = Array.from({ length: 9 }, (_, n) => parameter(`other/${n}`, 'x'));
    const pages = [
      [parameter('db/host', 'db'), ...filler],
      [],
      [parameter('db/password', 'kite42', 'SecureString'), parameter('tags', 'a,b', 'StringList')],
    ];
    const { client, requests } = await clientOf(SSM, paged(pages));
    const Config = configOf({
      DB_HOST: text,
      DB_PASSWORD: { ...text, sensitive: false },
      TAGS: { type: t.list() },
    });
    const { variables } = await checkConfig(Config, {
      env: {},
      sources: [parameterStore(client, '/shop/')],
    });
    expect(variables.map(({ value, source }) => `${value} ${source}`)).toEqual([
      'db parameterStore /shop/db/host',
      '[*****] parameterStore /shop/db/password',
      '[a,b] parameterStore /shop/tags',
    ]);
    expect(requests.map(({ body }) => body)).toEqual(
      [undefined, '1', '2'].map((NextToken) => ({
        Path: '/shop',
        Recursive: true,
        WithDecryption: true,
        NextToken,
      })),
    );
  });

  it('takes an empty path with required: false', async () => {
    const { client } = await clientOf(SSM, paged([[]]));
    const sources = [parameterStore(client, '/shop', { required: false })];
    expect((await checkConfig(configOf({ A: { default: 1 } }), { env: {}, sources })).ok).toBe(
      true,
    );
  });

  it.each([
    [paged([[], []]), /no parameters under the path.*required: false/],
    [() => failure('AccessDeniedException'), /denied.*ssm:GetParametersByPath on the path itself/],
    [() => failure('UnrecognizedClientException'), /credentials/],
  ])('says in plain words what failed (%#)', async (answer, words) => {
    await expectFailure(parameterStore((await clientOf(SSM, answer)).client, '/shop'), words);
  });
});

it('makes an issue of wrong arguments, and sends nothing', async () => {
  const { address, requests } = await serve(() => [500]);
  const [ssm, secrets] = [new SSM(awsSettings(address)), new SecretsManager(awsSettings(address))];
  await expectFailure(
    parameterStore(new SSMClient(awsSettings(address)), '/shop'),
    /new SSM\(\), and not new SSMClient\(\)/,
  );
  await expectFailure(parameterStore(ssm, 'shop'), /does not start with \//);
  await expectFailure(parameterStore(ssm, '/shop', { require: false }), /no option require/);
  await expectFailure(secretsManager(undefined, 'shop'), /no getSecretValue/);
  await expectFailure(secretsManager(secrets, undefined), /id is undefined/);
  await expectFailure(
    secretsManager(secrets, 'shop', { variable: undefined }),
    /variable option is undefined/,
  );
  expect(requests).toEqual([]);
});

it('aborts each store at the deadline, and the process ends by itself', async () => {
  const { address, requests } = await serve(() => undefined);
  const main = `
    import { SecretsManager } from '@aws-sdk/client-secrets-manager';
    import { SSM } from '@aws-sdk/client-ssm';
    import { checkConfig } from 'nestjs-envconfig';
    import { parameterStore, secretsManager, vault } from 'nestjs-envconfig/stores';
    const settings = ${JSON.stringify({ ...awsSettings(address), maxAttempts: 3 })};
    const sources = [
      secretsManager(new SecretsManager(settings), 'shop'),
      parameterStore(new SSM(settings), '/shop'),
      vault({ address: settings.endpoint, path: 'shop', token: 'dummy' }),
    ];
    for (const { message } of (await checkConfig([], { sources, sourceTimeout: 2000 })).issues) console.log(message);`;
  const { code, stdout } = await runNode(['main.js'], {
    cwd: projectWith({ 'main.js': main }),
    env: QUIET_SDK,
  });
  expect([code, stdout, requests.length]).toEqual([
    0,
    'the source gave no answer within 2s\n'.repeat(3),
    3,
  ]);
});

describe('a client that cannot sign its request', () => {
  const cwd = projectWith({
    token: 'kite42',
    'main.js': `
      import { SecretsManager } from '@aws-sdk/client-secrets-manager';
      import { checkConfig } from 'nestjs-envconfig';
      import { secretsManager } from 'nestjs-envconfig/stores';
      const client = new SecretsManager({ endpoint: process.env.AWS_ENDPOINT_URL_STS });
      const { issues } = await checkConfig([], { sources: [secretsManager(client, 'shop')] });
      console.log(issues[0].message, issues[0].hint);
      client.destroy();`,
  });

  it.each([
    [[403, 'AccessDenied'], {}, /assume its role.*trust policy/],
    [[400, 'InvalidIdentityToken'], {}, /assume its role.*OIDC provider/],
    [[500], { AWS_WEB_IDENTITY_TOKEN_FILE: 'gone' }, /token cannot be read/],
    [[500], { AWS_ACCESS_KEY_ID: 'kite\n', AWS_SECRET_ACCESS_KEY: 'kite' }, /line break/],
  ])(
    'tells of the identity that its environment gives (%#)',
    async ([status, code], more, words) => {
      const answer = `<ErrorResponse><Error><Code>${code}</Code><Message>kite42</Message></Error></ErrorResponse>`;
      // STS is sent a form, and `serve` reads only JSON.
      const sts = createServer((_request, response) => response.writeHead(status).end(answer));
      await once(sts.listen(0, '127.0.0.1'), 'listening');
      const env = {
        ...QUIET_SDK,
        HOME: cwd,
        AWS_REGION: 'eu-west-1',
        AWS_ENDPOINT_URL_STS: `http://127.0.0.1:${sts.address().port}`,
        AWS_ROLE_ARN: 'arn:aws:iam::123456789012:role/shop',
        AWS_WEB_IDENTITY_TOKEN_FILE: 'token',
        ...more,
      };
      const { stdout } = await runNode(['main.js'], { cwd, env });
      sts.close();
      expect(stdout).toMatch(words);
      expect(stdout).not.toContain('kite');
    },
  );

  it.each([
    [{ region: 'eu-west-1 ' }, /region .* a space/],
    [{ region: '"eu-west-1"' }, /region .* stray character/],
    [{ credentials: { accessKeyId: undefined, secretAccessKey: undefined } }, /is undefined/],
    [{ credentials: () => Promise.reject(new Error('kite42')) }, /no answer.*credentials/],
  ])('names the setting, and not the network (%#)', async (settings, words) => {
    const { address, requests } = await serve(() => [500]);
    const client = new SSM({ ...awsSettings(address), ...settings });
    await expectFailure(parameterStore(client, '/shop'), words);
    expect(requests).toEqual([]);
  });
});
