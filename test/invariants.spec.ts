import {
  describeConfig,
  dump,
  Env,
  loadConfigAsync,
  Nested,
  NestedList,
  t,
} from 'nestjs-envconfig';
import { fileWith } from './support/files.js';
import { configOf, issuesOf, load, refusal } from './support/load.js';

const MASK = '[*****]';

it.each(['staging', 'dev', 'testing', 'Development'])('gives no devDefault in %s', (NODE_ENV) => {
  const Config = configOf({ URL: { type: t.string(), devDefault: 'local' } });
  expect(issuesOf(Config, { NODE_ENV })).toMatchObject([{ code: 'missing', key: 'URL' }]);
});

it('lets nothing inside a sensitive group unmask itself', () => {
  class Inner {
    @Env() host: string = 'db';
    @Env({ sensitive: false }) name: string = 'shop';
  }
  class Outer {
    @Nested(Inner, { sensitive: false }) inner!: Inner;
  }
  class App {
    @Nested(Outer, { sensitive: true }) outer!: Outer;
  }
  expect(dump(load(App))).toEqual({ outer: { inner: { host: MASK, name: MASK } } });
});

it('masks a plain field that reads the variable of a later, secret one', () => {
  class App {
    @Env('SEED') plain!: string;
    @Env('SEED', { sensitive: true }) hidden!: string;
  }
  expect(dump(load(App, { SEED: 'kite42' }))).toEqual({ plain: MASK, hidden: MASK });
});

it('scrubs a secret that a message quotes in hex', () => {
  const validate = (text) => `bad input ${Buffer.from(text).toString('hex')} here`;
  expect(refusal(t.string(), 'kitewing', { sensitive: true, validate })).toContain(
    `bad input ${MASK} here`,
  );
});

it('has a list item that only NAME_FILE sets', () => {
  class Shard {
    @Env() password!: string;
  }
  class App {
    @NestedList(Shard) shards!: Shard[];
  }
  const { shards } = load(App, { SHARDS_0_PASSWORD_FILE: fileWith('kite42') });
  expect(shards.map(({ password }) => password)).toEqual(['kite42']);
});

it('gives two variables with equal text an async result each', async () => {
  const type = t.custom('keyed', async (text, { key }) => `${key}:${text}`);
  const config = await loadConfigAsync(configOf({ A: { type }, B: { type } }), {
    env: { A: 'x', B: 'x' },
  });
  expect({ ...config }).toEqual({ A: 'A:x', B: 'B:x' });
});

it('plans a class anew for other typeHandlers', () => {
  class App {
    @Env() since!: Date;
  }
  const typeOf = (name) =>
    describeConfig(App, { typeHandlers: [[Date, t.custom(name, () => new Date())]] })[0].type;
  expect([typeOf('first'), typeOf('second')]).toEqual(['first', 'second']);
});

it.each([{ SHARDS_0_PORT: 'x' }, { SHARDS_1_PORT: '1' }])(
  'does not run validateEnv() over a list that has failed: %j',
  (env) => {
    class Shard {
      @Env() port!: number;
    }
    class App {
      @NestedList(Shard) shards!: Shard[];
      validateEnv() {
        return 'it ran';
      }
    }
    expect(issuesOf(App, env).map(({ key }) => key)).toEqual(['SHARDS_0_PORT']);
  },
);
