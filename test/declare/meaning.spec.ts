import { jest } from '@jest/globals';
import {
  describeConfig,
  dump,
  Env,
  loadConfigAsync,
  Nested,
  NestedList,
  reveal,
  revealVariables,
  Secret,
  t,
} from 'nestjs-envconfig';
import { testConfig } from 'nestjs-envconfig/testing';
import { configOf, issuesOf, load, reportOf } from '../support/load.js';

const MASK = '[*****]';
const text = (options) => ({ type: t.string(), ...options });
const later = t.custom('later', async (given) => given);
const keysOf = (issues) => issues.map(({ key }) => key);

class Server {
  @Env() host: string = 'localhost';
}

describe.each([
  ['a getter over a private field', (c) => c.viaGetter],
  ['an arrow function', (c) => c.arrow()],
  ['a spread', (c) => ({ ...c }).root],
  ['reveal', (c) => reveal(c).root],
  ['its entries', (c) => new Map(Object.entries(c)).get('root')],
])('a default that reads through %s', (_way, base) => {
  const fields = {
    a: (c) => `${base(c)}/a`,
    b: (c) => `${c.a}/b`,
    c: (c) => `${{ ...c }.root}/c`,
    root: () => 'x',
  };

  it.each(['a b c root', 'root c b a', 'b root a c'])('has its value, in the order %s', (order) => {
    class App {
      #empty = '';
      arrow = () => this.root;
      get viaGetter() {
        return this.#empty + this.root;
      }
    }
    for (const name of order.split(' ')) Env(text({ default: fields[name] }))(App.prototype, name);
    for (const config of [load(App), testConfig(App)]) {
      expect(config).toMatchObject({ a: 'x/a', b: 'x/a/b', c: 'x/c' });
    }
  });
});

it('lets a default of a small class copy it', () => {
  for (const copy of [reveal, (c) => ({ ...c })]) {
    const config = load(
      configOf({ A: { default: 1 }, B: { type: t.int(), default: (c) => copy(c).A } }),
    );
    expect({ ...config }).toStrictEqual({ A: 1, B: 1 });
  }
});

describe('a circle', () => {
  it.each([(c) => new URL(c.url).host, (c) => c.url, (c) => `${{ ...c }.url}`])(
    'is one issue that names it, until one of its variables is set (%#)',
    (host) => {
      const Config = configOf({
        host: text({ default: host }),
        url: text({ default: (c) => `https://${c.host}/` }),
        link: text({ default: (c) => c.url }),
      });
      expect(issuesOf(Config)).toMatchObject([
        { message: expect.stringContaining('(host > url > host)'), hint: expect.any(String) },
      ]);
      expect(() => testConfig(Config)).toThrow('(host > url > host)');
      expect(load(Config, { host: 'a' }).link).toBe('https://a/');
    },
  );

  const inEachOrder = (fields) =>
    [Object.entries(fields), Object.entries(fields).reverse()].flatMap((entries) => {
      const Config = configOf(
        Object.fromEntries(entries.map(([name, given]) => [name, text({ default: given })])),
      );
      return [{ ...load(Config) }, { ...testConfig(Config) }];
    });
  const others = (c) => Object.keys(Object.fromEntries(Object.entries(c).filter(([, v]) => v)));

  it.each([
    [
      { a: (c) => c.b ?? 'localhost', b: (c) => c.a ?? 'localhost' },
      { a: 'localhost', b: 'localhost' },
    ],
    [
      { a: (c) => c.b ?? 'a', b: (c) => c.a ?? 'b' },
      { a: 'a', b: 'b' },
    ],
    [
      { host: (c) => (c.url ? new URL(c.url).host : 'db'), url: (c) => `https://${c.host}/` },
      { host: 'db', url: 'https://db/' },
    ],
    [
      { host: (c) => c.outer ?? 'db', outer: (c) => c.host },
      { host: 'db', outer: 'db' },
    ],
    [
      { x: 'x', a: (c) => others(c).join(), b: (c) => others({ ...c }).join() },
      { x: 'x', a: 'x', b: 'x' },
    ],
    [
      { x: 'x', all: (c) => others(c).join(), shown: (c) => c.all ?? 'none' },
      { x: 'x', all: 'x', shown: 'x' },
    ],
  ])('is none where an answer can do without the other (%#)', (fields, values) => {
    expect(inEachOrder(fields)).toEqual([values, values, values, values]);
  });

  it('leaves two optional fields unset that only stand in for each other', () => {
    const Config = configOf({
      A: text({ default: (c) => c.B, required: false }),
      B: text({ default: (c) => c.A, required: false }),
    });
    expect({ ...load(Config) }).toEqual({ A: undefined, B: undefined });
  });

  it.each([
    [t.string(), (c) => `${c.A}/a`],
    [t.number(), (c) => c.A + 1],
    [t.list(), (c) => [c.A]],
    [t.secret(), (c) => new Secret(`${c.A}`)],
    [t.url(), (c) => new URL(`https://${c.A}`)],
  ])('may be of one field that shows its own lack (%#)', (type, compute) => {
    expect(reportOf(configOf({ A: { type, default: compute } }))).toContain('(A > A)');
  });

  it("is not blamed for a copy's own error, or for an unset field in its text", () => {
    const withUrl = (url) =>
      configOf({ path: text({ required: false }), url: text({ default: url }) });
    expect(load(withUrl((c) => `a/${{ ...c }.path}`)).url).toBe('a/undefined');
    expect(reportOf(withUrl((c) => JSON.parse({ ...c }.path)))).toContain('its default threw');
  });

  it('may be one of conditions', () => {
    class App {
      @Nested(Server, { when: (app) => !app.b }) a?: Server;
      @Nested(Server, { when: (app) => !app.a }) b?: Server;
    }
    expect(issuesOf(App)).toMatchObject([{ code: 'definition', path: 'App.a' }]);
  });

  it('is not two variables that are each required without the other', () => {
    const Config = configOf({
      A: text({ required: (c) => !c.B }),
      B: text({ required: (c) => !c.A }),
    });
    expect([load(Config, { B: 'b' }).A, keysOf(issuesOf(Config))]).toEqual([undefined, ['A']]);
  });
});

