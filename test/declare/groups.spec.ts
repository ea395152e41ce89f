import { Env, EnvPrefix, Nested, NestedList, t } from 'nestjs-envconfig';
import { issuesOf, load, reportOf, warningsOf } from '../support/load.js';

class Server {
  @Env() host!: string;
  @Env({ type: t.port() }) port = 80;
}

const keysOf = (issues) => issues.map(({ key }) => key);

it('adds prefixes up, and serves one class under many', () => {
  @EnvPrefix('PG_')
  class Postgres extends Server {}
  class Storage {
    @Nested(Server) mainCache!: Server;
    @Nested(Server, { prefix: '' }) bare!: Server;
    @Nested(Postgres) primary!: Postgres;
    @Nested(Postgres, { prefix: 'RO' }) replica!: Postgres;
  }
  class App {
    @Nested(Storage, { prefix: 'S__' }) storage!: Storage;
  }
  expect(issuesOf(App).map(({ path, key }) => `${path} ${key}`)).toEqual([
    'App.storage.mainCache.host S__MAIN_CACHE_HOST',
    'App.storage.bare.host S__HOST',
    'App.storage.primary.host S__PG_HOST',
    'App.storage.replica.host S__RO_HOST',
  ]);
});

describe('an optional group', () => {
  class App {
    @Nested(Server, { required: false }) proxy?: Server;
  }

  it('is undefined while none of its variables is set', () => {
    expect(load(App, { PROXY_HOST: '' }).proxy).toBeUndefined();
  });

  it('is whole once one is', () => {
    expect(keysOf(issuesOf(App, { PROXY_PORT: '1' }))).toEqual(['PROXY_HOST']);
    expect(Object.isFrozen(load(App, { PROXY_HOST: 'p' }).proxy)).toBe(true);
  });

  it('is not switched on by an absolute name, unless it has no other', () => {
    class Tracing extends Server {
      @Env({ absolute: true }) nodeEnv!: string;
    }
    class Shared {
      @Env('SENTRY_DSN', { absolute: true }) dsn!: string;
    }
    class Root {
      @Nested(Tracing, { required: false }) tracing?: Tracing;
      @Nested(Shared, { required: false }) sentry?: Shared;
    }
    const root = load(Root, { NODE_ENV: 'production', SENTRY_DSN: 'x' });
    expect([root.tracing, root.sentry.dsn]).toEqual([undefined, 'x']);
    expect(load(Root, { NODE_ENV: 'test', TRACING_HOST: 'h' }).tracing.nodeEnv).toBe('test');
  });

  it('warns of a switch that no field reads', () => {
    expect(warningsOf(App, { PROXY: 'true' })).toEqual([
      expect.stringMatching(/^PROXY is set.*App.proxy stays off.*PROXY_HOST/),
    ]);
    expect(warningsOf(App, { PROXY_ENABLED: '1' })).toHaveLength(1);
    expect(warningsOf(App, { PROXY: 'false' })).toEqual([]);
    expect(warningsOf(App, { PROXY: 'true', PROXY_HOST: 'p' })).toEqual([]);
  });

  it('warns of the typo that keeps it off', () => {
    expect(warningsOf(App, { PROXY_HOTS: 'p' })).toEqual([
      expect.stringContaining('Did you mean PROXY_HOST?'),
    ]);
  });
});

describe('a condition', () => {
  class Mail {
    @Nested(Server, { when: (mail) => mail.driver !== 'log' }) smtp?: Server;
    @Env({ required: (mail) => mail.driver !== 'log' }) sender?: string;
    @Env({ type: t.oneOf(['log', 'smtp']) }) driver!: 'log' | 'smtp';
    @Env() retries: number = 1;
  }

  it('sees its siblings, in any order', () => {
    expect({ ...load(Mail, { DRIVER: 'log', SMTP_PORT: 'ignored' }) }).toEqual({
      driver: 'log',
      retries: 1,
    });
    expect(keysOf(issuesOf(Mail, { DRIVER: 'smtp' }))).toEqual(['SMTP_HOST', 'SENDER']);
  });

  it.each([{ DRIVER: 'smpt' }, {}])('makes no second line of a field that failed: %j', (env) => {
    expect(keysOf(issuesOf(Mail, env))).toEqual(['DRIVER']);
  });

  it('is still asked when some other field failed', () => {
    expect(keysOf(issuesOf(Mail, { DRIVER: 'smtp', RETRIES: 'x' }))).toEqual([
      'RETRIES',
      'SMTP_HOST',
      'SENDER',
    ]);
  });

  it('tells a failed field of a group from a sound one', () => {
    class App {
      @Nested(Server) db!: Server;
      @Env({ required: (app) => app.db.port === 80 }) a?: string;
      @Env({ required: (app) => app.db.host.endsWith('.test') }) b?: string;
    }
    expect(keysOf(issuesOf(App))).toEqual(['DB_HOST', 'A']);
  });

  it.each([
    [() => JSON.parse('{'), 'its condition threw'],
    [async () => true, 'its condition returns a promise'],
  ])('is reported when it cannot answer (%#)', (required, message) => {
    class App {
      @Env({ required }) name?: string;
    }
    expect(reportOf(App)).toContain(`App.name: ${message}`);
  });
});

