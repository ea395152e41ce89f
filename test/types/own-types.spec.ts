import { Expose, Transform, Type } from 'class-transformer';
import { dump, Env, loadConfigAsync, mask, t } from 'nestjs-envconfig';
import * as v from 'valibot';
import { z } from 'zod';
import { fileWith } from '../support/files.js';
import { configOf, issuesOf, load, read, refusal, reportOf } from '../support/load.js';

describe('t.custom', () => {
  it('gets the trimmed text and the key', () => {
    expect(
      read(
        t.custom('echo', (text, { key }) => `${key}:${text}`),
        ' a ',
      ),
    ).toBe('VALUE:a');
  });

  it.each([
    ['loadConfig', load, (value) => value],
    ['loadConfigAsync', (Config, env) => loadConfigAsync(Config, { env }), async (value) => value],
  ])('runs once for each of equal items, under %s', async (_name, loadWith, give) => {
    let calls = 0;
    const type = t.list(t.custom('counter', (text) => give({ text, id: ++calls })));
    const { VALUE } = await loadWith(configOf({ VALUE: { type } }), { VALUE: 'a,b,a' });
    expect([VALUE.map(({ text, id }) => text + id), calls]).toEqual([['a1', 'b2', 'a3'], 3]);
  });

  it('reports what the parser throws', () => {
    const type = t.custom('colour', () => {
      throw new Error('use #rrggbb');
    });
    expect(refusal(type, 'red')).toContain(
      'value "red" is not a valid colour for VALUE: use #rrggbb',
    );
  });

  it("gives the parser's own value, and shows it by format", () => {
    const europe = { name: 'eu' };
    const type = t.custom(
      'region',
      () => europe,
      ({ name }) => name,
    );
    const config = load(configOf({ REGION: { type } }), { REGION: 'x' });
    expect(config.REGION).toBe(europe);
    expect(Object.isFrozen(europe)).toBe(false);
    expect(mask(config)).toBe('Config: {REGION=eu}');
  });
});

describe('a class with fromEnv', () => {
  class Money {
    constructor(readonly cents: number) {}
    static fromEnv(text: string) {
      return new Money(Number(text) * 100);
    }
    toEnv() {
      return (this.cents / 100).toFixed(2);
    }
    validateEnv() {
      return this.cents < 0 ? 'a price cannot be negative' : undefined;
    }
  }
  class Shop {
    @Env() price!: Money;
    @Env({ type: t.list(Money), default: '1,2' }) steps!: Money[];
  }

  it('is inferred, serves as an item, and is shown by toEnv', () => {
    const shop = load(Shop, { PRICE: '2.5' });
    expect(shop.price).toStrictEqual(new Money(250));
    expect(dump(shop)).toEqual({ price: '2.50', steps: ['1.00', '2.00'] });
  });

  it('is checked by its validateEnv', () => {
    expect(issuesOf(Shop, { PRICE: '-1' })).toMatchObject([
      { code: 'rule', key: 'PRICE', message: expect.stringContaining('cannot be negative') },
    ]);
  });
});

it('infers a type from typeHandlers before its own', () => {
  class Config {
    @Env() since!: Date;
    @Env() until = new Date(0);
  }
  const unix = t.custom('unix time', (text) => new Date(Number(text) * 1000));
  const config = load(Config, { SINCE: '1', UNTIL: '2' }, { typeHandlers: [[Date, unix]] });
  expect([config.since, config.until]).toEqual([new Date(1000), new Date(2000)]);
});

