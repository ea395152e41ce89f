import { jest } from '@jest/globals';
import {
  Env,
  EnvConfigModule,
  Nested,
  NestedList,
  NestedMap,
  selectConfig,
} from 'nestjs-envconfig';
import { configFile } from 'nestjs-envconfig/files';
import { overrideEnv } from 'nestjs-envconfig/testing';
import { fileWith } from '../support/files.js';
import { testModule } from '../support/nest.js';

class Database {
  @Env() host!: string;
  @Env({ aliases: ['OLD_NAME'] }) name: string = 'default';
  @Env() url!: string;
}
class App {
  @Nested(Database, { prefix: 'DB' }) database!: Database;
}
class Feature {
  @Env() limit = 1;
}

const options = {
  prefix: 'OVR',
  envFilePath: fileWith('OVR_DB_NAME=shop\nOVR_DB_URL=pg://${OVR_DB_NAME}'),
  files: [configFile(fileWith('database: { host: file }', 'a.yaml'))],
  populateProcessEnv: true,
};

afterEach(() => {
  for (const name of ['OVR_DB_NAME', 'OVR_DB_URL', 'OLD_NAME', 'OVR_LIMIT']) {
    delete process.env[name];
  }
});

it.each([
  ['forRoot', () => EnvConfigModule.forRoot([App], options), () => {}],
  [
    'forRootAsync',
    () => EnvConfigModule.forRootAsync([App], { useFactory: () => options }),
    () => {},
  ],
  ['selectConfig', () => EnvConfigModule.forRoot([App], options), selectConfig],
])("wins over the root's own sources, after %s", async (_way, make, select) => {
  const root = make();
  select(root, App);
  const builder = overrideEnv(testModule(root, EnvConfigModule.forFeature([Feature])), {
    OLD_NAME: 'test',
  });
  const app = await overrideEnv(builder, { OVR_LIMIT: 2 }).compile();
  expect({ ...app.get(Database), ...app.get(Feature) }).toEqual({
    host: 'file',
    name: 'test',
    url: 'pg://test',
    limit: 2,
  });
  expect((await testModule(root).compile()).get(Database).name).toBe('shop');
});

it('unsets a variable that it gives no value', async () => {
  const builder = testModule(EnvConfigModule.forRoot([App], options));
  const app = await overrideEnv(builder, { OVR_DB_NAME: undefined, OVR_DB_URL: 'x' }).compile();
  expect(app.get(Database).name).toBe('default');
});

describe('a name that it unsets', () => {
  class Upstream {
    @Env() host: string = 'default';
  }
  class Gateway {
    @Env({ aliases: ['OLD_NAME'] }) name: string = 'default';
    @Env() password: string = 'default';
    @NestedList(Upstream) up!: Upstream[];
  }
  const env = {
    OLD_NAME: 'old',
    PASSWORD_FILE: fileWith('mounted'),
    UP_0_HOST: 'a',
    UP_1_HOST: 'b',
  };
  const envFilePath = fileWith('NAME=own\nPASSWORD=plain');

  it.each([
    ['OLD_NAME', { name: 'own' }],
    ['NAME', { name: 'default' }],
    ['PASSWORD_FILE', { password: 'plain' }],
    ['PASSWORD', { password: 'default' }],
    ['UP_1_HOST', { up: [{ host: 'a' }] }],
  ])('may be %s', async (name, values) => {
    const strict = { env, envFilePath, strict: true, failOnWarning: true };
    const builder = testModule(EnvConfigModule.forRoot([Gateway], strict));
    const app = await overrideEnv(builder, { [name]: undefined }).compile();
    expect(app.get(Gateway)).toMatchObject(values);
  });
});

it("may choose among a map's members, under strict", async () => {
  class Shop {
    @NestedMap(Feature) shops!: Record<string, Feature>;
  }
  const envFilePath = fileWith('SHOPS=a,b\nSHOPS_A_LIMIT=2\nSHOPS_B_LIMIT=3');
  const root = EnvConfigModule.forRoot([Shop], { envFilePath, strict: true, failOnWarning: true });
  const app = await overrideEnv(testModule(root), { SHOPS: 'b' }).compile();
  expect(app.get(Shop).shops).toEqual({ b: { limit: 3 } });
});

it("warns even a testing module of an unread name that is akin to the app's", async () => {
  const env = { SHOP_LIBRARY: 'a' };
  const root = EnvConfigModule.forRoot([Feature], { env, prefix: 'SHOP' });
  const variables = { LIMIT: 2, SHOP_MAXIMUM: 3, SHOP_LIBRARY: 'b', AWS_REGION: 'eu', TZ: 'UTC' };
  const write = jest.spyOn(process.stderr, 'write').mockReturnValue(true);
  await overrideEnv(testModule(root), variables).compile();
  const written = write.mock.calls.flat();
  write.mockRestore();
  expect(written).toEqual(
    ['LIMIT', 'SHOP_MAXIMUM'].map(
      (name) =>
        `EnvConfig: ${name} is set (overrideEnv). No class reads it. They read SHOP_LIMIT. [unused]\n`,
    ),
  );
});

it('names a variable once in that warning, though a reference reads it too', async () => {
  const warnings = [];
  const root = EnvConfigModule.forRoot([Feature], {
    env: {},
    envFilePath: fileWith('SHOP_LIMIT=1\nLIBRARY=${SHOP_LIMIT}'),
    prefix: 'SHOP',
    onWarning: (warning) => warnings.push(warning),
  });
  await overrideEnv(testModule(root), { SHOP_MAXIMUM: 3 }).compile();
  expect(warnings).toEqual([expect.stringContaining('They read SHOP_LIMIT. ')]);
});

it('has its mistakes in the report', async () => {
  const builder = testModule(EnvConfigModule.forRoot([Feature], { env: {}, strict: true }));
  await expect(overrideEnv(builder, { LIMIT: 'x', OTHER: 1 }).compile()).rejects.toMatchObject({
    issues: [
      { key: 'LIMIT', source: 'overrideEnv' },
      { code: 'unknown', key: 'OTHER' },
    ],
  });
  expect(() => overrideEnv({}, {})).toThrow('before compile()');
});
