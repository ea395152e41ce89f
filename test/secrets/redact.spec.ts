import { unescape } from 'node:querystring';
import { inspect } from 'node:util';
import { LazyModuleLoader } from '@nestjs/core';
import fc from 'fast-check';
import {
  dump,
  EnvConfigModule,
  EnvConfigService,
  Nested,
  NestedMap,
  redactor,
  t,
} from 'nestjs-envconfig';
import { fileWith } from '../support/files.js';
import { configOf, load } from '../support/load.js';
import { testModule } from '../support/nest.js';

const MASK = '[*****]';
const secret = { type: t.string(), sensitive: true };
const redactorFor = (text, options = secret) =>
  redactor(load(configOf({ A: options }), { A: text }));

it.each([
  ['as it is', String],
  ['JSON-escaped', (text) => JSON.stringify(text).slice(1, -1)],
  ['escaped twice', (text) => JSON.stringify(JSON.stringify(text)).slice(3, -3)],
  ['URL-encoded', encodeURIComponent],
  ['form-encoded', (text) => String(new URLSearchParams({ a: text })).slice(2)],
  ['inspected', (text) => inspect(text).slice(1, -1)],
])('finds a secret %s', (_form, write) => {
  const text = 'k"i\'t`e /4\\2é';
  expect(redactorFor(text)(`a ${write(text)} b ${write(text)}`)).toBe(`a ${MASK} b ${MASK}`);
});

it.each([
  [t.string(), 'postgres://app:kite%2F42@db/shop', 'kite/42'],
  [t.url(), 'postgres://app:kite%2F42@db/shop', 'kite%2F42'],
  [t.string(), 'Server=db;Password=kite42;Odd=1', 'kite42'],
  [t.json(), '{"a":{"password":"kite42"}}', 'kite42'],
  [t.list(), 'amqp://u:kite42@a,amqp://u:kite43@b', 'kite43'],
  [t.secret(), 'postgres://app:kite42@db/shop', 'kite42'],
  [t.secret(t.int()), '424242', '424242'],
])('finds a credential inside a value (%#)', (type, text, credential) => {
  expect(redactorFor(text, { type })(`login with ${credential} failed`)).toBe(
    `login with ${MASK} failed`,
  );
});

it('leaves alone a short secret, a user name and a host', () => {
  const line = 'postgres says 1 of 12345 at db.internal';
  for (const redact of [
    redactorFor('1'),
    redactorFor('12345'),
    redactorFor('pg://postgres@db.internal', { type: t.url() }),
  ]) {
    expect(redact(line)).toBe(line);
  }
});

it('masks secrets that overlap as one', () => {
  const config = load(configOf({ A: secret, B: secret }), { A: 'kite42wing', B: 'wing42tail' });
  expect(redactor(config)('<kite42wing42tail>')).toBe(`<${MASK}>`);
});

it('finds the lines of a key that a logger prints apart, and bytes in JSON', () => {
  const key = `-----BEGIN PRIVATE KEY-----\n${'kite42'.repeat(9)}\n${'wing42'.repeat(9)}\n-----END PRIVATE KEY-----`;
  expect(redactorFor(key)(inspect({ key }))).not.toMatch(/kite|wing/);
  const redact = redactorFor(btoa('kite42'), { type: t.base64(), sensitive: true });
  expect(JSON.parse(redact(JSON.stringify(Buffer.from('kite42'))))).toEqual({
    type: 'Buffer',
    data: MASK,
  });
});

it('keeps a JSON line valid, whatever the secret', () => {
  const piece = fc.constantFrom('"', '\\', ',', ':', 'n', '\n', '1', '{', '}', 'a', 'true', 'é');
  fc.assert(
    fc.property(
      fc.string({ unit: piece, minLength: 6 }),
      fc.string({ unit: piece }),
      (text, around) => {
        fc.pre(text.trim().length >= 6);
        const line = `${JSON.stringify({ a: around, n: 111_111_111, msg: `${around}<${text}>`, inner: JSON.stringify([text]) })}\n`;
        const parsed = JSON.parse(redactorFor(text)(line));
        expect(parsed.msg).not.toContain(text);
        expect(parsed.inner).toContain(MASK);
      },
    ),
    { seed: 20_261_220, numRuns: 500 },
  );
});