describe.each([
  {
    library: 'zod',
    workers: z.coerce.number().min(1, 'at least one'),
    limits: z.object({ rate: z.number() }),
    slow: z.string().refine(async (text) => text === 'ok', 'not ok'),
  },
  {
    library: 'valibot',
    workers: v.pipe(v.string(), v.transform(Number), v.minValue(1, 'at least one')),
    limits: v.object({ rate: v.number() }),
    slow: v.pipeAsync(
      v.string(),
      v.checkAsync(async (text) => text === 'ok', 'not ok'),
    ),
  },
])('a $library schema', ({ workers, limits, slow }) => {
  it('reads a variable, an item and JSON', () => {
    expect(read(workers, '4')).toBe(4);
    expect(read(t.list(workers), '1,2')).toEqual([1, 2]);
    expect(read(t.json(limits), '{"rate":1}')).toEqual({ rate: 1 });
  });

  it('has its findings in the report', () => {
    expect(refusal(workers, '0')).toContain('for VALUE: at least one');
    expect(refusal(t.json(limits), '{"rate":"x"}')).toContain('for VALUE: rate: ');
  });

  it('may be async, under loadConfigAsync only', async () => {
    const Config = configOf({ A: { type: t.list(slow) }, B: { type: slow, default: 'ok' } });
    expect(reportOf(Config, { A: 'ok' })).toContain('Use loadConfigAsync');
    expect({ ...(await loadConfigAsync(Config, { env: { A: 'ok,ok' } })) }).toEqual({
      A: ['ok', 'ok'],
      B: 'ok',
    });
    await expect(loadConfigAsync(Config, { env: { A: 'ok,no' } })).rejects.toThrow('item 2 "no"');
  });
});

it('runs each parser once, though async ones take more passes', async () => {
  const calls = [];
  const now = t.custom('now', (text) => calls.push(text));
  const later = t.custom('later', async (text) => calls.push(text));
  const Config = configOf({ A: { type: now }, B: { type: t.list(later) } });
  await loadConfigAsync(Config, { env: { A: 'a', B: 'b,c' } });
  expect(calls).toEqual(['a', 'b', 'c']);
});

it('settles an async type over a default that changes each time', async () => {
  let count = 0;
  const type = t.custom('later', async (text) => text);
  class Config {
    @Env({ type }) id: string = `id${count++}`;
    @Env({ type, default: (config) => `${config.id}-${count++}` }) child!: string;
  }
  const { id, child } = await loadConfigAsync(Config, { env: {} });
  expect(child).toMatch(new RegExp(`^${id}-\\d+$`));
});

it.each([
  [t.list, 'a,b,c'],
  [t.map, 'x:a,y:b,z:c'],
])('parses the items of a collection side by side (%#)', async (collection, A) => {
  let running = 0;
  const type = t.custom('later', async () => {
    running++;
    await new Promise((resolve) => setImmediate(resolve));
    return running;
  });
  const config = await loadConfigAsync(configOf({ A: { type: collection(type) } }), { env: { A } });
  expect(Object.values(config.A)).toEqual([3, 3, 3]);
});

it('builds real instances from JSON through class-transformer', () => {
  class Retry {
    times = 1;
  }
  class Policy {
    @Type(() => Retry) retry!: Retry;
    @Expose({ name: 'max_age' }) maxAge!: number;
    @Transform(({ value }) => value.toUpperCase()) name!: string;
  }
  const policy = read(t.json(Policy), '{"retry":{},"max_age":5,"name":"a"}');
  expect(policy).toBeInstanceOf(Policy);
  expect(policy.retry).toStrictEqual(new Retry());
  expect(policy).toMatchObject({ maxAge: 5, name: 'A' });
  expect(refusal(t.json(Policy), '[]')).toContain('not a JSON object');
});

describe('t.file', () => {
  it('gives bytes, or what the inner type reads', () => {
    expect(read(t.file(), fileWith(Buffer.from([255, 10])))).toEqual(Buffer.from([255, 10]));
    expect(read(t.file(t.json()), fileWith('\ufeff{"a":1}\n'))).toEqual({ a: 1 });
  });

  it('says why a file cannot be read', () => {
    expect(refusal(t.file(), '/no/such/file')).toMatch(/\/no\/such\/file.*does not exist/);
  });

  it('does not read its default while the variable is set', () => {
    expect(read(t.file(t.string()), fileWith('a'), { default: '/no/such/file' })).toBe('a');
  });
});
