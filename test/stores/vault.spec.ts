import { setTimeout } from 'node:timers/promises';
import {
  checkConfig,
  EnvConfigModule,
  loadConfigAsync,
  Secret,
  selectConfigAsync,
  t,
} from 'nestjs-envconfig';
import { vault } from 'nestjs-envconfig/stores';
import { fileWith } from '../support/files.js';
import { configOf } from '../support/load.js';
import { testModule } from '../support/nest.js';
import { serve } from '../support/server.js';

const Config = configOf({ DB_HOST: { type: t.string() } });
const SECRET = [200, '{"data":{"data":{"db-host":1.10},"metadata":{"version":1}}}'];
const errors = (status, message = 'it quotes kite42') => [status, { errors: [message] }];

async function read(answer, options = {}) {
  const { address, requests } = await serve(answer);
  const source = vault({ address, path: 'shop', token: 'kite-token', ...options });
  return { ...(await checkConfig(Config, { env: {}, sources: [source] })), requests, source };
}

it('reads a KV v2 secret, masked, with its numbers as written', async () => {
  const { variables, requests, source } = await read(() => SECRET, {
    token: new Secret('kite-token\n'),
  });
  expect(variables).toMatchObject([{ value: '[*****]', source: 'vault secret/shop#db-host' }]);
  expect(requests).toMatchObject([
    { method: 'GET', url: '/v1/secret/data/shop', headers: { 'x-vault-token': 'kite-token' } },
  ]);
  expect((await loadConfigAsync(Config, { env: {}, sources: [source] })).DB_HOST).toBe('1.10');
});

it('reads KV v1, under a mount, a namespace and a prefix', async () => {
  const options = {
    kvVersion: 1,
    mount: '/team/kv/',
    path: 'a b/c#d',
    namespace: 'acme/',
    prefix: 'DB_',
  };
  expect(await read(() => [200, { data: { host: 'db' } }], options)).toMatchObject({
    ok: true,
    requests: [{ url: '/v1/team/kv/a%20b/c%23d', headers: { 'x-vault-namespace': 'acme/' } }],
  });
});

it.each([
  [
    { appRole: { roleId: 'role', secretId: 'kite42' } },
    'approle',
    { role_id: 'role', secret_id: 'kite42' },
  ],
  [
    { kubernetes: { role: 'shop', mount: 'eks', tokenPath: fileWith('kite42\n') } },
    'eks',
    { role: 'shop', jwt: 'kite42' },
  ],
])('logs in (%#)', async (auth, mount, body) => {
  const options = { token: undefined, auth, namespace: 'acme' };
  const answer = ({ method }) =>
    method === 'POST' ? [200, { auth: { client_token: 'issued' } }] : SECRET;
  expect(await read(answer, options)).toMatchObject({
    ok: true,
    requests: [
      { url: `/v1/auth/${mount}/login`, body, headers: { 'x-vault-namespace': 'acme' } },
      { headers: { 'x-vault-token': 'issued' } },
    ],
  });
  const { issues } = await read(() => errors(400), options);
  expect(issues).toMatchObject([{ message: `Vault refused the login at auth/${mount} (400)` }]);
});

it.each([412, 429, 500, 502, 503, 'reset'])('tries again after %s', async (status) => {
  const { ok, requests } = await read((_request, count) => (count < 3 ? errors(status) : SECRET));
  expect([ok, requests.length]).toEqual([true, 3]);
});

