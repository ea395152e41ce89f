import { jest } from '@jest/globals';
import { rmSync } from 'node:fs';
import { instanceToPlain } from 'class-transformer';
import {
  describeConfig,
  Env,
  EnvConfigModule,
  Nested,
  NestedList,
  selectConfig,
  selectConfigAsync,
  t,
} from 'nestjs-envconfig';
import { configFile } from 'nestjs-envconfig/files';
import { fileWith } from '../support/files.js';
import { configOf, errorOf } from '../support/load.js';
import { testModule } from '../support/nest.js';

class Database {
  @Env({ type: t.port() }) port = 5432;
}
class App {
  @Env({ type: t.port() }) port = 3000;
  @Nested(Database, { prefix: 'DB' }) database!: Database;
}
class Mail {
  @Env({ type: t.port() }) mailPort = 25;
}
class Feature {
  @Env() ports: string = 'none';
}

it("loads with the root's options, once, and the app injects the same instances", async () => {
  const load = jest.fn(() => ({ X_PORT: 1, X_PORTS: 'feature' }));
  const root = EnvConfigModule.forRoot([App, Mail], {
    prefix: 'X',
    env: {},
    sources: [{ name: 'store', load }],
  });
  const selected = [App, Database, Mail].map((target) => selectConfig(root, target));
  expect(selected[0].port).toBe(1);

  const app = await testModule(root, EnvConfigModule.forFeature([Feature])).compile();
  [App, Database, Mail].forEach((target, index) => expect(app.get(target)).toBe(selected[index]));
  expect([app.get(Feature).ports, load.mock.calls.length]).toEqual(['feature', 1]);
});

it("fails with one report of all the root's classes", () => {
  const root = EnvConfigModule.forRoot([App, Mail], {
    env: { PORT: 'a', DB_PORT: 'b', MAIL_PORT: 'c' },
  });
  expect(errorOf(() => selectConfig(root, Mail)).issues.map(({ key }) => key)).toEqual([
    'PORT',
    'DB_PORT',
    'MAIL_PORT',
  ]);
});

it('waits for an async source, once, under selectConfigAsync only', async () => {
  const load = jest.fn(async () => ({ PORT: 1 }));
  const make = () =>
    EnvConfigModule.forRoot([App], { env: {}, sources: [{ name: 'store', load }] });
  const root = make();
  const [app, database] = await Promise.all([
    selectConfigAsync(root, App),
    selectConfigAsync(root, Database),
  ]);
  expect([app.port, load.mock.calls.length]).toEqual([1, 1]);
  expect(selectConfig(root, Database)).toBe(database);
  expect(() => selectConfig(make(), App)).toThrow('selectConfigAsync');
});

it('runs a factory of forRootAsync that injects nothing, once', async () => {
  const useFactory = jest.fn(async () => ({ env: { PORT: '1' } }));
  const root = EnvConfigModule.forRootAsync([App], { useFactory });
  const config = await selectConfigAsync(root, App);
  expect((await testModule(root).compile()).get(App)).toBe(config);
  expect([config.port, useFactory.mock.calls.length]).toEqual([1, 1]);
});

it('leaves unread names to the bootstrap, which knows the features, and warns once', async () => {
  const onWarning = jest.fn();
  const env = { X_PORTS: 'live ', X_DB_PROT: '1' };
  const root = EnvConfigModule.forRoot([App], { env, prefix: 'X', onWarning, secret: true });
  selectConfig(root, App);
  await testModule(root, EnvConfigModule.forFeature([Feature])).compile();
  expect(onWarning.mock.calls.flat()).toEqual([
    expect.stringContaining('no option secret'),
    expect.stringContaining('X_PORTS (environment) ends in'),
    expect.stringContaining('Did you mean X_DB_PORT?'),
  ]);

  const strict = EnvConfigModule.forRoot([App], { env, prefix: 'X', strict: true, onWarning });
  selectConfig(strict, App);
  await expect(
    testModule(strict, EnvConfigModule.forFeature([Feature])).compile(),
  ).rejects.toMatchObject({
    issues: [{ code: 'unknown', key: 'X_DB_PROT' }],
  });
});