it('masks a number that is a secret, and not one that holds its digits', () => {
  expect(redactorFor('424242')('{"pin":424242,"time":17424242001}')).toBe(
    `{"pin":"${MASK}","time":17424242001}`,
  );
});

it('refuses what is no config', () => {
  expect(() => redactor({ password: 'kite42' })).toThrow('Expected a config');
});

it("is the service's method, also unbound, and learns of a lazily loaded class", async () => {
  const root = EnvConfigModule.forRoot([configOf({ A: secret })], {
    env: { A: 'kite42', B: 'wing42' },
  });
  const app = await testModule(root).compile();
  const { redact } = app.get(EnvConfigService);
  expect(redact('kite42 wing42')).toBe(`${MASK} wing42`);
  await app.get(LazyModuleLoader).load(() => EnvConfigModule.forFeature([configOf({ B: secret })]));
  expect(redact('kite42 wing42')).toBe(`${MASK} ${MASK}`);
});

it.each(['{"kty":"oct","k":"Zq8kite42Lm"}', '["Zq8kite42Lm","Yy7kite42Kk"]', '"Zq8kite42Lm"'])(
  'finds a secret that is JSON itself: %s',
  (text) => {
    const redact = redactorFor(text);
    const value = JSON.parse(text);
    expect(redact(text)).toBe(MASK);
    expect(JSON.parse(redact(JSON.stringify({ text, value, n: 1 })))).toEqual({
      text: MASK,
      value: MASK,
      n: 1,
    });
    expect(redact(JSON.stringify(value, null, 2)) + redact(inspect(value))).not.toContain('kite');
  },
);

it.each([
  ['kite*42x', 'kite%2A42x'],
  ['kite:42/x', 'kite:42%2Fx'],
  ['kite:42/x', '%6b%69te%3a42%252fx'],
  ['kité 😀 42', 'kit%c3%a9+%F0%9F%98%80+42'],
  ['kite%41/42', 'kite%2541%2F42'],
])('finds %s as %s', (text, written) => {
  expect(redactorFor(text)(`GET /a%20b?key=${written}&n=%41`)).toBe(`GET /a%20b?key=${MASK}&n=%41`);
});

it.each(['Zq8kite42Lm,Yy7kite42Kk', 'Zq8kite42Lm Yy7kite42Kk', 'old:Zq8kite42Lm; new:Yy7kite42Kk'])(
  'finds one key of %j',
  (text) => {
    expect(redactorFor(text)('old key Yy7kite42Kk')).toBe(`old key ${MASK}`);
  },
);

it('leaves alone the words of a passphrase, and the host of a secret URL', () => {
  expect(redactorFor('correct horse battery')('a correct battery')).toBe('a correct battery');
  expect(redactorFor('pg://app:kite42@db-prod-01/shop')('at db-prod-01')).toBe('at db-prod-01');
});

it('leaves no secret in a line, however it is logged, and JSON stays JSON', () => {
  const piece = fc.constantFrom(...'"\'`\\,:{}[]%+*/ &=1aZé😀\n', 'true', '%41');
  const word = fc.string({ unit: piece, maxLength: 6 });
  const marked = fc.tuple(word, word).map(([head, tail]) => `${head}Zq8kite${tail}`);
  const json = fc
    .tuple(marked, fc.jsonValue({ maxDepth: 1 }))
    .chain(([text, other]) =>
      fc
        .constantFrom(text, [text, other], { k: text, other })
        .map((value) => JSON.stringify(value)),
    );
  const escapeSome = (text, picks) =>
    [...text]
      .map((char, at) =>
        char === '%' || picks[at % picks.length]
          ? Buffer.from(char).toString('hex').replace(/../g, '%$&')
          : char,
      )
      .join('');
  const FORMS = [
    String,
    encodeURIComponent,
    (text) => String(new URLSearchParams({ text })),
    escapeSome,
    inspect,
    JSON.stringify,
  ];
  const LINES = [
    (text) => `the value ${text} was refused`,
    (text) => `${JSON.stringify({ msg: text })}\n`,
    (text) =>
      `${JSON.stringify({ body: JSON.stringify({ text }) })}\n${JSON.stringify([`<${text}>`])}\n`,
  ];
  fc.assert(
    fc.property(fc.oneof(marked, json), fc.array(fc.boolean(), { minLength: 1 }), (text, picks) => {
      const redact = redactorFor(text);
      const written = FORMS.map((write) =>
        write === escapeSome ? write(text, picks) : write(text),
      );
      const [plain, ...inJson] = LINES.map((line) => written.map((form) => redact(line(form))));
      const lines = inJson.flat().flatMap((all) => all.trimEnd().split('\n'));
      expect([...plain, ...lines].filter((line) => /Zq8kite/.test(unescape(line)))).toEqual([]);
      expect(lines.map((line) => JSON.parse(line))).toHaveLength(3 * FORMS.length);
      expect(redact(`Basic ${Buffer.from(text).toString('base64')}`)).toBe(`Basic ${MASK}`);
    }),
    { seed: 20_261_220, numRuns: 500 },
  );
});