it.each([
  [errors(403), /denies access \(403\).*Allow read on secret\/data\/shop/, 1],
  [errors(404), /absent or deleted, or a policy hides it/, 1],
  [
    [
      404,
      {
        data: { data: null, metadata: { deletion_time: '2026-01-01T00:00:00Z', destroyed: false } },
      },
    ],
    /is deleted.*Undelete/,
    1,
  ],
  [
    [404, { data: { data: null, metadata: { deletion_time: '', destroyed: true } } }],
    /is destroyed/,
    1,
  ],
  [[404, { warnings: ['Invalid path for a versioned K/V secrets engine.'] }], /kvVersion: 2/, 1],
  [errors(404, 'namespace not found'), /namespace does not exist/, 1],
  [[404, { message: 'kite42' }], /not Vault's.*Check the address/, 1],
  [errors(503, 'Vault is sealed'), /is sealed.*Unseal/, 1],
  [errors(500), /answered 500, in 4 tries/, 4],
  [[200, '<html>kite42'], /not a KV secret/, 1],
  [[307, '', { location: '/v1/kite42' }], /in a circle/, 4],
])('says in plain words what failed (%#)', async (answer, words, tries) => {
  const { issues, requests } = await read(() => answer);
  expect(issues).toMatchObject([{ code: 'source', source: 'vault secret/shop' }]);
  expect(`${issues[0].message} ${issues[0].hint}`).toMatch(words);
  expect(JSON.stringify(issues)).not.toContain('kite');
  expect(requests).toHaveLength(tries);
});

it('follows a redirect within its origin, and takes no credential to another', async () => {
  expect(
    (await read(({ url }) => (url === '/moved' ? SECRET : [307, '', { location: '/moved' }]))).ok,
  ).toBe(true);
  const other = await serve(() => SECRET);
  for (const options of [{}, { token: undefined, auth: { appRole: { roleId: 'role' } } }]) {
    const { issues } = await read(
      ({ url }) => [307, '', { location: other.address + url }],
      options,
    );
    expect(issues[0].message).toContain('another origin');
  }
  expect(other.requests).toEqual([]);
});

it.each([
  [{ address: undefined }, 'the address is undefined'],
  [{ address: 'localhost:8200' }, 'not a URL'],
  [{ path: '' }, 'the path is empty'],
  [{ token: undefined }, 'the token is undefined'],
  [{ token: 'kite\n42' }, 'the token has white space'],
  [{ auth: { appRole: { roleId: 'a' } } }, 'both token and auth'],
  [{ token: undefined, auth: { approle: {} } }, 'auth has no option approle'],
  [
    { token: undefined, auth: { appRole: { roleId: 'a', secretId: undefined } } },
    'secretId is undefined',
  ],
  [
    { token: undefined, auth: { kubernetes: { role: 'a', tokenPath: '/no/token' } } },
    'token cannot be read',
  ],
  [{ version: 1 }, 'no option version'],
])('makes an issue of %j, and sends nothing', async (options, message) => {
  const { issues, requests } = await read(() => SECRET, options);
  expect([issues, requests]).toMatchObject([[{ message: expect.stringContaining(message) }], []]);
  expect(JSON.stringify(issues)).not.toContain('kite');
});

async function check(answer, sources, more = {}) {
  const { address, requests } = await serve(answer);
  const options = {
    env: {},
    sources: sources.map((one) => vault({ address, path: 'shop', ...one })),
    ...more,
  };
  return { ...(await checkConfig(Config, options)), requests };
}

it('outlasts an election', async () => {
  const election = errors(503, 'no active Vault instance found');
  expect((await read((_request, count) => (count < 5 ? election : SECRET))).ok).toBe(true);
});

it.each([
  [errors(503, 'no active Vault instance found'), /no active node.*raise sourceTimeout/],
  [['reset'], /cannot be reached at .*\(ECONNRESET\).*Check the address, and the network/],
])('gives up before the deadline, with the cause (%#)', async (answer, words) => {
  const { issues } = await check(() => answer, [{ token: 'dummy' }], { sourceTimeout: 1500 });
  expect(`${issues[0].message} ${issues[0].hint}`).toMatch(words);
});

it('does not try again before Retry-After', async () => {
  const { issues, requests } = await read(() => [429, {}, { 'retry-after': '60' }]);
  expect([issues[0].message, requests.length]).toEqual([expect.stringContaining('429'), 1]);
});

it('sends no token where none is given, for an agent to add', async () => {
  const { ok, requests } = await check(() => SECRET, [{}]);
  expect([ok, requests[0].headers['x-vault-token']]).toEqual([true, undefined]);
  expect((await check(() => errors(403), [{}])).issues[0].message).toContain('no token was given');
});

it.each([errors(403, 'permission denied'), errors(400, 'missing client token')])(
  'waits for an agent that has not logged in yet (%s)',
  async (status, body) => {
    const { ok, requests } = await check(
      (_request, count) => (count < 4 ? [status, body] : SECRET),
      [{}],
    );
    expect([ok, requests.length]).toEqual([true, 4]);
  },
);

it('tries a refused login once, as more could lock the role', async () => {
  const { requests } = await check(() => errors(403), [{ auth: { appRole: { roleId: 'role' } } }]);
  expect(requests).toHaveLength(1);
});

it.each([
  [[404, { errors: [] }], true],
  [errors(404, 'no handler for route "kv/shop"'), false],
  [[404, { warnings: ['Invalid path for a versioned K/V secrets engine.'] }], false],
  [[404, '<html>'], false],
  [[404, '{"errors":[]}\n'], true],
  [errors(404, 'namespace not found'), false],
  [errors(404, 'unsupported path'), false],
  [[404, { message: 'no Route matched with those values' }], false],
  [[404, { errors: [{ code: 404 }] }], false],
  [[404, {}], false],
  [[404, ''], false],
  [errors(403), false],
])('skips with required: false only a secret that does not exist (%#)', async (answer, ok) => {
  expect(
    (await check(() => answer, [{ token: 'dummy', required: false }], { env: { DB_HOST: 'a' } }))
      .ok,
  ).toBe(ok);
});

describe('a login', () => {
  const auth = () => ({ appRole: { roleId: 'role', secretId: 'once' } });
  const granting =
    (secret, headers = {}) =>
    ({ url }) => {
      if (url.endsWith('login')) return [200, { auth: { client_token: 'issued' } }, headers];
      return url.endsWith('revoke-self') ? errors(500) : secret;
    };
  const routesOf = (requests) => requests.map(({ url }) => url.split('/').at(-1));

  it('serves all the sources of a load, and its token is then revoked', async () => {
    const { ok, requests } = await check(granting(SECRET), [{ auth: auth() }, { auth: auth() }]);
    for (let wait = 0; requests.length < 4 && wait < 500; wait++) await setTimeout(10);
    expect([ok, routesOf(requests)]).toEqual([true, ['login', 'shop', 'shop', 'revoke-self']]);
    expect(requests[3].headers['x-vault-token']).toBe('issued');
  });

  it.each([
    [
      'holds a lease',
      granting([200, { lease_id: 'db/creds/1', data: { data: { db_host: 'a' } } }]),
    ],
    ["came from a proxy's cache", granting(SECRET, { 'x-cache': 'MISS' })],
  ])('keeps a token that %s', async (_why, answer) => {
    const { ok, requests } = await check(answer, [{ auth: auth() }]);
    await setTimeout(200);
    expect([ok, routesOf(requests)]).toEqual([true, ['login', 'shop']]);
  });

  it('tells of the lockout', async () => {
    expect((await check(() => errors(403), [{ auth: auth() }])).issues[0].hint).toContain(
      '15 minutes',
    );
  });
});

describe('a wrapper, under selectConfigAsync with a feature,', () => {
  const text = { type: t.string() };
  const [Root, Feature] = [configOf({ DB_HOST: text }), configOf({ MAIL_HOST: text })];
  const entriesOf = async (store, context) => Object.entries(await store().load(context));

  it.each([
    ['passes the answer on', (store, { names, signal }) => store().load({ names, signal })],
    ['spreads it', async (store, context) => ({ ...(await store().load({ ...context })) })],
    [
      'renames its keys',
      async (store, { names, signal }) =>
        Object.fromEntries(
          (await entriesOf(store, { names, signal })).map(([key, value]) => [
            key.toLowerCase(),
            value,
          ]),
        ),
    ],
    [
      'filters it by the names',
      async (store, { names, signal }) =>
        Object.fromEntries(
          (await entriesOf(store, { names: [], signal })).filter(([key]) => names.includes(key)),
        ),
    ],
    [
      'has a signal of its own',
      async (store, { names }) => ({
        ...(await store().load({ names, signal: new AbortController().signal })),
      }),
    ],
  ])('logs in once for each app if it %s', async (_how, wrap) => {
    let logins = 0;
    const { address, requests } = await serve(({ url }) => {
      if (url.endsWith('login')) return [200, { auth: { client_token: `issued${++logins}` } }];
      return [200, { data: { data: { DB_HOST: `db${logins}`, MAIL_HOST: `mail${logins}` } } }];
    });
    const auth = { appRole: { roleId: 'role', secretId: 'once' } };
    const store = () => vault({ address, path: 'shop', auth });
    const sources = [{ name: 'wrapper', load: (context) => wrap(store, context) }];

    for (const round of [1, 2]) {
      const root = EnvConfigModule.forRoot([Root], {
        env: {},
        sources,
        strict: true,
        failOnWarning: true,
      });
      await selectConfigAsync(root, Root);
      // The token is revoked in between.
      while (requests.length < round * 3) await setTimeout(10);
      const app = await testModule(root, EnvConfigModule.forFeature([Feature])).compile();
      expect([app.get(Root).DB_HOST, app.get(Feature).MAIL_HOST, logins]).toEqual([
        `db${round}`,
        `mail${round}`,
        round,
      ]);
    }
  });
});
