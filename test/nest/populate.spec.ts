import { join } from 'node:path';
import { Test } from '@nestjs/testing';
import {
  Env,
  EnvConfigModule,
  loadConfig,
  selectConfig,
  selectConfigAsync,
} from 'nestjs-envconfig';
import { overrideEnv } from 'nestjs-envconfig/testing';
import { directoryWith, fileWith } from '../support/files.js';

class App {
  @Env() popName: string = 'default';
  @Env() popUrl!: string;
}

const ours = () =>
  Object.fromEntries(Object.entries(process.env).filter(([name]) => name.startsWith('POP_')));

/** Like a Prisma client, it injects nothing and reads `process.env` when it is built. */
class Library {
  readonly saw = ours();
}

const DEV = 'POP_NAME=dev\nPOP_URL=pg://${POP_NAME}\nPOP_KEY=library';
const dev = { POP_NAME: 'dev', POP_URL: 'pg://dev', POP_KEY: 'library' };
const test = { POP_NAME: 'test', POP_URL: 'pg://test', POP_KEY: 'library' };
const emptyStore = { name: 'store', load: async () => ({}) };
const rootOf = (content = DEV, more = {}) =>
  EnvConfigModule.forRoot([App], {
    envFilePath: fileWith(content),
    populateProcessEnv: true,
    warnings: { POP_MORE: 'off' },
    ...more,
  });

async function start(root, variables = undefined) {
  const builder = Test.createTestingModule({ providers: [Library], imports: [root] });
  const app = await (variables ? overrideEnv(builder, variables) : builder).compile();
  return { saw: app.get(Library).saw, config: { ...app.get(App) } };
}

afterEach(async () => {
  // The start of any app ends an earlier one's overrides.
  await Test.createTestingModule({ imports: [EnvConfigModule.forRoot([], { env: {} })] }).compile();
  Object.keys(ours()).forEach((name) => delete process.env[name]);
});

it('writes before any provider is built, and not when forRoot is called', async () => {
  process.env.POP_KEY = 'real';
  const root = rootOf();
  expect(ours()).toEqual({ POP_KEY: 'real' });
  expect((await start(root)).saw).toEqual({ ...dev, POP_KEY: 'real' });
});

it('gives a later app and a later load their own files', async () => {
  await start(rootOf());
  expect(await start(rootOf('POP_URL=pg://second'))).toMatchObject({
    saw: { POP_URL: 'pg://second', POP_KEY: 'library' },
    config: { popName: 'default', popUrl: 'pg://second' },
  });
  expect(ours().POP_NAME).toBeUndefined();
  const warnings = [];
  const other = {
    envFilePath: fileWith('POP_URL=pg://third'),
    onWarning: (one) => warnings.push(one),
  };
  expect([loadConfig(App, other).popUrl, warnings]).toEqual([
    'pg://third',
    [expect.stringMatching(/^POP_URL has another value/)],
  ]);
  expect(() => loadConfig(App, { envFilePath: false })).toThrow(/POP_URL.*only as a copy/s);
  process.env.POP_URL = 'pg://set-since';
  expect(loadConfig(App, { envFilePath: false }).popUrl).toBe('pg://set-since');
});

it('takes its copies back if the load fails, or if a test has overridden every class', async () => {
  await expect(start(rootOf('POP_NAME=dev'))).rejects.toThrow('POP_URL');
  await Test.createTestingModule({ imports: [rootOf()] })
    .overrideProvider(App)
    .useValue({})
    .compile();
  expect(ours()).toEqual({});
});

it('leaves deleted what the app has deleted since selectConfig', async () => {
  const root = rootOf();
  selectConfig(root, App);
  delete process.env.POP_URL;
  await start(root);
  expect(ours()).toEqual({ POP_NAME: 'dev', POP_KEY: 'library' });
});

describe.each([
  ['with', selectConfig],
  ['without', () => {}],
])('overrideEnv, %s selectConfig', (_call, select) => {
  it("shows libraries the test's values, and the next app its own again", async () => {
    const root = rootOf();
    select(root, App);
    const { saw, config } = await start(root, { POP_NAME: 'test', POP_MORE: 1 });
    expect([saw, config.popUrl]).toEqual([{ ...test, POP_MORE: '1' }, 'pg://test']);
    expect((await start(root, { POP_KEY: undefined })).saw).toEqual({ ...dev, POP_KEY: undefined });
    expect((await start(root)).saw).toEqual(dev);
  });

  it('leaves process.env as it was once its app has closed', async () => {
    const root = rootOf();
    select(root, App);
    const before = ours();
    const builder = Test.createTestingModule({ imports: [root] });
    await (await overrideEnv(builder, { POP_NAME: 'test' }).compile()).close();
    expect(ours()).toEqual(before);
  });

  it('chooses the stage', async () => {
    const directory = directoryWith({ dev: DEV, test: 'POP_URL=pg://test' });
    const root = rootOf('', { envFilePath: join(directory, '${POP_STAGE:-dev}') });
    select(root, App);
    const { saw } = await start(root, { POP_STAGE: 'test' });
    expect(saw).toEqual({ POP_STAGE: 'test', POP_URL: 'pg://test' });
  });
});

describe('with a store', () => {
  const sources = [{ name: 'store', load: async () => ({ POP_URL: 'pg://stored' }) }];
  const copies = { POP_NAME: 'dev', POP_KEY: 'library' };

  it('writes nothing before the store has answered, as a value may lose to it', async () => {
    expect([(await start(rootOf(DEV, { sources }))).saw, ours()]).toEqual([{}, copies]);
  });

  it('is in time after selectConfigAsync, with what a test overrides', async () => {
    const root = rootOf(DEV, { sources });
    await selectConfigAsync(root, App);
    expect((await start(root)).saw).toEqual(copies);
    expect((await start(root, { POP_NAME: 'test' })).saw).toEqual({ ...copies, POP_NAME: 'test' });
  });
});

it('writes again for a next app what a test has cleaned up, also after selectConfig', async () => {
  const root = rootOf();
  selectConfig(root, App);
  await start(root);
  delete process.env.POP_KEY;
  expect((await start(root)).saw).toEqual(dev);
});

it.each([
  ['forRootAsync', (options) => EnvConfigModule.forRootAsync([App], { useFactory: () => options })],
  ['a store', (options) => EnvConfigModule.forRoot([App], { ...options, sources: [emptyStore] })],
])("gives a library a test's values after selectConfigAsync, with %s", async (_name, rootWith) => {
  const root = rootWith({ envFilePath: fileWith(DEV), populateProcessEnv: true });
  await selectConfigAsync(root, App);
  expect((await start(root, { POP_NAME: 'test' })).saw).toEqual(test);
});

it("puts the copies back if a test's app fails to start", async () => {
  const root = rootOf();
  selectConfig(root, App);
  await expect(start(root, { POP_URL: undefined })).rejects.toThrow('POP_URL');
  expect(ours()).toEqual(dev);
});