it('shows the outputs in a default what the default itself sees', () => {
  class Database {
    @Env({ default: (database) => `${database.name}.test` }) host!: string;
    @Env() name: string = 'db';
  }
  class Login {
    @Env() password: string = 'kite42';
  }
  class App {
    @Env({ default: (app) => app.json }) first!: string;
    @Env({ default: (app) => JSON.stringify(app.db) }) json!: string;
    @Env({ default: (app) => `${app.db}` }) line!: string;
    @Env({ default: (app) => Object.values(revealVariables(app.login)).join() }) all!: string;
    @Nested(Database, { when: () => true }) db?: Database;
    @Nested(Login) login!: Login;
  }
  expect(load(App).all).toBe('kite42');
  expect(dump(load(App))).toMatchObject({
    json: '{"host":"db.test","name":"db"}',
    line: 'Database: {DB_HOST=db.test, DB_NAME=db}',
    all: MASK,
  });
});

it('gives a default the very instances', () => {
  class Cluster {
    @NestedList(Server) nodes!: Server[];
    @Env({
      type: t.list(),
      default: (c) => c.nodes.filter((n) => n !== c.primary).map((n) => n.host),
    })
    others!: string[];
    get primary() {
      return this.nodes[0];
    }
  }
  expect(load(Cluster, { NODES_0_HOST: 'a', NODES_1_HOST: 'b' }).others).toEqual(['b']);
});

it('shows a condition a later conditional group', () => {
  class App {
    @Nested(Server, { when: (app) => app.b !== undefined }) a?: Server;
    @Nested(Server, { when: () => true }) b?: Server;
  }
  expect([load(App).a.host, testConfig(App).a.host]).toEqual(['localhost', 'localhost']);
});

it("runs each of the user's functions once, over chained async parsers", async () => {
  const [validate, validateEnv] = [jest.fn(), jest.fn()];
  const second = jest.fn((c) => `${c.first}2`);
  const third = jest.fn((c) => `${c.second}3`);
  class App {
    @Env({ type: later, default: second }) second!: string;
    @Env({ type: later, default: third }) third!: string;
    @Env({ type: later, validate }) first!: string;
    validateEnv = validateEnv;
  }
  expect((await loadConfigAsync(App, { env: { FIRST: '1' } })).third).toBe('123');
  expect([validate, validateEnv, second, third].map(({ mock }) => mock.calls.length)).toEqual([
    1, 1, 1, 1,
  ]);
});

it('runs a default that throws once, whatever it says', () => {
  const fail = jest.fn(() => {
    throw new Error('no private key');
  });
  expect(reportOf(configOf({ A: text({ default: fail }) }))).toContain('threw: no private key');
  expect(fail).toHaveBeenCalledTimes(1);
});