it('finds each of many secrets that share their start', () => {
  const urls = Array.from({ length: 120 }, (_, n) => `https://hooks.test/in/${n}`);
  const redact = redactorFor(urls.join(), { type: t.list(), sensitive: true });
  expect(new Set(urls.map((url) => redact(`to ${url} failed`)))).toEqual(
    new Set([`to ${MASK} failed`]),
  );
  expect(redact('to https://hooks.test/out failed')).toBe('to https://hooks.test/out failed');
});

it('finds each of many secrets that share their end, also one that ends another', () => {
  const keys = Array.from({ length: 120 }, (_, n) => `${n}-kite-wing`);
  const redact = redactorFor(keys.join(), { type: t.list(), sensitive: true });
  expect(new Set(keys.map((key) => redact(`${key} failed`)))).toEqual(new Set([`${MASK} failed`]));
  expect(redact('x-kite-wing failed')).toBe('x-kite-wing failed');
});

it('finds digits only as a whole number', () => {
  expect(redactorFor('100000')('1000005 rows, 0.100000 s, pin=100000.')).toBe(
    `1000005 rows, 0.100000 s, pin=${MASK}.`,
  );
});

describe('a value that is a secret only by its store or its group', () => {
  const fields = {
    NAME: { type: t.string(), sensitive: false },
    MODE: { type: t.oneOf(['production']) },
    HOST: { type: t.host() },
    WAIT: { type: t.duration() },
    DSN: { type: t.string(), sensitive: false },
    REGION: { type: t.string() },
    SEED: { type: t.host(), sensitive: true },
  };
  const values = {
    NAME: 'orders',
    MODE: 'production',
    HOST: 'localhost',
    WAIT: '10m',
    DSN: 'pg://app:kite42@db',
    REGION: 'europe',
    SEED: 'wing42',
  };
  class Grouped {}
  Nested(configOf(fields), { prefix: '', sensitive: true })(Grouped.prototype, 'all');
  const sources = [{ name: 'store', sensitive: true, load: () => values }];

  it.each([
    ['store', () => load(configOf(fields), {}, { sources })],
    ['group', () => load(Grouped, values).all],
  ])('is looked for only if it may be a credential (%s)', (_by, make) => {
    const config = make();
    const plain = 'GET localhost/orders in production took 600000';
    expect(redactor(config)(`${plain} kite42 europe wing42`)).toBe(
      `${plain} ${MASK} ${MASK} ${MASK}`,
    );
    expect(new Set(Object.values(dump(config)))).toEqual(new Set([MASK]));
  });
});

it("does not look for the names of a map's members, though a secret store lists them", () => {
  class Config {}
  NestedMap(configOf({ ID: { type: t.string() } }), { prefix: 'AUTH' })(Config.prototype, 'logins');
  const values = { LOGINS: 'google,github', AUTH_GOOGLE_ID: 'kite42', AUTH_GITHUB_ID: 'wing42' };
  const sources = [{ name: 'store', sensitive: true, load: () => values }];
  const redact = redactor(load(Config, {}, { sources }));
  expect(redact('/auth/google/callback?id=kite42')).toBe(`/auth/google/callback?id=${MASK}`);
});

