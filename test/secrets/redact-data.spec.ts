import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { get } from 'node:http';
import { inspect, types } from 'node:util';
import { LazyModuleLoader } from '@nestjs/core';
import axios from 'axios';
import fc from 'fast-check';
import { dataRedactor, EnvConfigModule, EnvConfigService, Secret, t } from 'nestjs-envconfig';
import { configOf, load } from '../support/load.js';
import { testModule } from '../support/nest.js';
import { serve } from '../support/server.js';

const MASK = '[*****]';
const PASSWORD = 'kite42é"x';
const KEY = Buffer.from('5383f1009cfe7ab2c8d1e0ff10aa9b77', 'hex');
const config = load(
  configOf({
    HOST: { type: t.string() },
    PASSWORD: { type: t.string() },
    KEY: { type: t.base64() },
    PIN: { type: t.int() },
  }),
  { HOST: 'db', PASSWORD, KEY: KEY.toString('base64'), PIN: '424242' },
);
const redactData = dataRedactor(config);
const shown = (value) => inspect(value, { depth: null, showHidden: true, maxArrayLength: null });
const fail = () => {
  throw new Error(PASSWORD);
};

it('masks text, keys and numbers at any level, and leaves the original as it was', () => {
  const dataOf = (text, pin, big) => ({
    list: [`as ${text}`, { [text]: 1 }, pin, big, 14_242_420],
    map: new Map([[text, new Set([text])]]),
    [Symbol.for('splat')]: [text],
  });
  const original = dataOf(PASSWORD, 424_242, 424_242n);
  expect(redactData(original)).toStrictEqual(dataOf(MASK, MASK, MASK));
  expect(original).toStrictEqual(dataOf(PASSWORD, 424_242, 424_242n));
});

it('gives an equal copy of data with no secret', () => {
  const anything = fc.anything({
    withBigInt: true,
    withDate: true,
    withMap: true,
    withSet: true,
    withNullPrototype: true,
    withTypedArray: true,
  });
  fc.assert(
    fc.property(anything, (value) => void expect(redactData(value)).toEqual(value)),
    { seed: 20_261_221, numRuns: 300 },
  );
  expect(redactData([/a+/gi, Symbol.iterator, Map.name])).toEqual([/a+/gi, Symbol.iterator, 'Map']);
  expect(JSON.stringify(redactData(JSON.parse('{"__proto__":1}')))).toBe('{"__proto__":1}');
});

it('keeps circles and shared parts', () => {
  const shared = { PASSWORD };
  const original = { a: shared, b: shared };
  original.self = original;
  const copy = redactData(original);
  expect(copy.self).toBe(copy);
  expect(copy.a).toBe(copy.b);
  expect(copy.a).toEqual({ PASSWORD: MASK });
});

it('keeps an error an error of its class, with its stack, causes and properties', () => {
  class DriverError extends AggregateError {
    code = 'E_LOGIN';
  }
  const cause = new DOMException(PASSWORD, 'AbortError');
  const error = new DriverError([new TypeError(PASSWORD)], `as ${PASSWORD}`, { cause });
  const copy = redactData(error);
  expect([copy instanceof DriverError, types.isNativeError(copy)]).toEqual([true, true]);
  expect(copy.stack).toBe(error.stack.replace(PASSWORD, MASK));
  expect({ ...copy }).toEqual({ code: 'E_LOGIN' });
  expect([copy, copy.errors[0], copy.cause].map(String)).toEqual([
    `AggregateError: as ${MASK}`,
    `TypeError: ${MASK}`,
    `AbortError: ${MASK}`,
  ]);
  expect(shown(copy)).not.toContain('kite');
});

it('gives a copy whose getters answer, also from private fields, and only when asked', () => {
  let calls = 0;
  class Account {
    #key = PASSWORD;
    get key() {
      calls++;
      return this.#key;
    }
    get [Symbol.toStringTag]() {
      return this.#key.slice(0, 1);
    }
  }
  const copy = redactData(new (class Admin extends Account {})());
  expect([calls, copy.key, inspect(copy)]).toEqual([0, MASK, 'Admin [k] {}']);
  expect(Object.assign(copy, { key: '-' }).key).toBe('-');
});

