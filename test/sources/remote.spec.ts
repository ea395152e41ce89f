import { checkConfig, dump, Env, loadConfigAsync, NestedList, t } from 'nestjs-envconfig';
import { directoryWith, fileWith, projectWith } from '../support/files.js';
import { configOf, load, reportOf } from '../support/load.js';
import { runNode } from '../support/process.js';

class App {
  @Env() host!: string;
  @Env({ type: t.port() }) port!: number;
}

it('ranks the environment, sources, secrets, files and defaults', async () => {
  const names = ['A', 'B', 'C', 'D', 'E', 'F', 'G'];
  const upTo = (count) => Object.fromEntries(names.slice(0, count).map((name) => [name, 'x']));
  const fileOf = (count) =>
    fileWith(
      names
        .slice(0, count)
        .map((name) => `${name}=x`)
        .join('\n'),
    );
  const [secretsDir, local, base] = [directoryWith(upTo(4)), fileOf(5), fileOf(6)];
  const { variables } = await checkConfig(
    configOf(Object.fromEntries(names.map((name) => [name, { type: t.string(), default: 'x' }]))),
    {
      env: { A: 'x', B: '' },
      sources: [
        { name: 'first', load: async () => upTo(2) },
        { name: 'second', load: () => upTo(3) },
      ],
      secretsDir,
      envFilePath: [local, base],
    },
  );
  expect(variables.map(({ source }) => source)).toEqual([
    'environment',
    'first',
    'second',
    `${secretsDir}/D`,
    `${local}:5`,
    `${base}:6`,
    'default',
  ]);
  expect(variables[0].shadowed).toEqual([
    'first',
    'second',
    `${secretsDir}/A`,
    `${local}:1`,
    `${base}:1`,
  ]);
});

it('asks its sources side by side', async () => {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  const sources = [
    { name: 'waits', load: () => released },
    { name: 'releases', load: () => (release({ HOST: 'h' }), { PORT: 80 }) },
  ];
  expect({ ...(await loadConfigAsync(App, { env: {}, sources })) }).toEqual({
    host: 'h',
    port: 80,
  });
});

it('masks all that a sensitive source gives', () => {
  const sources = [{ name: 'vault', sensitive: true, load: () => ({ HOST: 'h' }) }];
  expect(dump(load(App, { PORT: '1' }, { sources }))).toEqual({ host: '[*****]', port: 1 });
});

it.each([
  [() => Promise.reject(new Error('permission denied')), 'the source failed: permission denied'],
  [() => JSON.parse('{"HOST": kite42}'), 'the source failed: its answer cannot be parsed'],
  [() => new Promise(() => {}), 'the source gave no answer within 20ms'],
  [async () => undefined, 'the source did not give an object of variables'],
  [() => new Map(), 'the source did not give an object of variables'],
])(
  'reports a source that fails, and no missing variable behind it (%#)',
  async (failing, message) => {
    const sources = [{ name: 'vault', load: failing }];
    const { issues } = await checkConfig(App, { env: { PORT: 'x' }, sources, sourceTimeout: 20 });
    expect(issues).toMatchObject([{ code: 'source', source: 'vault', message }, { key: 'PORT' }]);
  },
);

it('tells loadConfig to use loadConfigAsync', () => {
  const sources = [{ name: 'vault', load: () => Promise.reject(new Error('never seen')) }];
  expect(reportOf(App, {}, { sources })).toContain('Use loadConfigAsync');
});

it('leaves no timer running', async () => {
  const main = `
    import { checkConfig } from 'nestjs-envconfig/core';
    const sources = [{ name: 'a', load: async () => ({}) }, { name: 'b', load: () => Promise.reject('no') }];
    await checkConfig([], { sources });
    console.log(process.getActiveResourcesInfo().includes('Timeout'));`;
  expect((await runNode(['main.js'], { cwd: projectWith({ 'main.js': main }) })).stdout).toBe(
    'false\n',
  );
});

it('tells a source every name that the classes read', async () => {
  class Upstream {
    @Env() host!: string;
  }
  class Gateway {
    @Env({ aliases: ['OLD'] }) name: string = 'x';
    @NestedList(Upstream, { prefix: 'UP' }) upstreams!: Upstream[];
  }
  const held = { APP_UP_0_HOST: 'a', APP_UP_1_HOST: 'b', OLD: 'old', OTHER: 'x' };
  const byName = ({ names }) => Object.fromEntries(names.map((name) => [name, held[name]]));
  const gateway = load(Gateway, {}, { prefix: 'APP', sources: [{ name: 'store', load: byName }] });
  expect(dump(gateway)).toEqual({ name: 'old', upstreams: [{ host: 'a' }, { host: 'b' }] });
});