it('gives way to the overrides of a test', async () => {
  const root = EnvConfigModule.forRoot([App], { env: {} });
  selectConfig(root, App);
  const app = await testModule(root).overrideProvider(Database).useValue({ port: 1 }).compile();
  expect(app.get(App).database.port).toBe(1);
});

describe('a change to the process after selectConfig', () => {
  class Late {
    @Env() zone: string = 'UTC';
    @Env({ required: false }) note?: string;
    @Env({ type: t.duration() }) wait = 1000;
    @Env({ type: t.list() }) hosts = ['a', 'b'];
    @Env() password!: string;
    @Env() token!: string;
    @Env() url!: string;
    @Env() name!: string;
    @Nested(Database, { required: false }) replica?: Database;
    @NestedList(Database) shards!: Database[];
  }
  async function start(change) {
    const secret = fileWith('kite42');
    Object.assign(process.env, {
      LATE_PASSWORD: 'wing42',
      LATE_TOKEN_FILE: secret,
      LATE_WAIT: '2s',
    });
    const root = EnvConfigModule.forRoot([Late], {
      prefix: 'LATE',
      envFilePath: ['.env.${LATE_STAGE:-dev}', fileWith('LATE_DB=dev\nLATE_URL=pg://${LATE_DB}')],
      files: [configFile(fileWith('name: shop', 'a.yaml'))],
    });
    const early = selectConfig(root, Late);
    change(early, secret);
    const write = jest.spyOn(process.stderr, 'write').mockReturnValue(true);
    const app = await testModule(root, EnvConfigModule.forFeature([Feature])).compile();
    expect(app.get(Late)).toBe(early);
    return { warnings: write.mock.calls.flat(), app };
  }
  afterEach(() => {
    jest.restoreAllMocks();
    for (const name of Object.keys(process.env)) {
      if (name.startsWith('LATE_')) delete process.env[name];
    }
  });

  it.each([
    [
      'writing back',
      (c) => Object.assign(process.env, { LATE_ZONE: c.zone, LATE_NOTE: `${c.note}` }),
    ],
    ['writing back in another form', (c) => (process.env.LATE_WAIT = `${c.wait}`)],
    ['writing back a list', (c) => (process.env.LATE_HOSTS = c.hosts.join())],
    ['writing back the stage', () => (process.env.LATE_STAGE = 'dev')],
    ['deleting', () => delete process.env.LATE_PASSWORD],
    ["removing a secret's file", (_c, secret) => rmSync(secret)],
    ['dotenv', () => Object.assign(process.env, { LATE_DB: 'dev', LATE_URL: 'pg://${LATE_DB}' })],
    ['describeConfig', () => describeConfig(Late)],
  ])('is quiet for %s', async (_change, change) => {
    expect((await start(change)).warnings).toEqual([]);
  });

  it.each([
    ['LATE_URL', 'Late.url'],
    ['LATE_DB', 'Late.url'],
    ['LATE_ZONE', 'Late.zone'],
    ['LATE_STAGE', 'the path .env.${LATE_STAGE:-dev}'],
    ['LATE_SHARDS_0_PORT', 'Late.shards[0].port'],
    ['LATE_PASSWORD', 'Late.password'],
    ['LATE_REPLICA_PORT', 'Late.replica.port'],
  ])('keeps the value, and warns even a testing module, for %s', async (name, path) => {
    expect((await start(() => (process.env[name] = '5433'))).warnings).toEqual([
      `EnvConfig: ${name} (environment) was set after selectConfig had loaded ${path}, which keeps its value. In a test, give it to overrideEnv. Elsewhere, set it before the app's files are imported. [overruled]\n`,
    ]);
  });

  it('still reaches a feature', async () => {
    const { app, warnings } = await start(() => (process.env.LATE_PORTS = 'late'));
    expect([app.get(Feature).ports, warnings]).toEqual(['late', []]);
  });
});

