import { Env, Nested, NestedList, t } from 'nestjs-envconfig';
import { testConfig } from 'nestjs-envconfig/testing';

class Database {
  @Env() host: string = 'localhost';
  @Env({ type: t.port(), min: 1024 }) port = 5432;
  @Env() password!: string;
}
class App {
  @Nested(Database, { when: (app) => app.cached }) cache?: Database;
  @Nested(Database) database!: Database;
  @Nested(Database, { required: false }) replica?: Database;
  @NestedList(Database) shards!: Database[];
  @Env() cached = false;
  @Env({ type: t.duration(), default: '30s', devDefault: '1s' }) timeout!: number;
  @Env({ type: t.file(), default: '/no/such/file' }) certificate!: Buffer;
  @Env() path: string = 'not from the shell';
}

it('gives a real, frozen instance from the defaults and a deep partial', () => {
  const config = testConfig(App, { database: { port: 1 } });
  expect(config.database).toBeInstanceOf(Database);
  expect(Object.isFrozen(config.database)).toBe(true);
  expect({ ...config }).toEqual({
    database: { host: 'localhost', port: 1 },
    shards: [],
    cached: false,
    timeout: 1000,
    path: 'not from the shell',
  });
});

it('builds the groups that are given or whose condition holds', () => {
  const config = testConfig(App, { cached: true, replica: {}, shards: [{ host: 'a' }] });
  expect([config.cache.port, config.replica.port, config.shards[0].port]).toEqual([
    5432, 5432, 5432,
  ]);
});

it('is masked like a loaded config', () => {
  expect(JSON.stringify(testConfig(Database, { password: 'kite' }))).toContain(
    '"password":"[*****]"',
  );
});

it('refuses a field that the class does not have', () => {
  expect(() => testConfig(App, { database: { prot: 1 } })).toThrow(
    'App.database has no field prot',
  );
});

it('keeps the rest of a JSON value, and replaces a list or a map whole', () => {
  class Retry {
    times = 1;
    wait = 2;
  }
  class Limits {
    @Env({ type: t.json(), default: '{"a":{"b":1,"c":2},"d":[1,2]}' }) plain: unknown;
    @Env({ type: t.json(Retry), default: '{}' }) retry!: Retry;
    @Env({ type: t.map(), default: 'a:1' }) map!: Record<string, string>;
  }
  const config = testConfig(Limits, {
    plain: { a: { b: 3 }, d: [3] },
    retry: { wait: 5 },
    map: { b: '2' },
  });
  expect({ ...config }).toEqual({
    plain: { a: { b: 3, c: 2 }, d: [3] },
    retry: { times: 1, wait: 5 },
    map: { b: '2' },
  });
  expect(config.retry).toBeInstanceOf(Retry);
});

it('computes defaults from the overrides, and wraps a secret', () => {
  class Site {
    @Env({ default: (site) => `http://localhost:${site.port}` }) url!: string;
    @Env({ default: (site) => site.host.toUpperCase() }) label!: string;
    @Env() port = 1;
    @Env() host!: string;
    @Env({ type: t.secret() }) key: unknown;
  }
  const site = testConfig(Site, { port: 2, key: 'kite' });
  expect([site.url, site.label, site.key.reveal()]).toEqual([
    'http://localhost:2',
    undefined,
    'kite',
  ]);
});