describe("a value in a source's record", () => {
  const giving = (HOST) => ({ sources: [{ name: 'store', load: () => ({ HOST, PORT: 1 }) }] });

  it.each([Buffer.from('é'), new TextEncoder().encode('é')])(
    'is read as UTF-8 if it is bytes (%#)',
    (bytes) => {
      expect(load(App, {}, giving(bytes)).host).toBe('é');
    },
  );

  it.each([
    [Buffer.from([200, 200]), Buffer.from([200, 200])],
    [Buffer.from('two words'), Buffer.from('two words')],
    [Buffer.from('a2l0ZQ=='), Buffer.from('kite')],
  ])('is the value of a field of bytes, unless it is text in base64 (%#)', (given, value) => {
    expect(load(configOf({ HOST: { type: t.base64() } }), {}, giving(given)).HOST).toEqual(value);
  });

  it.each([
    [() => Promise.reject(new Error('late')), 'HOST is a promise'],
    [() => Buffer.from([200, 200]), 'not UTF-8'],
    [() => new Map(), 'of the type Map'],
    [() => () => 'host', 'of the type Function'],
  ])('is an issue if it has no text (%#)', (make, message) => {
    expect(reportOf(App, {}, giving(make()))).toContain(message);
  });
});

describe('a getter that throws', () => {
  const broken = (key, holder = {}) =>
    Object.defineProperty(holder, key, {
      enumerable: true,
      get() {
        throw new Error('cannot decrypt kite42');
      },
    });
  const giving = (values) => ({ sources: [{ name: 'store', load: () => values }] });

  it.each(
    [
      broken('OTHER', { HOST: 'h' }),
      broken('HOTS', { HOST: 'h' }),
      broken('PORT', { HOST: 'h' }),
      { HOST: 'h', other: broken('password') },
      { HOST: 'h', others: broken('0', []) },
    ].map((values) => [values]),
  )('does not matter on a key that is not read (%#)', (values) => {
    expect({ ...load(App, { PORT: '1' }, giving(values)) }).toEqual({ host: 'h', port: 1 });
  });

  it.each([[broken('HOST')], [Object.create(broken('HOST'))], [{ host: broken('name') }]])(
    'is an issue on a key that is (%#)',
    (values) => {
      const report = reportOf(App, { PORT: '1' }, giving(values));
      expect(report).toMatch(/1 problem:\n.*HOST cannot be read, as a getter .* threw \(store\)$/);
      expect(report).not.toContain('kite');
    },
  );

  it('leaves the other getters to serve their variables', () => {
    const values = broken('OTHER', {
      get db() {
        return { host: 'h' };
      },
    });
    expect(load(configOf({ DB_HOST: { type: t.string() } }), {}, giving(values)).DB_HOST).toBe('h');
  });
});

describe("a store's error", () => {
  const token = 'qxzj qzxj';
  const failing = (error) => [{ name: 'vault', load: () => Promise.reject(error) }];
  const Config = configOf({ LOGIN: { type: t.string(), sensitive: true, default: 'jzxq jxzq' } });

  it.each([
    ['VAULT_TOKEN_FILE', { env: { VAULT_TOKEN_FILE: fileWith(token) } }, token],
    ['secretsDir', { env: {}, secretsDir: directoryWith({ login_for_vault: token }) }, token],
    ['a sensitive field', { env: {} }, 'jzxq jxzq'],
    ["another load's sensitive field", { env: { VAULT_LOGIN: token } }, token],
    ['nowhere that we can see', { env: {} }, 'hvs.qxzj42qxzj42qxzj'],
  ])('shows no token from %s', async (_origin, options, quoted) => {
    const { issues } = await checkConfig(Config, {
      ...options,
      sources: failing(new Error(`denied for ${quoted} today`)),
    });
    expect(issues[0].message).toBe('the source failed: denied for [*****] today');
  });

  it('shows nothing of a header that Node refuses', async () => {
    const sources = [{ name: 'vault', load: () => new Headers({ 'X-Vault-Token': 'qxzj\nqzxj' }) }];
    const { issues } = await checkConfig(Config, { env: {}, sources });
    expect(issues[0].message).toBe(
      'the source failed: a header has a line break or the like in its value',
    );
  });

  it('keeps an address and a path', async () => {
    const message = 'no route to https://vault1.internal:8200/v1/shop from eu-west-1';
    const env = { VAULT_ADDR: 'https://vault1.internal:8200' };
    expect(
      (await checkConfig(Config, { env, sources: failing(new Error(message)) })).issues[0].message,
    ).toContain(message);
  });
});

it('refuses sources that are not in an array', async () => {
  const store = { name: 'store', load: () => ({ HOST: 'db' }) };
  for (const sources of [store, Promise.resolve([store])]) {
    await expect(loadConfigAsync(App, { sources })).rejects.toThrow('takes an array');
  }
});

it.each([[[]], [[{ name: 'store', load: () => ({}) }]]])(
  'reads the environment once its caller has run on, with or without a store (%#)',
  async (sources) => {
    const env = { HOST: 'dev', PORT: '80' };
    const loading = loadConfigAsync(App, { env, sources });
    env.HOST = 'test';
    expect((await loading).host).toBe('test');
  },
);