describe('a default from a value with a secret in it', () => {
  const shown = (compute, type = t.string()) => {
    const Config = configOf({
      url: { type: t.url(), default: 'pg://app:kite42@db:5432/shop' },
      login: { type: t.json(), default: '{"user":"app","password":"wing42"}' },
      value: { type, default: compute },
    });
    return dump(load(Config)).value;
  };

  it.each([
    [(c) => btoa(c.url.password)],
    [(c) => `key ${Buffer.from(c.login.password).toString('hex')}`],
    [(c) => [...c.login.password].reverse().join('')],
    [(c) => [btoa(c.url.password)], t.list()],
    [(c) => Buffer.from(c.url.password), t.base64()],
  ])('is a secret, however it is encoded (%#)', (compute, type = undefined) => {
    expect(shown(compute, type)).toBe(MASK);
  });

  it('is visible where it is made of what is visible', () => {
    expect([
      shown((c) => `https://${c.url.hostname}/health`),
      shown((c) => c.login.user.toUpperCase()),
      shown((c) => Number(c.url.port), t.port()),
      shown((c) => `${c.url}?ssl=true`),
    ]).toEqual(['https://db/health', 'APP', 5432, `pg://${MASK}@db:5432/shop?ssl=true`]);
  });
});

it.each([
  [t.map(), (c) => ({ authorization: `Bearer ${c.token}` })],
  [t.url(), (c) => new URL(`https://app:${c.token}@a.test`)],
  [t.url(), (c) => new URL(`https://a.test/?${new URLSearchParams({ key: c.token })}`)],
  [t.json(), (c) => ({ all: [`${c.token}`] })],
])('refuses a default in which a Secret became its mask (%#)', (type, compute) => {
  const Config = configOf({
    token: { default: new Secret('kite') },
    A: { type, default: compute },
  });
  expect(reportOf(Config)).toContain('call its reveal()');
});

it('wraps the items of a list of secrets, in a default and in testConfig', () => {
  const Config = configOf({
    token: { default: new Secret('a') },
    keys: { type: t.list(t.secret()), default: (c) => [c.token, 'b'] },
  });
  const opened = ({ keys }) => keys.map((key) => key.reveal());
  expect([opened(load(Config)), opened(testConfig(Config, { keys: ['c'] }))]).toEqual([
    ['a', 'b'],
    ['c'],
  ]);
});

it('computes the default of a t.custom field that cannot hold a function', () => {
  const split = (given) => new Set(given.split(','));
  const make = () => new Set(['a']);
  const mapper = t.custom('mapper', (given) => () => given);
  class App {
    @Env({ type: t.custom('set', (given) => split(given)), default: () => new Set(['a']) })
    a!: ReadonlySet<string>;
    @Env({ type: t.custom('set', split), default: make }) b!: ReadonlySet<string>;
    @Env({ type: mapper, default: () => 'none' }) c: unknown;
  }
  const { a, b, c } = load(App);
  expect([a, b, c()]).toEqual([make(), make(), 'none']);
});

describe('a devDefault', () => {
  it('is not parsed in production', () => {
    const parse = jest.fn(Number);
    const Config = configOf({
      A: { type: t.custom('own', parse), devDefault: '0' },
      B: { type: t.int(), devDefault: 'x' },
    });
    expect({ ...load(Config, { NODE_ENV: 'production', A: '1', B: '2' }) }).toEqual({ A: 1, B: 2 });
    expect(parse).toHaveBeenCalledTimes(1);
    expect(keysOf(issuesOf(Config, { NODE_ENV: 'test' }))).toEqual(['B']);
    expect(() => describeConfig(Config)).toThrow('devDefault value "x"');
  });

  it('leaves the default in place where it gives none', () => {
    class App {
      @Env({ devDefault: () => undefined }) port = 3000;
    }
    expect([load(App, { NODE_ENV: 'test' }).port, testConfig(App).port]).toEqual([3000, 3000]);
  });
});

it('adds no line to a conditionally required variable that is missing', () => {
  class Login {
    @Env() user!: string;
  }
  class App {
    @Env({ default: (app) => app.host.toUpperCase() }) label!: string;
    @Nested(Login, { when: (app) => app.host !== 'localhost' }) login?: Login;
    @Env({ required: (app) => app.remote }) host?: string;
    @Env() remote = true;
  }
  expect(keysOf(issuesOf(App))).toEqual(['HOST']);
});

it('keeps an item of a default that its type would refuse', () => {
  class App {
    @Env({ type: t.list(t.port()) }) ports = [80, 99_999];
    @Env({ type: t.map(t.duration()) }) waits = { long: Infinity, short: 0.5 };
    @Env({ type: t.list() }) words = ['', 'a,b'];
  }
  expect(load(App).ports).toEqual([80, 99_999]);
});