it('does not look for a plain default of a field that is a secret only by its name', () => {
  const Config = configOf({
    endpointWebhook: { type: t.string(), default: 'webhook' },
    password: { type: t.string(), default: 'kite42' },
    token: { type: t.string(), default: 'changeme', sensitive: true },
  });
  const line = '/webhook-test kite42 changeme';
  expect(redactor(load(Config))(line)).toBe(`/webhook-test ${MASK} ${MASK}`);
  expect(redactor(load(Config, { endpointWebhook: 'webhook' }))('/webhook')).toBe(`/${MASK}`);
});

describe('a secret in bytes', () => {
  const key = Buffer.from(Array.from({ length: 128 }, (_, at) => (at * 73 + 131) % 256));
  const long = 'Zq8kite42Lm-'.repeat(3) + key.toString('base64url');
  const WRITERS = [
    inspect,
    JSON.stringify,
    (bytes) => JSON.stringify(bytes, null, 2),
    (bytes) => inspect(new Uint8Array(bytes)),
    (bytes) => inspect(new Uint8Array(bytes).buffer),
    (bytes) => JSON.stringify(new Uint8Array(bytes)),
    (bytes) => JSON.stringify(new Uint8Array(bytes), null, 2),
    (bytes) => JSON.stringify({ msg: JSON.stringify(new Uint8Array(bytes), null, 2) }),
    (bytes) => JSON.stringify({ msg: JSON.stringify(bytes, null, '\t').replaceAll('\n', '\r\n') }),
    (bytes) => inspect({ body: JSON.stringify(bytes, null, 2) }),
    (bytes) => inspect({ body: JSON.stringify(new Uint8Array(bytes), null, '\t') }),
    (bytes) => JSON.stringify({ msg: inspect(new Uint8Array(bytes)) }),
    (bytes) => JSON.stringify({ msg: JSON.stringify(new Uint8Array(bytes)) }),
  ];

  it.each([
    ['a key', t.base64(), key.subarray(0, 32).toString('base64'), key.subarray(0, 32)],
    ['a long key', t.base64(), key.toString('base64'), key],
    ['a text', t.string(), 'kité42', Buffer.from('kité42')],
    ['a long text after another', t.string(), long, Buffer.from(`id:${long}`)],
    ['hex that the app decodes', t.string(), key.toString('hex'), key],
    ['base64 that the app decodes', t.string(), key.toString('base64'), key],
  ])('is found however they are written: %s', (_kind, type, text, bytes) => {
    const redact = redactorFor(text, { type, sensitive: true });
    for (const write of WRITERS) {
      const line = redact(write(bytes));
      expect(line).toContain(MASK);
      // What is left are counts, as in `Uint8Array(128) [*****]... 28 more items`.
      expect((line.match(/\d+/g) ?? []).length).toBeLessThan(4);
      const other = write(bytes.toReversed());
      expect(redact(other)).toBe(other);
    }
  });

  it('gets one mask, which hides its length, though a string of the line has them too', () => {
    const redact = redactorFor('kite42');
    const data = [...Buffer.from('kite42')];
    const line = JSON.stringify({ data, msg: `got ${JSON.stringify(data)}` });
    expect(JSON.parse(redact(line))).toEqual({ data: MASK, msg: `got ${MASK}` });
  });

  it('is found in colours, and other numbers are left', () => {
    const redact = redactorFor(key.toString('base64'), { type: t.base64(), sensitive: true });
    const write = (bytes) => inspect(new Uint8Array(bytes), { colors: true });
    expect(redact(write(key)).replace(/\s/g, '')).toBe(`Uint8Array(128)[${MASK},...28moreitems]`);
    expect(redact(write(key.toReversed()))).toBe(write(key.toReversed()));
  });

  it('is found in hex of either case, and in base64url', () => {
    const redact = redactorFor(key.toString('base64'), { type: t.base64(), sensitive: true });
    const hex = key.toString('hex');
    for (const text of [hex, hex.toUpperCase(), key.toString('base64url')]) {
      expect(redact(`key ${text}`)).toBe(`key ${MASK}`);
    }
  });
});

