// A program of the release 87f9353, which uses each of its exports, options and types.
// It compiled and ran on that release. Add to it only what did too, and never change it to suit ours.
import { strict as assert } from 'node:assert';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { applyDecorators, Injectable, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import {
  checkConfig,
  describeConfig,
  dump,
  Env,
  EnvConfigError,
  EnvConfigModule,
  EnvConfigService,
  EnvPrefix,
  loadConfig,
  loadConfigAsync,
  mask,
  Nested,
  NestedList,
  t,
  type CheckedVariable,
  type CheckResult,
  type Cidr,
  type Complex,
  type ConfigClass,
  type ConfigDump,
  type EnvConfigAsyncOptions,
  type EnvConfigOptions,
  type EnvIssue,
  type EnvIssueCode,
  type EnvOptions,
  type EnvSource,
  type EnvType,
  type ExplainedVariable,
  type LoadOptions,
  type NestedListOptions,
  type NestedOptions,
  type ParseContext,
  type VariableDescription,
} from 'nestjs-envconfig';
import * as ci from 'nestjs-envconfig/ci';
import * as core from 'nestjs-envconfig/core';
import { testConfig, type Overrides } from 'nestjs-envconfig/testing';

const directory = mkdtempSync(join(tmpdir(), 'release-'));
function file(name: string, content: string): string {
  writeFileSync(join(directory, name), content);
  return join(directory, name);
}

// Helper decorators.
const Port = (options: EnvOptions<unknown, number> = {}) => Env({ ...options, type: t.port() });
const Named = (name: string, options?: EnvOptions<unknown, string>) =>
  Env(name, { ...options, type: t.string() });
const Any = (options: EnvOptions) => Env(options);
const Hidden = () => applyDecorators(Env({ type: t.string(), sensitive: true }));
const Group = (target: ConfigClass, options: NestedOptions = {}) => Nested(target, options);
const Groups = (target: ConfigClass, options: NestedListOptions) => NestedList(target, options);

// Types of one's own.
const upper: EnvType<string> = {
  name: 'upper',
  kind: 'text',
  parse: (text, { key, separator, settle }) => settle(upper, text, () => key + separator + text),
  format: (value) => value,
};
const doubled = (inner: EnvType<number>): EnvType<number> => ({
  ...inner,
  parse: (text, context) => inner.parse(text, context) * 2,
});
const schema = {
  '~standard': {
    vendor: 'own',
    validate: (value: unknown) => ({ value: Number(value) }),
    types: undefined as { output: number } | undefined,
  },
};
class Percent {
  constructor(readonly share: number) {}
  static fromEnv(text: string, _context: ParseContext): Percent {
    return new Percent(parseInt(text) / 100);
  }
  toEnv(): string {
    return `${this.share * 100}%`;
  }
  validateEnv(strict = false): string | undefined {
    return strict ? 'it got an argument' : undefined;
  }
}
class Retry {
  times = 1;
}
class Version {
  constructor(readonly text: string) {}
}

class Types {
  @Env({ type: t.base64(), default: 'aGk=' }) base64!: Buffer;
  @Env({ type: t.bigint({ bits: 64, unsigned: true }), default: '1' }) bigint!: bigint;
  @Env({ type: t.boolean(), default: 'yes' }) boolean!: boolean;
  @Env({ type: t.byteSize(), default: '1kb' }) byteSize!: number;
  @Env({ type: t.cidr(), default: '10.0.0.0/8' }) cidr!: Cidr;
  @Env({ type: t.complex(), default: '1+2i' }) complex!: Complex;
  @Env({ type: t.custom('size', (text) => text.length, String), default: 'abc' }) custom!: number;
  @Env({ type: t.date(), default: '2026-01-02' }) date!: Date;
  @Env({ type: t.duration({ unit: 's' }), default: '1m' }) duration!: number;
  @Env({ type: t.email(), default: 'ops@shop.test' }) email!: string;
  @Env({ type: t.file(t.int()), default: file('count', '7\n') }) file!: number;
  @Env({ type: t.host(), default: 'db' }) host!: string;
  @Env({ type: t.int({ bits: 8 }), default: -1 }) int!: number;
  @Env({ type: t.ip({ version: 6 }), default: '::1' }) ip!: string;
  @Env({ type: t.json(Retry), default: '{"times":2}' }) json!: Retry;
  @Env({ type: t.list(t.port(), { sep: ' ' }), default: '1 2' }) list!: number[];
  @Env({ type: t.map(t.int(), { key: t.string(), sep: ';', kvSep: '=' }), default: 'a=1' })
  map!: Record<string, number>;
  @Env({ type: t.number({ bits: 32 }), default: 0.5 }) number!: number;
  @Env({ type: t.oneOf(['a', 'b']) }) oneOf: 'a' | 'b' = 'a';
  @Env({ type: t.regexp(), default: '^a$' }) regexp!: RegExp;
  @Env({ type: t.url({ protocols: ['https'] }), default: 'https://a.test' }) url!: URL;
  @Env({ type: t.urlString(), default: 'pg://a,b/c' }) urlString!: string;
  @Env({ type: upper, default: 'x' }) upper!: string;
  @Env({ type: doubled(t.int()), default: '2' }) doubled!: number;
  @Env({ type: schema, default: '3' }) schema!: number;
  @Env({ default: '50%' }) percent!: Percent;
}

class Server {
  @Named('HOST', { description: 'Where it is.', example: 'db' }) host!: string;
  @Port({ default: 80, min: 1, max: 65_000 }) port!: number;
}
class Database {
  @Env('DATABASE_URL', { absolute: true }) url!: string;
  @Port() port = 5432;
}

@EnvPrefix('SHOP_')
class App {
  @Env({ aliases: ['NAME'], deprecatedAliases: ['OLD_NAME'], minLength: 1, maxLength: 9 })
  name!: string;
  @Env({ length: 2, pattern: /^[A-Z]+$/, devDefault: 'XX' }) country!: string;
  @Env({ allowEmpty: true }) footer: string = 'text';
  @Env({ required: false, validate: (text) => (text ? undefined : 'is empty') }) note?: string;
  @Env({ required: (app) => app.name === 'mail' }) sender?: string;
  @Any({ type: t.list() }) tags!: string[];
  @Env() version!: Version;
  @Hidden() seed!: string;
  @Group(Server, { prefix: 'MAIN_' }) main!: Server;
  @Nested(Server, { when: (app) => app.name === 'mail' }) smtp?: Server;
  @Nested(Database, { required: false, sensitive: true }) database?: Database;
  @Groups(Server, { prefix: 'UP_', minLength: 1 }) upstreams!: Server[];

  validateEnv(strict = false): string | undefined {
    return strict ? 'it got an argument' : undefined;
  }
}
class Feature {
  @Port() workers = 1;
}

@Injectable()
class Settings extends Feature {
  constructor(feature: Feature) {
    super();
    Object.assign(this, feature);
  }
}

const store: EnvSource = {
  name: 'store',
  sensitive: true,
  load: async ({ signal }) => ({ X_SHOP_NOTE: String(signal.aborted) }),
};
const wrapped: EnvSource = { ...store, load: (context) => store.load(context) };

/** A group that may be off hides neither the app's own provider nor a group that is always on. */
async function gatedGroups(): Promise<void> {
  class Smtp {
    @Env() host: string = 'default';
  }
  class Db {
    @Env() host: string = 'default';
  }
  class Shop {
    @Nested(Smtp, { required: false }) smtp?: Smtp;
    @Nested(Db) db!: Db;
  }
  class Reports {
    @Nested(Db, { required: false }) replica?: Db;
  }
  const own = {
    provide: Smtp,
    inject: [Shop],
    useFactory: (shop: Shop) => ({ host: `own ${shop.smtp?.host}` }),
  };
  const hosts = {
    provide: 'hosts',
    inject: [Smtp, Db],
    useFactory: (smtp: Smtp, db: Db) => [smtp.host, db.host],
  };
  for (const SMTP_HOST of ['smtp', undefined]) {
    const env = { SMTP_HOST, DB_HOST: 'main', REPLICA_HOST: SMTP_HOST };
    const imports = [
      EnvConfigModule.forRoot([Shop], { env }),
      { module: class Own {}, global: true, providers: [own], exports: [Smtp] },
      {
        module: class Feature {},
        imports: [EnvConfigModule.forFeature([Reports])],
        providers: [hosts],
      },
    ];
    const nest = await NestFactory.createApplicationContext(
      { module: class Root {}, imports },
      { logger: false },
    );
    assert.deepEqual(nest.get('hosts'), [`own ${SMTP_HOST}`, 'main']);
  }
}

async function main(): Promise<void> {
  assert.deepEqual(dump(core.loadConfig(Types, { env: {} })), {
    base64: 'aGk=',
    bigint: '1',
    boolean: true,
    byteSize: 1024,
    cidr: '10.0.0.0/8',
    complex: '1+2i',
    custom: 3,
    date: '2026-01-02T00:00:00.000Z',
    duration: 60,
    email: 'ops@shop.test',
    file: '[*****]',
    host: 'db',
    int: -1,
    ip: '::1',
    json: { times: 2 },
    list: [1, 2],
    map: { a: 1 },
    number: 0.5,
    oneOf: 'a',
    regexp: '/^a$/',
    url: 'https://a.test/',
    urlString: 'pg://a,b/c',
    upper: 'UPPER,x',
    doubled: 4,
    schema: 3,
    percent: '50%',
  });

  const warnings: string[] = [];
  file('x_shop_seed', 'kite42');
  const options: LoadOptions = {
    prefix: 'X',
    naming: (field) => field.toUpperCase(),
    separator: ';',
    typeHandlers: [[Version, t.custom('version', (text) => new Version(text))]],
    env: { NODE_ENV: 'test', OLD_NAME: 'shop', DATABASE_URL: 'pg://db', X_WORKERS: '4' },
    sources: [wrapped],
    sourceTimeout: 10_000,
    secretsDir: [directory],
    envFilePath: [
      file('a.env', 'X_SHOP_FOOTER=\nX_SHOP_TAGS=a;b\nX_SHOP_VERSION=1.10'),
      { path: file('b.env', 'X_SHOP_MAIN_HOST=m\nX_SHOP_UP_0_HOST=${X_SHOP_MAIN_HOST}') },
    ],
    expandVariables: true,
    validator: () => [],
    strict: false,
    populateProcessEnv: false,
    onWarning: (warning) => warnings.push(warning),
  };
  const app = await loadConfigAsync(App, options);
  assert.deepEqual(
    [app.name, app.country, app.footer, app.note, app.tags, app.version.text, app.seed],
    ['shop', 'XX', '', 'false', ['a', 'b'], '1.10', 'kite42'],
  );
  assert.deepEqual(
    [app.smtp, app.database?.url, app.upstreams[0]?.host],
    [undefined, 'pg://db', 'm'],
  );
  assert.match(warnings.join(), /OLD_NAME.*deprecated/);
  assert.equal(mask(app.main), 'Server: {X_SHOP_MAIN_HOST=m, X_SHOP_MAIN_PORT=80}');

  const lookup = (name: string) => (name === 'WORKERS' ? '2' : undefined);
  assert.equal(loadConfig(Feature, { env: lookup, envFilePath: false }).workers, 2);
  class Keyed {
    @Env() key!: Buffer;
  }
  const bytes = Buffer.from([200, 1]);
  const sources = [{ name: 'bytes', load: () => ({ KEY: bytes }) }];
  assert.deepEqual(loadConfig(Keyed, { env: {}, sources }).key, bytes);

  // A switch over a released type must stay exhaustive.
  const codes: Record<EnvIssueCode, number> = {
    missing: 0,
    invalid: 0,
    rule: 0,
    source: 0,
    unknown: 0,
    definition: 0,
  };
  const statuses: Record<CheckedVariable['status'], number> = {
    ok: 0,
    unset: 0,
    missing: 0,
    invalid: 0,
    skipped: 0,
    assumed: 0,
    unchecked: 0,
  };
  const result: CheckResult = await checkConfig([Server], { env: { PORT: '0' } });
  for (const { code } of result.issues) codes[code]++;
  for (const { status } of result.variables) statuses[status]++;
  assert.deepEqual([result.ok, codes.missing, codes.rule, statuses.invalid], [false, 1, 1, 1]);

  const own: EnvIssue = {
    code: 'rule',
    path: 'App',
    key: '',
    message: 'no',
    source: 's',
    hint: 'h',
  };
  assert.deepEqual(new EnvConfigError([own]).issues, [own]);
  assert.throws(() => loadConfig(Server, { env: {} }), EnvConfigError);
  const described: VariableDescription = {
    key: 'WORKERS',
    path: 'Feature.workers',
    type: 'port',
    required: false,
    sensitive: false,
    default: '1',
    rules: [],
    aliases: [],
    deprecatedAliases: [],
  };
  assert.deepEqual(describeConfig(Feature), [described]);

  const checked: EnvOptions<unknown, number> = { validate: (n) => (n ? undefined : 'is zero') };
  assert.equal(checked.validate?.(0), 'is zero');
  const overrides: Overrides<Server> = { host: 'test' };
  assert.equal(testConfig(Server, overrides, { prefix: 'X' }).port, 80);

  const pipeline = loadConfig(ci.CiEnvironment, { env: { CI_REPO: 'a/b' } });
  assert.equal(pipeline.repo.fullName, 'a/b');
  for (const [group, Class] of [
    [pipeline.repo, ci.CiRepo],
    [pipeline.repo.trusted, ci.CiTrusted],
    [pipeline.commit, ci.CiCommit],
    [pipeline.previousCommit, ci.CiPreviousCommit],
    [pipeline.pipeline, ci.CiPipeline],
    [pipeline.previousPipeline, ci.CiPreviousPipeline],
    [pipeline.forge, ci.CiForge],
    [pipeline.system, ci.CiSystem],
    [pipeline.workflow, ci.CiWorkflow],
  ] as const) {
    assert.ok(group instanceof Class);
  }

  const moduleOptions: EnvConfigOptions = { ...options, isGlobal: true, log: false };
  const asyncOptions: EnvConfigAsyncOptions = {
    imports: [],
    inject: [],
    useFactory: () => options,
  };
  for (const root of [
    EnvConfigModule.forRoot([App], moduleOptions),
    EnvConfigModule.forRootAsync([App], asyncOptions),
  ]) {
    @Module({ imports: [root, EnvConfigModule.forFeature([Feature])], providers: [Settings] })
    class AppModule {}
    const nest = await NestFactory.createApplicationContext(AppModule, { logger: false });
    const service = nest.get(EnvConfigService);
    const dumped: Record<string, ConfigDump> = service.dump();
    const explained: ExplainedVariable = {
      key: 'X_WORKERS',
      path: 'Feature.workers',
      type: 'port',
      value: '4',
      source: 'environment',
      shadowed: [],
    };
    assert.deepEqual([nest.get(Settings).workers, service.get(App).name], [4, 'shop']);
    assert.deepEqual([dumped.Feature, service.explain().pop()], [{ workers: 4 }, explained]);
    assert.equal(service.mask(Feature), 'Feature: {X_WORKERS=4}');
    assert.match(service.fingerprint(), /^[\da-f]{12}$/);
  }
  await gatedGroups();
}

void main().finally(() => rmSync(directory, { recursive: true }));