it('says what is wrong with its arguments', async () => {
  expect(() => selectConfig(undefined, App)).toThrow('circular import');
  const injecting = EnvConfigModule.forRootAsync([App], { inject: ['x'], useFactory: () => ({}) });
  expect(() => selectConfig(EnvConfigModule.forRoot([App]), Mail)).toThrow(
    'Mail is not a class of this root',
  );
  expect(() => selectConfig(EnvConfigModule.forFeature([App]), App)).toThrow(
    'what EnvConfigModule.forRoot gives',
  );
  expect(() => selectConfig(injecting, App)).toThrow('Use selectConfigAsync');
  await expect(selectConfigAsync(injecting, App)).rejects.toThrow('injects providers');
});

describe.each([
  ['with', selectConfig],
  ['without', () => {}],
])('a feature, %s a call of selectConfig', (_call, select) => {
  const text = (options = {}) => ({ type: t.string(), ...options });
  async function start(rootFields, featureFields, options) {
    const [Root, Own] = [configOf(rootFields), configOf(featureFields)];
    const root = EnvConfigModule.forRoot([Root], options);
    select(root, Root);
    const app = await testModule(root, EnvConfigModule.forFeature([Own])).compile();
    return [app.get(Root), app.get(Own)];
  }
  afterEach(() => {
    for (const name of Object.keys(process.env)) {
      if (name.startsWith('SEL_')) delete process.env[name];
    }
  });

  it('makes a secret of what refers to its secret', async () => {
    const [root] = await start(
      { LINK: text(), SHORT: text({ default: (c) => c.LINK.slice(1) }) },
      { SEED: text({ sensitive: true }) },
      { env: { SEED: 'kite42' }, envFilePath: fileWith('LINK=a/${SEED}') },
    );
    expect(JSON.stringify([root, instanceToPlain(root)])).not.toContain('kite');
  });

  it('is not misled by what populateProcessEnv copies', async () => {
    process.env.SEL_OLD = 'live';
    process.env.SEL_SEED_FILE = fileWith('mounted');
    const [, own] = await start(
      { SEL_ROOT: text() },
      { SEL_NAME: text({ aliases: ['SEL_OLD'] }), SEL_SEED: text({ sensitive: true }) },
      { envFilePath: fileWith('SEL_ROOT=a\nSEL_NAME=dev\nSEL_SEED=dev'), populateProcessEnv: true },
    );
    const { SEL_ROOT, SEL_NAME, SEL_SEED } = process.env;
    expect([own.SEL_NAME, own.SEL_SEED]).toEqual(['live', 'mounted']);
    expect([SEL_ROOT, SEL_NAME, SEL_SEED]).toEqual(['a', undefined, undefined]);
  });

  it('gets its values from a store that is asked by name', async () => {
    const load = ({ names }) => Object.fromEntries(names.map((name) => [name, 'stored']));
    const [, own] = await start(
      { A: text() },
      { B: text({ default: 'none' }) },
      { env: {}, sources: [{ name: 'store', load }] },
    );
    expect(own.B).toBe('stored');
  });

  it('gives its key in a file to a reference, or else an issue', async () => {
    const files = [configFile(fileWith('url: s3.${REGION:-us}\nregion: eu', 'a.yaml'))];
    const outcome = await start({ URL: text() }, { REGION: text() }, { env: {}, files }).then(
      ([root]) => root.URL,
      ({ issues }) => issues.map(({ key, hint }) => `${key}: ${hint}`).join(),
    );
    expect(outcome).toMatch(select === selectConfig ? /^URL: .*forRoot/ : /^s3\.eu$/);
  });
});
