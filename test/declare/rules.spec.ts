import { Type } from 'class-transformer';
import { IsEmail, Max, MinLength, ValidateNested, validate, validateSync } from 'class-validator';
import { Env, Nested, NestedList, t } from 'nestjs-envconfig';
import { z } from 'zod';
import { fileWith } from '../support/files.js';
import { configOf, issuesOf, load, read, refusal, reportOf, warningsOf } from '../support/load.js';

it.each([
  [t.int(), { min: 1 }, '1', '0', 'value 0 is below min=1'],
  [t.bigint(), { max: 5n }, '5', '6', 'exceeds max=5'],
  [t.duration(), { min: '1s' }, '1s', '999ms', 'is below min=1s'],
  [t.duration(), { max: 60_000 }, '1m', '61s', 'exceeds max=1m'],
  [t.date(), { min: '2026-01-01' }, '2026-01-01', '2025-12-31', 'is below min=2026-01-01'],
  [t.string(), { length: 2 }, '😀😀', 'abc', 'does not have length=2'],
  [t.list(), { minLength: 2 }, 'a,b', 'a', 'is shorter than minLength=2'],
  [t.map(), { maxLength: 1 }, 'a:1', 'a:1,b:2', 'is longer than maxLength=1'],
  [t.base64(), { length: 2 }, 'aGk=', 'aGlp', 'does not have length=2'],
  [t.string(), { pattern: /^v\d$/g }, 'v1', 'x1', 'does not match pattern=/^v\\d$/g'],
  [z.coerce.number(), { max: 1 }, '1', '2', 'exceeds max=1'],
  [
    t.int(),
    { validate: (n) => (n % 2 ? 'must be even' : undefined) },
    '2',
    '1',
    'VALUE: must be even',
  ],
  [t.int(), { validate: (n) => (n > 1 ? null : new Error('too few')) }, '2', '1', 'VALUE: too few'],
  [
    t.int(),
    { validate: (n) => (n > 1 ? [] : ['a', undefined, new Error('b')]) },
    '2',
    '1',
    'VALUE: a; b',
  ],
  [
    t.secret(t.int()),
    { min: '2', validate: (n) => typeof n === 'number' },
    '2',
    '1',
    'value is below min=2',
  ],
  [t.int(), { validate: (n) => n > 1 }, '2', '1', 'is not valid'],
  [t.string(), { validate: (text) => void new URL(text) }, 'a://b', 'x', 'Invalid URL'],
])('applies a rule (%#)', (type, rule, good, bad, message) => {
  expect(read(type, good, rule)).toEqual(read(type, good));
  expect(read(type, good, rule)).toBeDefined();
  expect(refusal(type, bad, rule)).toContain(message);
});

it('checks defaults by the rules', () => {
  expect(issuesOf(configOf({ N: { type: t.int(), default: 0, min: 1 } }))).toMatchObject([
    { code: 'rule', key: 'N', source: 'default' },
  ]);
});

it('does not let an async check pass for a success', () => {
  expect(refusal(t.int(), '1', { validate: async () => 'bad' })).toContain('returns a promise');
});

describe('validateEnv', () => {
  class Pool {
    @Env() min: number = 1;
    @Env() max: number = 10;
    validateEnv() {
      return this.min <= this.max ? undefined : 'min must not exceed max';
    }
  }
  class App {
    @Nested(Pool) pool!: Pool;
    @Env() name!: string;
  }

  it('joins the report, beside the problems of other classes', () => {
    expect(issuesOf(App, { POOL_MIN: '11' })).toMatchObject([
      { code: 'rule', path: 'App.pool', message: 'min must not exceed max' },
      { key: 'NAME' },
    ]);
  });

  it('does not run while one of its fields has failed', () => {
    expect(issuesOf(App, { POOL_MIN: 'x', NAME: 'a' })).toMatchObject([{ key: 'POOL_MIN' }]);
  });
});

it('fails a validateEnv() that returns an Error', () => {
  class App {
    @Env() port = 1;
    validateEnv() {
      return new Error('not today');
    }
  }
  expect(issuesOf(App)).toMatchObject([{ code: 'rule', message: 'not today' }]);
});

it('lets a check warn, with its secrets masked', () => {
  class App {
    @Env({ validate: (text, { warn }) => warn(`${text} is weak`) }) password!: string;
    validateEnv({ warn }) {
      warn(`rotate ${this.password} soon`);
    }
  }
  expect(warningsOf(App, { PASSWORD: 'kite42' })).toEqual([
    'PASSWORD (environment): [*****] is weak [check]',
    'App: rotate [*****] soon [check]',
  ]);
});

