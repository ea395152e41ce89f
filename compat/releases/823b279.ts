// A program of the release 823b279. It uses each export, option and type that the program of
// 87f9353 does not. Add to it only what ran there, and never change it to suit ours.
import { strict as assert } from 'node:assert';
import { generateKeyPairSync } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { NestFactory } from '@nestjs/core';
import {
  Env,
  EnvConfigModule,
  EnvConfigService,
  loadConfig,
  loadConfigAsync,
  Nested,
  redactor,
  reveal,
  Secret,
  selectConfig,
  selectConfigAsync,
  t,
  type CheckContext,
  type ComputedDefault,
  type ConfigFile,
  type EnvOptions,
  type EnvSource,
  type EnvType,
  type NestedOptions,
  type Revealed,
  type SourceContext,
} from 'nestjs-envconfig';
import { configFile, type ConfigFileOptions } from 'nestjs-envconfig/files';
import {
  parameterStore,
  secretsManager,
  vault,
  type ParameterStoreClient,
  type ParameterStoreOptions,
  type SecretsManagerClient,
  type SecretsManagerOptions,
  type VaultAuth,
  type VaultOptions,
} from 'nestjs-envconfig/stores';
import { testConfig } from 'nestjs-envconfig/testing';

const directory = mkdtempSync(join(tmpdir(), 'release-'));
function file(name: string, content: string): string {
  writeFileSync(join(directory, name), content);
  return join(directory, name);
}

// Helper decorators, and options that are kept apart from them.
const Hidden = (options: Omit<EnvOptions, 'default' | 'devDefault'> = {}) =>
  Env({ ...options, type: t.secret() });
const nextPort: ComputedDefault<App, number> = (app) => app.port + 1;
const low: EnvOptions<App, number> = {
  default: (app) => app.port,
  required: (app) => app.port > 0,
  validate: (port, { warn }) => (port < 1024 ? warn('is low') : [new Error('is high')]),
};
const gate: NestedOptions<App> = { when: (app) => app.mode === 'live' };

const noted: EnvType<string> = {
  ...t.string(),
  parse(text, { warn, verbatim }) {
    if (!verbatim) warn?.('was read');
    return text;
  },
};

class Pool {
  @Env() size = 1;
}
class App {
  @Env({ type: t.port() }) port = 80;
  @Env({ default: nextPort }) adminPort!: number;
  @Env({ default: (app) => `http://localhost:${app.port}`, devDefault: () => 'dev' }) url!: string;
  @Env({ default: (app) => String({ ...app }.port) }) label!: string;
  @Env({ type: t.oneOf(['live', 'test'], { ignoreCase: true }) }) mode!: 'live' | 'test';
  @Env({ type: noted, verbatim: true }) greeting = '{{name}}';
  @Env({ type: t.pem(), required: false }) certificate?: string;
  @Env({ type: t.secret(t.int()), default: 1 }) pin!: Secret<number>;
  @Env({ type: t.json<{ a: number; b: number }>(), default: '{"a":1,"b":2}' })
  limits!: { a: number; b: number };
  @Env({ type: t.custom('mapper', (text) => () => text), default: () => 'none' })
  mapper!: () => string;
  @Env({ validate: (count, { warn }) => (count ? undefined : warn('is zero')) }) retries = 1;
  @Hidden() token!: Secret<string>;
  @Nested(Pool) pool!: Pool;

  validateEnv({ warn }: CheckContext): Error | undefined {
    if (this.port === 1) warn('the port is odd');
    return this.port === 2 ? new Error('no') : undefined;
  }
}

class Stored {
  @Env() dbHost!: string;
  @Env() dbName!: string;
  @Env() dbUser!: string;
  @Env() blob!: Buffer;
  @Env() region!: string;
}