describe('a list of groups', () => {
  class Upstream extends Server {
    @Env({ absolute: true, required: false }) region?: string;
  }
  class App {
    @NestedList(Upstream, { prefix: 'UP' }) upstreams!: Upstream[];
  }
  const numbered = (count) =>
    Object.fromEntries(Array.from({ length: count }, (_, n) => [`UP_${n}_HOST`, `h${n}`]));

  it.each([
    ['a record', (values) => values],
    ['a function', (values) => (name) => values[name]],
  ])('is read in order from %s, and refuses a gap', (_form, env) => {
    const { upstreams } = load(App, env({ ...numbered(12), REGION: 'eu' }));
    expect(upstreams.map(({ host }) => host)).toEqual(Object.values(numbered(12)));
    expect(upstreams[0]).toBeInstanceOf(Upstream);
    expect(Object.isFrozen(upstreams)).toBe(true);
    expect(reportOf(App, env({ UP_0_HOST: 'a', UP_2_HOST: 'c' }))).toContain(
      'UP_2_* is set, but UP_1_* is not',
    );
  });

  it('is empty when nothing is set, unless it has a minLength', () => {
    class Needy {
      @NestedList(Server, { minLength: 1 }) servers!: Server[];
    }
    expect(load(App).upstreams).toEqual([]);
    expect(issuesOf(Needy)).toMatchObject([{ code: 'rule', key: 'SERVERS_0_HOST' }]);
  });

  it('reports a far number as a gap, without walking up to it', () => {
    expect(issuesOf(App, { UP_999999999_HOST: 'a' })).toMatchObject([{ key: 'UP_0_HOST' }]);
  });

  it.each(['9999999999', '9'.repeat(30)])('reports the number %s as a gap', (index) => {
    expect(reportOf(App, { [`UP_${index}_HOST`]: 'a' })).toContain(
      `UP_${index}_* is set, but UP_0_* is not`,
    );
  });

  it('ends though an env function has every name', () => {
    expect(issuesOf(App, () => '1')).toMatchObject([
      { message: expect.stringContaining('no end') },
    ]);
  });

  it('names the item in the path', () => {
    expect(issuesOf(App, { UP_0_PORT: '1' })).toMatchObject([{ path: 'App.upstreams[0].host' }]);
  });

  it('warns of a padded number', () => {
    expect(warningsOf(App, { UP_00_HOST: 'a' })).toEqual([expect.stringContaining('UP_0_HOST?')]);
  });

  it('holds lists', () => {
    class Fleet {
      @NestedList(App, { prefix: 'APP' }) apps!: App[];
    }
    expect(load(Fleet, { APP_0_UP_0_HOST: 'a' }).apps[0].upstreams[0].host).toBe('a');
    expect(reportOf(Fleet, { APP_1_UP_0_HOST: 'a' })).toContain('APP_0_* is not');
  });
});

describe('an absolute name in an optional group', () => {
  class Database {
    @Env('DATABASE_URL', { absolute: true }) url!: string;
    @Env() pool = 5;
  }
  class App {
    @Nested(Database, { prefix: 'PG_', required: false }) database?: Database;
  }

  it('switches the group on', () => {
    expect({ ...load(App, { DATABASE_URL: 'x' }).database }).toEqual({ url: 'x', pool: 5 });
  });

  it('does not where a field outside the group reads it', () => {
    class Wider extends App {
      @Env({ aliases: ['DATABASE_URL'] }) url!: string;
    }
    expect(load(Wider, { DATABASE_URL: 'x' }).database).toBeUndefined();
  });
});

it('warns of the initializer of a group or a list that has values, which are dropped', () => {
  class Redis {
    @Env() host: string = 'localhost';
  }
  class App {
    @Nested(Redis) cache: Redis = { host: 'cache.internal' };
    @NestedList(Redis) shards: Redis[] = [new Redis()];
    @Nested(Redis) made: Redis = new Redis();
    @Nested(Redis) blank = {} as Redis;
    @NestedList(Redis) none: Redis[] = [];
  }
  expect(warningsOf(App).map((warning) => warning.split(',')[0])).toEqual([
    'App.cache has an initializer',
    'App.shards has an initializer',
  ]);
});
