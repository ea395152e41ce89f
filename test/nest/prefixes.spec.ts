import { jest } from '@jest/globals';
import { Injectable } from '@nestjs/common';
import {
  Env,
  EnvConfigModule,
  EnvConfigService,
  EnvPrefix,
  Nested,
  NestedList,
} from 'nestjs-envconfig';
import { configFile } from 'nestjs-envconfig/files';
import { overrideEnv } from 'nestjs-envconfig/testing';
import { fileWith } from '../support/files.js';
import { testModule } from '../support/nest.js';

class Retry {
  @Env() times = 1;
}
class Tls {
  @Env() ca!: string;
}
@EnvPrefix('STORAGE_')
class Storage {
  @Env() bucket!: string;
  @Env() secretKey: string = 'none';
  @Nested(Retry) retry!: Retry;
  @Nested(Tls, { required: false }) tls?: Tls;
}

class StorageModule {
  static register(prefix, inject = [Storage, Retry]) {
    return {
      module: StorageModule,
      imports: [EnvConfigModule.forFeature([Storage], { prefix })],
      providers: [{ provide: prefix, inject, useFactory: (...all) => all }],
    };
  }
}

const env = {
  BACKUP_BUCKET: 'old',
  BACKUP_SECRET_KEY: 'kite42',
  MEDIA_BUCKET: 'new',
  MEDIA_RETRY_TIMES: '3',
};
const builder = (options = {}, classes = []) =>
  testModule(
    EnvConfigModule.forRoot(classes, { env, ...options }),
    StorageModule.register('BACKUP_'),
    StorageModule.register('MEDIA'),
  );

it('gives each module its own instance and groups, and the root its own', async () => {
  const app = await builder({ env: { ...env, STORAGE_BUCKET: 'main' } }, [Storage]).compile();
  expect([app.get('BACKUP_'), app.get('MEDIA')]).toMatchObject([
    [{ bucket: 'old' }, { times: 1 }],
    [{ bucket: 'new' }, { times: 3 }],
  ]);
  expect(app.get('MEDIA')[0]).toBeInstanceOf(Storage);
  expect(app.get(EnvConfigService).get(Storage).bucket).toBe('main');
});

it('loads a class once for one prefix, however many modules name it', async () => {
  const root = EnvConfigModule.forRoot([], { env });
  const app = await testModule(
    root,
    StorageModule.register('MEDIA'),
    StorageModule.register('MEDIA_'),
  ).compile();
  expect(app.get('MEDIA')[0]).toBe(app.get('MEDIA_')[0]);
  expect(app.get(EnvConfigService).get(Storage)).toBe(app.get('MEDIA')[0]);
});

it("tells them apart in the one report, under the root's prefix", async () => {
  await expect(builder({ prefix: 'APP' }).compile()).rejects.toMatchObject({
    issues: [
      { path: 'Storage(BACKUP_).bucket', key: 'APP_BACKUP_BUCKET' },
      { path: 'Storage(MEDIA_).bucket', key: 'APP_MEDIA_BUCKET' },
    ],
  });
});

it("keeps a module's group that is on from the root's, and a key masked under any prefix", async () => {
  class App {
    @Nested(Tls) tls!: Tls;
  }
  class Keyed {
    @Env() key: string = 'kite42';
  }
  const app = await testModule(
    EnvConfigModule.forRoot([App], { env: { ...env, TLS_CA: 'main', MEDIA_TLS_CA: 'own' } }),
    StorageModule.register('MEDIA_', [Tls]),
    EnvConfigModule.forFeature([Keyed], { prefix: 'PUBLIC_' }),
  ).compile();
  expect([app.get('MEDIA_')[0].ca, String(app.get(Keyed))]).toEqual([
    'own',
    'Keyed(PUBLIC_): {PUBLIC_KEY=[*****]}',
  ]);
});