describe('the validator option', () => {
  class Limits {
    @Max(5) rate!: number;
  }
  class Owner {
    @Env() @IsEmail() email!: string;
  }
  class Plain {
    @Env() name: string = 'no decorators of class-validator';
  }
  class App {
    @Env() @MinLength(3) name!: string;
    @Env({ type: t.json(Limits), default: '{"rate":1}' }) limits!: Limits;
    @Nested(Owner) owner!: Owner;
    @Nested(Owner) @ValidateNested() deputy!: Owner;
    @NestedList(Owner) others!: Owner[];
    @Nested(Plain) plain!: Plain;
  }
  const good = { NAME: 'abc', OWNER_EMAIL: 'a@b.test', DEPUTY_EMAIL: 'a@b.test' };
  const options = { validator: validateSync };

  it('lets a good configuration pass', () => {
    expect(load(App, good, options).name).toBe('abc');
  });

  it('reports each finding once, with its path and variable', () => {
    const env = {
      NAME: 'a',
      LIMITS: '{"rate":6}',
      OWNER_EMAIL: 'x',
      DEPUTY_EMAIL: 'x',
      OTHERS_0_EMAIL: 'x',
    };
    expect(
      issuesOf(App, env, options).map(({ code, path, key }) => `${code} ${path} ${key}`),
    ).toEqual([
      'rule App.owner.email OWNER_EMAIL',
      'rule App.deputy.email DEPUTY_EMAIL',
      'rule App.others[0].email OTHERS_0_EMAIL',
      'rule App.name NAME',
      'rule App.limits LIMITS',
    ]);
  });

  it('adds nothing to a variable that is missing', () => {
    expect(issuesOf(App, { ...good, NAME: '' }, options)).toMatchObject([{ code: 'missing' }]);
  });

  class Plan {
    @Type(() => Limits) limits!: Limits;
  }

  it.each([
    ['a list', t.list(t.json(Limits)), (json) => `[${json}]`],
    ['a map', t.map(t.json(Limits)), (json) => `{"a":${json}}`],
    ['a file', t.file(t.json(Limits)), fileWith],
    ['a Secret', t.secret(t.json(Limits)), String],
    ['a nested @Type', t.json(Plan), (json) => `{"limits":${json}}`],
  ])('checks a class that is built from JSON inside %s', (_where, type, wrap) => {
    const Config = configOf({ A: { type } });
    expect(load(Config, { A: wrap('{"rate":1}') }, options).A).toBeDefined();
    expect(issuesOf(Config, { A: wrap('{"rate":6}') }, options)).toMatchObject([
      { code: 'rule', key: 'A' },
    ]);
  });

  it.each([false, true])(
    'loses no field to whitelist (forbidNonWhitelisted: %s)',
    (forbidNonWhitelisted) => {
      class Mixed extends Owner {
        @Env() port = 1;
      }
      class Root {
        @Nested(Mixed) @ValidateNested() mixed!: Mixed;
        @Env() debug = false;
      }
      const validator = (config) => validateSync(config, { whitelist: true, forbidNonWhitelisted });
      const root = load(Root, { MIXED_EMAIL: 'a@b.test' }, { validator });
      expect([root.debug, root.mixed.port, Object.isFrozen(root)]).toEqual([false, 1, true]);
      expect(issuesOf(Root, { MIXED_EMAIL: 'x' }, { validator })).toMatchObject([
        { key: 'MIXED_EMAIL' },
      ]);
    },
  );

  it('sees inside a Secret, and a getter over a private field', () => {
    class Login {
      #domain = 'b.test';
      @Env() user: string = 'a';
      @IsEmail() get address() {
        return `${this.user}@${this.#domain}`;
      }
    }
    class Keyed {
      @Env({ type: t.secret() }) @MinLength(6) key: unknown;
    }
    expect(load(Login, {}, options).address).toBe('a@b.test');
    expect(load(Keyed, { KEY: 'kite42' }, options).key.reveal()).toBe('kite42');
    expect(issuesOf(Keyed, { KEY: 'qx' }, options)).toHaveLength(1);
  });

  it('refuses the async form', () => {
    expect(reportOf(Owner, { EMAIL: 'x' }, { validator: validate })).toContain('returns a promise');
  });
});

it('leaves a check the default of a parameter of its own', () => {
  class App {
    @Env({ validate: (text, least = 3) => (text.length >= least ? undefined : 'too short') })
    name!: string;
    @Env({ validate: (...given) => given[1].warn('seen') }) tag: string = 'a';
    validateEnv(strict = false) {
      return strict ? 'it got the context' : undefined;
    }
  }
  expect(warningsOf(App, { NAME: 'abc' })).toEqual([expect.stringContaining('seen')]);
  expect(reportOf(App, { NAME: 'ab' })).toContain('too short');
});

it('says that a config is frozen by the time that validateEnv assigns to it', () => {
  class App {
    @Env() port = 1;
    validateEnv() {
      this.port = 2;
    }
  }
  expect(reportOf(App)).toContain('A config is frozen before its checks run');
});
