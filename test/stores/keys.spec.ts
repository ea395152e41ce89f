import { checkConfig, Env, loadConfigAsync, NestedList, t } from 'nestjs-envconfig';
import { parameterStore, secretsManager, vault } from 'nestjs-envconfig/stores';
import { directoryWith, fileWith } from '../support/files.js';
import { configOf, load } from '../support/load.js';
import { serve } from '../support/server.js';

const text = { type: t.string() };
const fromAws = (values) =>
  secretsManager(
    { getSecretValue: async () => ({ SecretString: JSON.stringify(values) }) },
    'shop',
  );

describe.each([
  ['Secrets Manager', fromAws],
  [
    'Vault',
    async (data) =>
      vault({
        address: (await serve(() => [200, { data: { data } }])).address,
        path: 'shop',
        token: 'dummy',
      }),
  ],
  ['a source of your own', (values) => ({ name: 'own', load: () => values })],
  [
    'a copy of our answer',
    (values) => ({
      name: 'copy',
      load: async (context) => ({ ...(await fromAws(values).load(context)) }),
    }),
  ],
])('a key of %s', (_store, sourceOf) => {
  const optionsFor = async (values, more = {}) => ({
    env: {},
    sources: [await sourceOf(values)],
    ...more,
  });

  it.each([
    [{ dbUserName: 'a' }, 'DB_USER_NAME'],
    [{ dbUserName: 'a' }, 'DBUSERNAME'],
    [{ 'db-user-name': 'a' }, 'DB_USER_NAME'],
    [{ db: { userName: 'a' } }, 'DB_USER_NAME'],
    [{ DB: { USER: { NAME: 'a' } } }, 'DB_USER_NAME'],
    [{ s3Bucket: 'a' }, 'S3_BUCKET'],
    [{ http_proxy: 'a', HTTP_PROXY: 'a' }, 'HTTP_PROXY'],
    [{ A: 'a', no_proxy: 'b', NO_PROXY: 'c' }, 'A'],
  ])('in %j serves %s, over .env', async (values, name) => {
    const options = await optionsFor(values, {
      envFilePath: fileWith(`${name}=dev`),
      failOnWarning: true,
    });
    expect((await loadConfigAsync(configOf({ [name]: text }), options))[name]).toBe('a');
  });

  it('serves an object whole too, and a list of groups', async () => {
    class Node {
      @Env() host!: string;
    }
    class App {
      @Env({ type: t.json() }) limits: unknown;
      @NestedList(Node) nodes!: Node[];
    }
    const { limits, nodes } = await loadConfigAsync(
      App,
      await optionsFor({ limits: { a: 1 }, nodes: [{ host: 'a' }, { host: 'b' }] }),
    );
    expect([limits, nodes.map(({ host }) => host)]).toEqual([{ a: 1 }, ['a', 'b']]);
  });

  it('in capitals serves no other name', async () => {
    const { variables } = await checkConfig(
      configOf({ USER_NAME: text }),
      await optionsFor({ USERNAME: 'a' }),
    );
    expect(variables[0].status).toBe('missing');
  });

  it('is told where it collides with another, on a variable that is read', async () => {
    const options = await optionsFor(
      { 'db-host': 'kite', db_host: 'wing' },
      { failOnWarning: true },
    );
    const { issues } = await checkConfig(configOf({ DB_HOST: text }), options);
    expect(issues).toMatchObject([
      { key: 'DB_HOST', message: expect.stringContaining('one of the two') },
    ]);
    expect(JSON.stringify(issues)).not.toMatch(/kite|wing/);
  });
});

it('keeps the value of the key that is the very name, with a warning', async () => {
  const options = { env: {}, sources: [fromAws({ dbHost: 'a', DB_HOST: 'b' })] };
  expect(await checkConfig(configOf({ DB_HOST: text }), options)).toMatchObject({
    variables: [{ source: 'secretsManager shop#DB_HOST' }],
    warnings: [expect.stringContaining('overrules secretsManager shop#dbHost')],
  });
});

it('counts the keys inside one that is read, and those around it, as read', async () => {
  const Config = configOf({ LIMITS: { type: t.json() }, DB_HOST: text });
  const sources = [fromAws({ x: { limits: { a: 1 }, db: { host: 'a', other: 1 } } })];
  const { issues } = await checkConfig(Config, { env: {}, sources, prefix: 'X', strict: true });
  expect(issues).toMatchObject([{ code: 'unknown', key: 'X_DB_OTHER' }]);
});

it('reads a parameter and a mounted file in camelCase', async () => {
  const Config = configOf({ DB_USER_NAME: text });
  const client = {
    getParametersByPath: async () => ({ Parameters: [{ Name: '/shop/db/userName', Value: 'a' }] }),
  };
  expect([
    (await loadConfigAsync(Config, { env: {}, sources: [parameterStore(client, '/shop')] }))
      .DB_USER_NAME,
    load(Config, {}, { secretsDir: directoryWith({ dbUserName: 'a' }) }).DB_USER_NAME,
  ]).toEqual(['a', 'a']);
});
