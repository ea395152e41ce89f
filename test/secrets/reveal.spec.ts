import { inspect } from 'node:util';
import { instanceToPlain, plainToInstance } from 'class-transformer';
import {
  dump,
  Env,
  mask,
  Nested,
  NestedList,
  reveal,
  revealVariables,
  Secret,
  t,
} from 'nestjs-envconfig';
import { fileWith } from '../support/files.js';
import { configOf, load } from '../support/load.js';

const MASK = '[*****]';

describe('a Secret', () => {
  class App {
    @Env({ minLength: 6 }) seed!: Secret<string>;
    @Env({ type: t.secret(t.int()), default: 424_242 }) code!: Secret<number>;
    @Env({ type: t.list(t.secret()), default: 'kite43' }) seeds!: Secret[];
  }
  const app = load(App, { SEED_FILE: fileWith('kite42') });

  it('is inferred, makes its field sensitive, and reveals its value', () => {
    expect([app.seed.reveal(), app.code.reveal(), app.seeds[0].reveal()]).toEqual([
      'kite42',
      424_242,
      'kite43',
    ]);
    expect(dump(app)).toEqual({ seed: MASK, code: MASK, seeds: MASK });
  });

  it('stays shut in every copy and every print', () => {
    class Dto {}
    const copy = { ...app };
    const outputs = [
      `${app.seed} ${mask(app)}`,
      JSON.stringify([
        copy,
        { ...app.seed },
        structuredClone(copy),
        instanceToPlain(plainToInstance(Dto, app)),
      ]),
      inspect(copy, { showHidden: true, customInspect: false, getters: true, depth: null }),
    ];
    expect(outputs.join()).not.toMatch(/kite|4242/);
    expect(inspect(app.seed)).toBe(MASK);
  });
});

it('reveal gives a deep, plain, mutable copy with the real values', () => {
  class Retry {
    times = 1;
  }
  class Ssl {
    @Env({ type: t.secret(), default: 'kite42' }) key!: Secret;
  }
  class Database {
    @Env() password: string = 'kite43';
    @Env({ type: t.list(), default: 'a' }) hosts!: string[];
    @Env({ type: t.json(Retry), default: '{}' }) retry!: Retry;
    @Env({ type: t.cidr(), default: '10.0.0.0/8' }) range: unknown;
    @Env() site = new URL('https://a.test');
    @Nested(Ssl) ssl!: Ssl;
    @NestedList(Ssl) replicas!: Ssl[];
    get label() {
      return `${this.hosts}!`;
    }
  }
  const database = load(Database, { REPLICAS_0_KEY: 'kite44' });
  const { range, ...copy } = reveal(database);
  expect(copy).toStrictEqual({
    password: 'kite43',
    hosts: ['a'],
    retry: { times: 1 },
    site: new URL('https://a.test'),
    ssl: { key: 'kite42' },
    replicas: [{ key: 'kite44' }],
    label: 'a!',
  });
  expect(range.contains('10.0.0.1')).toBe(true);

  // As pg-pool does.
  Object.defineProperty(copy.ssl, 'key', { enumerable: false });
  copy.hosts.push('b');
  copy.site.pathname = '/changed';
  expect([database.hosts, database.site.pathname]).toEqual([['a'], '/']);
});

it('gives the real values by the names of their variables', () => {
  const first = load(
    configOf({
      PORT: { default: 1 },
      TAGS: { type: t.list() },
      TOKEN: { type: t.secret() },
      NOTE: { type: t.string(), required: false },
    }),
    { TAGS: 'a,b', TOKEN_FILE: fileWith('kite42') },
  );
  const variables = revealVariables(
    first,
    load(configOf({ DEBUG: { default: false } }), {}, { prefix: 'X' }),
  );
  expect(variables).toStrictEqual({ PORT: 1, TAGS: ['a', 'b'], TOKEN: 'kite42', X_DEBUG: false });
  expect(Object.isFrozen(variables.TAGS)).toBe(false);
  expect(() => revealVariables({ a: 1 })).toThrow('Expected a config');
});