// Jest words stacks in a way of its own, which hides the fault.
it('gives a printable copy of errors and built-ins with private state, in a real process', () => {
  const program = `
    import { inspect } from 'node:util';
    import { dataRedactor } from 'nestjs-envconfig';
    class ApiError extends Error {
      #code = 4;
      get message() { return 'code ' + this.#code; }
    }
    const late = new DOMException('too late', 'TimeoutError');
    const errors = [late, new ApiError(), new Error('x', { cause: late }), new AggregateError([late])];
    const others = [AbortSignal.abort(late), new Headers({ a: 'b' }), new Response(), new URL('a:b')];
    const show = (one) => [inspect(one).split('\\n')[0], String(one), JSON.stringify(one), one.stack];
    const all = [...errors, ...others].map((one) => Object.assign(one, { level: 'error' }));
    console.log(JSON.stringify([all.map(show), dataRedactor()(all).map(show)]));`;
  const [originals, copies] = JSON.parse(
    execFileSync(process.execPath, ['--input-type=module', '-e', program], { encoding: 'utf8' }),
  );
  expect(copies).toEqual(originals);
});

describe('bytes', () => {
  it('keep their text but for the secret', () => {
    expect(redactData(Buffer.from(`as ${PASSWORD}.`))).toEqual(Buffer.from(`as ${MASK}.`));
  });

  it.each([
    ['a Buffer', (bytes) => bytes],
    ['a Uint8Array', (bytes) => new Uint8Array(bytes)],
    ['an ArrayBuffer', (bytes) => new Uint8Array(bytes).buffer],
    ['a DataView', (bytes) => new DataView(new Uint8Array(bytes).buffer)],
  ])('are masked in %s', (_kind, wrap) => {
    const textOf = (bytes) => Buffer.from(redactData(wrap(bytes))).toString('latin1');
    expect(textOf(KEY)).toBe(MASK);
    expect(textOf(Buffer.concat([Buffer.of(255), KEY]))).toBe(MASK);
    expect(textOf(Buffer.concat([Buffer.of(255), Buffer.from(PASSWORD)]))).toBe(MASK);
    expect(textOf(Buffer.from('\xff\x00 other', 'latin1'))).toBe('\xff\x00 other');
  });

  it('are masked as the numbers that JSON makes of them', () => {
    const parsed = JSON.parse(JSON.stringify([KEY, new Uint8Array(KEY), Buffer.of(1, 2)]));
    expect(redactData(parsed)).toEqual([{ type: 'Buffer', data: MASK }, MASK, parsed[2]]);
  });
});

