import { inspect } from 'node:util';
import { LazyModuleLoader } from '@nestjs/core';
import fc from 'fast-check';
import { EnvConfigModule, EnvConfigService, redactor, t } from 'nestjs-envconfig';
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