it("refuses a module in which the root's instance would hide its own", async () => {
  const both = StorageModule.register('BACKUP_');
  both.imports.unshift(EnvConfigModule.forRoot([Storage], { env }));
  await expect(testModule(both).compile()).rejects.toThrow('under BACKUP_ and no prefix');
});

it('says whose group is off', async () => {
  const root = EnvConfigModule.forRoot([], { env: { ...env, BACKUP_TLS_CA: 'ca' } });
  const users = ['BACKUP_', 'MEDIA_'].map((prefix) => StorageModule.register(prefix, [Tls]));
  await expect(testModule(root, ...users).compile()).rejects.toMatchObject({
    issues: [{ path: 'Storage(MEDIA_).tls', message: expect.stringContaining('MEDIA_TLS_CA') }],
  });
});

it('serves each in the service, and says why the class alone is not enough', async () => {
  const service = (await builder().compile()).get(EnvConfigService);
  expect(Object.keys(service.dump())).toEqual(['Storage(BACKUP_)', 'Storage(MEDIA_)']);
  expect(String(service.get(Storage, { prefix: 'BACKUP' }))).toBe(
    'Storage(BACKUP_): {BACKUP_BUCKET=old, BACKUP_SECRET_KEY=[*****], BACKUP_RETRY_TIMES=1}',
  );
  expect([service.get(Retry, { prefix: 'MEDIA_' }).times, service.redact('kite42')]).toEqual([
    3,
    '[*****]',
  ]);
  expect(() => service.get(Storage)).toThrow(
    'Storage is ambiguous, as it is loaded under BACKUP_ and MEDIA_',
  );
  expect(() => service.get(Storage, { prefix: 'X' })).toThrow('has no prefix X');
});

it('serves each from its section of a file, and from overrideEnv', async () => {
  const files = [configFile(fileWith('backup: { bucket: a }\nmedia: { bucket: b }', 'a.yaml'))];
  const strict = builder({ env: {}, files, strict: true });
  const app = await overrideEnv(strict, { MEDIA_BUCKET: 'test' }).compile();
  expect([app.get('BACKUP_')[0].bucket, app.get('MEDIA')[0].bucket]).toEqual(['a', 'test']);
});

it('refuses a module that injects the class under two prefixes, and a prefix that is no option', async () => {
  const both = StorageModule.register('BACKUP_');
  both.imports.push(EnvConfigModule.forFeature([Storage], { prefix: 'MEDIA_' }));
  await expect(testModule(EnvConfigModule.forRoot([], { env }), both).compile()).rejects.toThrow(
    'BACKUP_ injects Storage, which its module imports under BACKUP_ and MEDIA_',
  );
  expect(() => EnvConfigModule.forFeature([Storage], 'BACKUP_')).toThrow("{ prefix: 'BACKUP_' }");
});

describe('a class that is nested in more than one place', () => {
  class Twice {
    @Nested(Retry) reads!: Retry;
    @NestedList(Retry) writes!: Retry[];
  }
  @Injectable()
  class Orders {
    constructor(readonly retry: Retry) {}
  }
  const why = 'Retry is ambiguous, as it is nested at Twice.reads and Twice.writes[]';
  const start = (providers, error = jest.fn()) =>
    testModule(EnvConfigModule.forRoot([Twice], { env: {} }), { module: class Own {}, providers })
      .setLogger({ log() {}, warn() {}, error })
      .compile();

  it("is explained before Nest's own error, and by the service", async () => {
    const error = jest.fn();
    await expect(start([Orders], error)).rejects.toThrow("can't resolve");
    expect(error.mock.calls[0][0]).toContain(`Orders cannot be built: ${why}`);
    const service = (await start([])).get(EnvConfigService);
    expect(() => service.get(Retry)).toThrow(why);
  });

  it('may be provided by the app', async () => {
    const error = jest.fn();
    await start(
      [Orders, { provide: Retry, inject: [Twice], useFactory: ({ reads }) => reads }],
      error,
    );
    expect(error).not.toHaveBeenCalled();
  });
});