describe('an object that prints itself', () => {
  class Private {
    #text = PASSWORD;
    toJSON() {
      return { text: this.#text };
    }
    toString() {
      return this.#text;
    }
    [inspect.custom]() {
      return this.#text;
    }
  }

  it.each([
    ['private fields', new Private()],
    ['a closure', { toJSON: () => PASSWORD, toString: () => PASSWORD, at: PASSWORD }],
    ['a URL', new URL(`pg://app:${PASSWORD}@db/shop`)],
    ['a query', new URLSearchParams({ PASSWORD })],
    ['headers', new Headers({ key: PASSWORD })],
    ['a Secret', new Secret('kite')],
    ['a boxed text', Object(PASSWORD)],
    ['a pattern', new RegExp(PASSWORD)],
  ])('is masked however it is printed: %s', (_kind, value) => {
    const copy = redactData(value);
    expect(inspect(copy)).toContain(MASK);
    expect(`${copy} ${JSON.stringify(copy)} ${shown(copy)}`).not.toMatch(/kite|Unreadable/);
  });

  it('still hides what its toJSON hides, and what a logger hides afterwards', () => {
    class User {
      hash = 'x';
      mail = 'ann@shop.test';
      toJSON() {
        return { mail: this.mail };
      }
    }
    const copy = redactData(new User());
    expect(JSON.stringify(copy)).toBe('{"mail":"ann@shop.test"}');
    expect(JSON.stringify(Object.assign(copy, { mail: '-' }))).toBe('{"mail":"-"}');
  });

  it('may give itself', () => {
    class Plain {
      text = PASSWORD;
      [inspect.custom]() {
        return this;
      }
    }
    expect(inspect(redactData(Object.freeze(new Plain())))).toBe(`Plain { text: '${MASK}' }`);
  });

  it('is a config, whose spread is masked too', () => {
    const copy = redactData(config);
    expect(inspect(copy)).toBe(inspect(config));
    expect({ ...copy }).toEqual({ HOST: 'db', PASSWORD: MASK, KEY: Buffer.from(MASK), PIN: MASK });
  });
});

it('masks what a function gives, and what an object inherits', () => {
  class Plain {
    name = '';
  }
  class Holder extends Plain {
    static text = PASSWORD;
  }
  expect(redactData(() => PASSWORD)()).toBe(MASK);
  expect(redactData([Plain, Holder])).toEqual([Plain, 'Holder']);
  expect(redactData(Object.create({ PASSWORD })).PASSWORD).toBe(MASK);
});

it('marks what throws, and goes on', () => {
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  const data = {
    get getter() {
      return fail();
    },
    proxy,
    keys: new Proxy({ PASSWORD }, { ownKeys: fail }),
    json: { toJSON: fail },
    PASSWORD,
  };
  expect(JSON.parse(JSON.stringify(redactData(data)))).toEqual({
    getter: '[Unreadable]',
    proxy: '[Unreadable]',
    keys: {},
    json: '[Unreadable]',
    PASSWORD: MASK,
  });
});

describe('data past the limits is cut, and not passed on', () => {
  const endless = () => ({
    PASSWORD,
    get left() {
      return endless();
    },
    get right() {
      return endless();
    },
  });

  it.each([
    ['deep', () => Array.from({ length: 1e5 }).reduce((inner) => ({ inner }), PASSWORD)],
    ['long', () => Array(1e6).fill(PASSWORD.slice(0, 4)).fill(PASSWORD, 9e5)],
    ['sparse', () => Object.assign([], { 4e9: PASSWORD })],
    ['a huge text', () => PASSWORD.padStart(3e7)],
    ['endless', endless],
  ])('%s', (_kind, make) => {
    const copy = redactData({ data: make(), error: { message: `as ${PASSWORD}` } });
    const json = JSON.stringify(copy);
    expect([json.includes('kite42'), json.includes('[Truncated]')]).toEqual([false, true]);
    expect(copy.error).toEqual({ message: `as ${MASK}` });
  });
});

it('copes with an axios error and with a request', async () => {
  const { address } = await serve(() => [401, { refused: PASSWORD }]);
  const url = `${address}/?key=${encodeURIComponent(PASSWORD)}`;
  const auth = { username: 'app', password: PASSWORD };
  const error = await axios.post(url, { PASSWORD }, { auth, proxy: false }).catch((e) => e);
  const [incoming] = await once(get(url), 'response');

  const copy = redactData(error);
  expect([axios.isAxiosError(copy), copy.response.data]).toEqual([true, { refused: MASK }]);
  expect(JSON.parse(JSON.stringify(copy))).toMatchObject({
    status: 401,
    config: { method: 'post' },
  });
  const leak = new RegExp(`kite42|${btoa('app:kite42').slice(0, 12)}`);
  expect(leak.test(inspect(error))).toBe(true);
  expect(leak.exec(inspect([copy, redactData(incoming)], { depth: 9 }))?.[0]).toBeUndefined();
  expect(redactData(incoming).req.path).toBe(`/?key=${MASK}`);
});

it("is the service's method, also unbound, and learns of a lazily loaded class", async () => {
  const secret = { type: t.string(), sensitive: true };
  const env = { A: 'kite42', B: 'wing42' };
  const app = await testModule(
    EnvConfigModule.forRoot([configOf({ A: secret })], { env }),
  ).compile();
  const { redactData: unbound } = app.get(EnvConfigService);
  expect(unbound(env)).toEqual({ A: MASK, B: 'wing42' });
  await app.get(LazyModuleLoader).load(() => EnvConfigModule.forFeature([configOf({ B: secret })]));
  expect(unbound(env)).toEqual({ A: MASK, B: MASK });
});
