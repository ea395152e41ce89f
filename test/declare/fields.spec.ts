import { describeConfig, Env, EnvPrefix, t } from 'nestjs-envconfig';
import { z } from 'zod';
import { configOf, issuesOf, load, reportOf, warningsOf } from '../support/load.js';

const keysOf = (Config, options) => describeConfig(Config, options).map(({ key }) => key);

describe('names', () => {
  it.each([
    ['databaseURL', 'DATABASE_URL'],
    ['s3Bucket', 'S3_BUCKET'],
    ['oauth2ClientId', 'OAUTH2_CLIENT_ID'],
    ['useHTTPServer', 'USE_HTTP_SERVER'],
    ['allowedIPs', 'ALLOWED_IPS'],
    ['I18N_DIR', 'I18N_DIR'],
    ['snake_case', 'SNAKE_CASE'],
  ])('derives from %s', (field, key) => {
    class Config {}
    Env({ type: t.string() })(Config.prototype, field);
    expect(keysOf(Config)).toEqual([key]);
  });

  @EnvPrefix('DB')
  class Database {
    @Env() maxPool!: number;
    @Env('ADDR') host!: string;
    @Env({ absolute: true }) nodeEnv!: string;
  }

  it('puts prefixes before given and derived names, but not absolute ones', () => {
    expect(keysOf(Database, { prefix: 'APP' })).toEqual([
      'APP_DB_MAX_POOL',
      'APP_DB_ADDR',
      'NODE_ENV',
    ]);
  });

  it('follows the naming option', () => {
    expect(keysOf(Database, { naming: (field) => field.toLowerCase() })).toEqual([
      'DB_maxpool',
      'DB_ADDR',
      'nodeenv',
    ]);
  });

  it('does not find a variable on the prototype of the environment', () => {
    expect(issuesOf(configOf({ toString: { type: t.string() } }))).toMatchObject([
      { code: 'missing' },
    ]);
  });

  it('tries aliases in order, and warns of deprecated ones', () => {
    class Config {
      @Env({ aliases: ['A', 'B'], deprecatedAliases: ['OLD'] }) name!: string;
    }
    expect(load(Config, { B: 'b', A: 'a', OLD: 'old' }, { prefix: 'X' }).name).toBe('a');
    expect(warningsOf(Config, { B: 'b' })).toEqual([]);
    expect(warningsOf(Config, { OLD: 'old' })).toEqual([
      'OLD (environment) is deprecated. Rename it to NAME. [deprecated]',
    ]);
  });
});

it('infers types from annotations, initializers and non-text defaults', () => {
  class Config {
    @Env() text!: string;
    @Env() count!: number;
    @Env() flag!: boolean;
    @Env() big!: bigint;
    @Env() day!: Date;
    @Env() site!: URL;
    @Env() match!: RegExp;
    @Env() bytes!: Buffer;
    @Env() port = 3000;
    @Env({ default: false }) debug: boolean | undefined;
  }
  const types = describeConfig(Config).map(({ type }) => type);
  expect(types.join(' ')).toBe(
    'string number boolean bigint date url regexp base64 number boolean',
  );
});