it.each([encodeURIComponent, (text) => String(new URLSearchParams({ '': text })).slice(1)])(
  'finds a secret that was percent-encoded for Basic (%#)',
  (encode) => {
    const redact = redactorFor('ki te/42~!');
    const header = (text) => `Basic ${btoa(`id:${encode(text)}`)}`;
    expect(redact(`sent ${header('ki te/42~!')}.`)).toBe(`sent Basic ${MASK}.`);
    expect(redact(header('an other'))).toBe(header('an other'));
  },
);

describe('a JSON secret with members that are named as credentials', () => {
  const account = JSON.stringify({
    type: 'service_account',
    project_id: 'shop-prod-123456',
    private_key_id: 'c0ffee42c0ffee42',
    private_key: 'Zq8kite42Lm',
    client_email: 'app@shop-prod-123456.iam.gserviceaccount.com',
    token_uri: 'https://oauth2.googleapis.com/token',
    universe_domain: 'googleapis.com',
  });

  it.each([
    ['JSON', t.json(), account],
    ['text', t.string(), account],
    ['a Secret', t.secret(t.json()), account],
    ['a file', t.file(t.json()), fileWith(account)],
  ])('has its harmless ones left alone, in %s', (_kind, type, text) => {
    const redact = redactorFor(text, { type, sensitive: true });
    const plain =
      'service_account app@shop-prod-123456.iam.gserviceaccount.com: storage.googleapis.com/shop-prod-123456, https://oauth2.googleapis.com/token';
    expect(redact(`${plain} Zq8kite42Lm c0ffee42c0ffee42`)).toBe(`${plain} ${MASK} ${MASK}`);
    expect(redact(account)).not.toContain('kite');
  });

  it.each([
    [{ host: 'hidden.test', other: 'x' }, 'hidden.test'],
    [{ password: 'x', seed: 'hidden' }, 'hidden'],
    [{ password: 'postgres', username: 'postgres' }, 'postgres'],
    [{ password: 'x', username: 'Zq8kite42Lm' }, 'Zq8kite42Lm'],
    [{ password: 'x', url: 'pg://app:hidden@db' }, 'hidden'],
    [{ password: 'x', url: 'https://a.test/in/Zq8kite42Lm' }, 'https://a.test/in/Zq8kite42Lm'],
  ])('has any other looked for: %j', (json, text) => {
    expect(redactorFor(JSON.stringify(json), { type: t.json(), sensitive: true })(text)).toBe(MASK);
  });

  it.each([
    'Xy7pQ2mN9vK4sL8w',
    'qhzkvmwpxnrtbdgf',
    'c0ffee42c0ffee42',
    'abcd-efgh-ijkl-mnop',
    'abcd efgh ijkl mnop',
    'SG.Xy7pQ2mN.9vK4sL8w',
    'hunter22',
    'p@ssword',
  ])('has %s looked for, though it is named as a setting', (text) => {
    for (const name of ['database', 'email', 'server', 'url']) {
      const json = JSON.stringify({ jwt: 'x', [name]: text, region: 'eu-west-1' });
      const redact = redactorFor(json, { type: t.json(), sensitive: true });
      expect(redact(`${text} in eu-west-1`)).toBe(`${MASK} in eu-west-1`);
    }
  });
});

it('does not look for a setting that a default chose by a secret', () => {
  const Config = configOf({
    KEY: secret,
    CHOICE: { type: t.oneOf(['stripe', 'none']), default: (c) => (c.KEY ? 'stripe' : 'none') },
    WORD: { type: t.string(), default: (c) => (c.KEY ? 'webhooks' : 'none') },
    PART: { type: t.string(), default: (c) => c.KEY.slice(0, 6) },
  });
  const config = load(Config, { KEY: 'hidden42' });
  expect(redactor(config)('/webhooks/stripe hidden')).toBe(`/webhooks/stripe ${MASK}`);
  expect(new Set(Object.values(dump(config)))).toEqual(new Set([MASK]));
});

it.each([
  ['escapes', `"${'\\n'.repeat(4e6)}"`],
  ['numbers', `[${'7,'.repeat(3e6)}7]`],
])('copes with a line of millions of %s', (_kind, json) => {
  expect(redactorFor('kite42')(`[${json},"kite42"]`).slice(-9)).toBe(`${MASK}"]`);
});