async function stores(): Promise<void> {
  const server = createServer(({ method }, response) => {
    const data = { data: { user: 'app' } };
    response.end(
      JSON.stringify(method === 'POST' ? { auth: { client_token: 'issued' } } : { data }),
    );
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const address = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const logins: VaultAuth[] = [
    { appRole: { roleId: 'role', secretId: new Secret('id'), mount: 'approle' } },
    { kubernetes: { role: 'shop', tokenPath: file('token', 'jwt'), mount: 'kubernetes' } },
  ];
  const kv: VaultOptions = {
    address,
    path: 'shop',
    mount: 'kv',
    kvVersion: 2,
    namespace: 'a',
    prefix: 'DB',
  };

  const secrets: SecretsManagerClient = {
    getSecretValue: async () => ({ SecretString: '{"db-host":"db"}' }),
  };
  const whole: SecretsManagerOptions = { variable: 'BLOB', base64: true };
  const parameters: ParameterStoreClient = {
    getParametersByPath: async ({ Path }) => ({
      Parameters: [{ Name: `${Path}/name`, Value: 'shop' }],
    }),
  };
  const under: ParameterStoreOptions = { required: false, prefix: 'DB_' };
  const copied = (inner: EnvSource): EnvSource => ({
    ...inner,
    load: async (context: SourceContext) => ({ ...(await inner.load(context)) }),
  });
  const byName: EnvSource = {
    name: 'by name',
    load: ({ names }) => ({ REGION: names.includes('REGION') ? Buffer.from('eu') : undefined }),
  };

  const stored = await loadConfigAsync(Stored, {
    env: {},
    sources: [
      copied(secretsManager(secrets, 'shop')),
      secretsManager(secrets, 'shop', whole),
      parameterStore(parameters, '/shop', under),
      vault({ ...kv, token: 'given' }),
      ...logins.map((auth) => vault({ ...kv, auth })),
      byName,
    ],
  }).finally(() => server.close());
  assert.deepEqual(
    [stored.dbHost, stored.dbName, stored.dbUser, String(stored.blob), stored.region],
    ['db', 'shop', 'app', '{"db-host":"db"}', 'eu'],
  );
}

/** The values of selectConfig stand, whatever the app does to the process before it starts. */
async function changesAfterSelect(): Promise<void> {
  class Early {
    @Env() zone: string = 'UTC';
    @Env() password!: string;
    @Env() token!: string;
    @Env() url: string = 'dev';
    @Env() name!: string;
  }
  class Late {
    @Env() level!: string;
  }
  Object.assign(process.env, { REL_PASSWORD: 'kite42', REL_TOKEN_FILE: file('secret', 'wing42') });
  const files = [configFile(file('early.yaml', 'name: shop'))];
  const root = EnvConfigModule.forRoot([Early], { prefix: 'REL', files, onWarning() {} });
  const early = selectConfig(root, Early);

  Object.assign(process.env, { REL_ZONE: early.zone, REL_URL: 'test', REL_LEVEL: 'debug' });
  delete process.env.REL_PASSWORD;
  rmSync(join(directory, 'secret'));
  testConfig(Early);
  const imports = [root, EnvConfigModule.forFeature([Late])];
  const nest = await NestFactory.createApplicationContext(
    { module: class Root {}, imports },
    { logger: false },
  );
  assert.deepEqual([nest.get(Early), early.url, nest.get(Late).level], [early, 'dev', 'debug']);
}

function defaultsThatReadEachOther(): void {
  class Pair {
    @Env({ default: (pair) => pair.b ?? 'localhost' }) a!: string;
    @Env({ default: (pair) => pair.a ?? 'localhost' }) b!: string;
  }
  class Three {
    @Env() x = 1;
    @Env() y = 2;
    @Env({ default: (three): number => Object.entries(three).filter(([, value]) => value).length })
    count!: number;
  }
  assert.deepEqual(reveal(loadConfig(Pair, { env: {} })), { a: 'localhost', b: 'localhost' });
  assert.equal(loadConfig(Three, { env: {} }).count, 2);
}

async function main(): Promise<void> {
  const parsed: ConfigFileOptions = { required: true, parse: () => ({ pool: { size: 3 } }) };
  const files: ConfigFile[] = [
    configFile(file('a.yaml', 'mode: LIVE\nlimits: { a: 3, b: 4 }')),
    configFile(file('b.json', '{ "port": 81 }')),
    configFile(file('c.toml', ''), parsed),
  ];
  const { publicKey } = generateKeyPairSync('ed25519');
  const CERTIFICATE = String(publicKey.export({ type: 'spki', format: 'pem' }));
  const options = { env: { TOKEN: 'kite42', CERTIFICATE }, files, failOnWarning: true };

  const plain: Revealed<App> = reveal(loadConfig(App, options));
  assert.deepEqual(
    [plain.adminPort, plain.url, plain.label, plain.mode, plain.certificate, plain.pin],
    [82, 'http://localhost:81', '81', 'live', CERTIFICATE, 1],
  );
  assert.deepEqual(
    [plain.limits, plain.token, plain.pool],
    [{ a: 3, b: 4 }, 'kite42', { size: 3 }],
  );

  const root = EnvConfigModule.forRoot([App], options);
  const app = selectConfig(root, App);
  assert.deepEqual([app.mapper(), redactor(app)('a kite42')], ['none', 'a [*****]']);
  assert.equal(await selectConfigAsync(root, Pool), app.pool);
  const nest = await NestFactory.createApplicationContext(root, { logger: false });
  assert.equal(nest.get(App), app);
  assert.equal(nest.get(EnvConfigService).redact('kite42'), '[*****]');

  const warnings: string[] = [];
  low.validate?.(1, { warn: (message) => warnings.push(message) });
  const isOn: boolean | undefined = gate.when?.(app);
  assert.deepEqual([warnings, isOn], [['is low'], true]);

  const tested = testConfig(App, { limits: { a: 5 }, token: 'test' });
  assert.deepEqual(
    [tested.limits, tested.token.reveal(), tested.url],
    [{ a: 5, b: 2 }, 'test', 'dev'],
  );
  await stores();
  await changesAfterSelect();
  defaultsThatReadEachOther();
}

void main().finally(() => rmSync(directory, { recursive: true }));