describe('defaults', () => {
  class Config {
    @Env({ type: t.int() }) retries = 3;
    @Env({ type: t.duration(), default: '30s' }) timeout!: number;
    @Env() suffix: string = '';
    @Env({ allowEmpty: true }) banner: string = 'hello';
    @Env({ required: false }) dsn?: string;
    @Env() apiKey!: string;
    version = 'left alone';
  }

  it('serve when a variable is unset or empty', () => {
    expect({
      ...load(Config, { RETRIES: '', BANNER: '', API_KEY: 'k', VERSION: 'x' }),
    }).toStrictEqual({
      retries: 3,
      timeout: 30_000,
      suffix: '',
      banner: '',
      dsn: undefined,
      apiKey: 'k',
      version: 'left alone',
    });
  });

  it('leave an empty required variable missing', () => {
    expect(issuesOf(Config, { API_KEY: '' })).toEqual([
      {
        code: 'missing',
        path: 'Config.apiKey',
        key: 'API_KEY',
        message: 'missing required env var API_KEY',
        hint: 'It is empty (environment), which counts as unset.',
      },
    ]);
  });

  it('use devDefault in development and test only', () => {
    const Dev = configOf({ URL: { type: t.string(), devDefault: 'local' } });
    expect(load(Dev, { NODE_ENV: 'development' }).URL).toBe('local');
    expect(load(Dev, { NODE_ENV: 'test' }).URL).toBe('local');
    expect(reportOf(Dev, { NODE_ENV: 'production' })).toContain('devDefault needs NODE_ENV');
    expect(reportOf(Dev, {})).toContain('missing required env var URL');
  });

  it('are not frozen in place, nor shared between loads', () => {
    const shared = ['a'];
    class Shared {
      @Env({ type: t.list(), default: shared }) tags!: string[];
      @Env() site = new URL('https://a.test');
    }
    const [first, second] = [load(Shared), load(Shared)];
    expect([Object.isFrozen(first.tags), Object.isFrozen(shared)]).toEqual([true, false]);
    expect(first.site).not.toBe(second.site);
  });

  it.each([
    [t.url(), new URL('https://a.test')],
    [t.date(), new Date(0)],
    [t.base64(), Buffer.from('a')],
    [t.list(t.url()), [new URL('https://a.test')]],
    [z.string().transform((text) => text.split(',')), ['a']],
  ])('are copies of the option (%#)', (type, given) => {
    const Copied = configOf({ A: { type, default: given } });
    const [first, second] = [load(Copied).A, load(Copied).A];
    expect(first).toEqual(given);
    expect(new Set([given, first, second]).size).toBe(3);
    expect(first[0] instanceof URL && first[0] === second[0]).toBe(false);
  });

  it('come from the initializer anew at each load', () => {
    let current;
    class Changing {
      @Env({ type: t.string(), required: false }) region?: string = current;
    }
    class Child extends Changing {
      @Env({ type: t.string(), required: false }) override region?: string = undefined;
    }
    const regions = (Config, values) =>
      values.map((value) => ((current = value), load(Config).region));
    expect(regions(Changing, [undefined, 'a', undefined, 'b'])).toEqual([
      undefined,
      'a',
      undefined,
      'b',
    ]);
    expect(regions(Child, ['a', 'b', undefined])).toEqual(['a', 'b', undefined]);
  });
});

it('gives a frozen, real instance with plain data properties', () => {
  class Config {
    #scheme = 'https';
    @Env() host!: string;
    get origin() {
      return `${this.#scheme}://${this.host}`;
    }
  }
  const config = load(Config, { HOST: 'a.test' });
  expect(config).toBeInstanceOf(Config);
  expect(config.origin).toBe('https://a.test');
  expect(Object.getOwnPropertyDescriptor(config, 'host')).toEqual({
    value: 'a.test',
    enumerable: true,
    writable: false,
    configurable: false,
  });
});

describe('a subclass', () => {
  @EnvPrefix('BASE_')
  class Base {
    @Env({ default: 'a' }) name!: string;
    @Env() port: number = 1;
    @Env({ sensitive: true, default: 'x' }) seed!: string;
  }
  class Child extends Base {
    override name = 'b';
    @Env('LISTEN') override port: number = 2;
    @Env({ default: 'y' }) override seed: string = undefined;
    @Env() extra = true;
  }

  it('inherits and overrides without touching the parent', () => {
    expect({ ...load(Child) }).toEqual({ name: 'b', port: 2, seed: 'y', extra: true });
    expect({ ...load(Base) }).toEqual({ name: 'a', port: 1, seed: 'x' });
    expect(keysOf(Child)).toEqual(['BASE_NAME', 'BASE_LISTEN', 'BASE_SEED', 'BASE_EXTRA']);
  });

  it('keeps a secret masked when it overrides the field', () => {
    expect(String(load(Child))).toContain('BASE_SEED=[*****]');
  });
});
