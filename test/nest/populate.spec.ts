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
const rootOf = (content = DEV, more = {}) =>
  EnvConfigModule.forRoot([App], {
    envFilePath: fileWith(content),
    populateProcessEnv: true,
    ...more,
  });

async function start(root, variables = undefined) {
  const builder = Test.createTestingModule({ providers: [Library], imports: [root] });
  const app = await (variables ? overrideEnv(builder, variables) : builder).compile();
  return { saw: app.get(Library).saw, config: { ...app.get(App) } };
}

afterEach(() => Object.keys(ours()).forEach((name) => delete process.env[name]));

it('writes before any provider is built, and not when forRoot is called', async () => {
  process.env.POP_KEY = 'real';
  const root = rootOf();
  expect(ours()).toEqual({ POP_KEY: 'real' });
  expect((await start(root)).saw).toEqual({ ...dev, POP_KEY: 'real' });
});

it('gives a later app and a later load their own files', async () => {
  await start(rootOf());
  expect(await start(rootOf('POP_URL=pg://second'))).toMatchObject({
    saw: { POP_URL: 'pg://second' },
    config: { popName: 'default', popUrl: 'pg://second' },
  });
  expect(() => loadConfig(App, { envFilePath: false })).toThrow(/POP_URL.*only as a copy/s);
  process.env.POP_URL = 'pg://set-since';
  expect(loadConfig(App, { envFilePath: false }).popUrl).toBe('pg://set-since');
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

  it('is in time after selectConfigAsync, less what a test overrides', async () => {
    const root = rootOf(DEV, { sources });
    await selectConfigAsync(root, App);
    expect((await start(root)).saw).toEqual(copies);
    expect((await start(root, { POP_NAME: 'test' })).saw).toEqual({ POP_KEY: 'library' });
  });
});
