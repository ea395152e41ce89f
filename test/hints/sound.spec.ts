import fc from 'fast-check';
import { checkConfig, Env, t } from 'nestjs-envconfig';
import { CiEnvironment } from 'nestjs-envconfig/ci';
import { configFile } from 'nestjs-envconfig/files';
import { fileWith } from '../support/files.js';
import { configOf, warningsOf } from '../support/load.js';

const text = { type: t.string() };
const optional = { ...text, required: false };
const PRODUCTION = { warnings: { unresolved: 'fail', encrypted: 'fail' } };

it.each([
  '$LATEST',
  "'self'",
  "'sha256-a2l0ZQ=='",
  'postgres://app:caf%C3%A9_AB%21@db/shop',
  '$B_Og7kite',
  '[1, 2]',
])('leaves %j alone', (VALUE) => {
  expect(warningsOf(configOf({ VALUE: text }), { VALUE })).toEqual([]);
});

it.each([
  ['PGID', 'PUID'],
  ['KAFKA_SASL_ENABLED', 'KAFKA_SSL_ENABLED'],
  ['KAFKA_SSL_ENABLED', 'KAFKA_SASL_ENABLED'],
  ['MAIN_HOST', 'MAIL_HOST'],
  ['SMTPD_PORT', 'SMTP_PORT'],
  ['SMTP_PORT', 'SMTPD_PORT'],
  ['DB_HOSTS', 'DB_HOST'],
])('takes %s for another word than %s', (stray, name) => {
  expect(warningsOf(configOf({ [name]: optional }), { [stray]: '1' })).toEqual([]);
});

it('gives another short word as a hint for a missing variable', async () => {
  const { issues } = await checkConfig(configOf({ PUID: text }), { env: { PGID: '1' } });
  expect(issues[0].hint).toContain('Did you mean PUID?');
});

it('leaves a line alone that stands twice with one value', () => {
  const warned = (lines) =>
    warningsOf(configOf({ A: text }), { B: 'b' }, { envFilePath: fileWith(lines) });
  expect(warned('A=1\nA="1"')).toEqual([]);
  expect(['A=1\nA=2', "A=${B}\nA='${B}'"].flatMap(warned)).toHaveLength(2);
});

it('leaves a top-level x- key alone, also under strict', () => {
  const files = [configFile(fileWith('x-notes: { a: 1 }\na: 1', 'a.yaml'))];
  expect(warningsOf(configOf({ a: text }), {}, { files, strict: true })).toEqual([]);
});

it('leaves a commit message alone', () => {
  expect(warningsOf(CiEnvironment, { CI_COMMIT_MESSAGE: 'wip\n' })).toEqual([]);
});

it('takes no function that is kept for later for a stale initializer', () => {
  class Lazy {
    #get;
    constructor(get) {
      this.#get = get;
    }
    value = undefined;
    read() {
      return this.#get();
    }
  }
  class App {
    @Env() port = 1;
    links = new Map([['self', () => this.port]]);
    hooks = new Set([() => this.port]);
    lazy = new Lazy(() => this.port);
    hosts = ['a'].map((host) => `${host}:${this.port}`);
  }
  expect(warningsOf(App, { PORT: '2' })).toEqual([expect.stringMatching(/^App.hosts /)]);
});

it('leaves generated passwords alone', () => {
  const unit = fc.constantFrom(
    ...'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789!#$%&()*+-/:=?@[]^_{}~',
  );
  const Config = configOf({ PASSWORD: text });
  const passwords = fc.sample(fc.string({ unit, minLength: 12, maxLength: 24 }), {
    seed: 20_261_220,
    numRuns: 20_000,
    unbiased: true,
  });
  expect(passwords.filter((PASSWORD) => warningsOf(Config, { PASSWORD }).length > 0)).toEqual([]);
});

it.each([
  ['COLOR', {}, 'COLOR=#198754', 'syntax'],
  [
    'CA',
    { CA: '-----BEGIN CERTIFICATE-----\\na2l0ZQ==\\n-----END CERTIFICATE-----' },
    '',
    'syntax',
  ],
  ['CACHE_DRIVER', { CACHE_DRIVER: 'null' }, '', 'placeholder'],
  ['SITE', { SITE: 'https://{{tenant}}.shop.test' }, '', 'placeholder'],
  ['REDIS_HOST', { REDISHOST: 'redis' }, '', 'typo'],
  ['VERSION', { version: '1.0.0' }, '', 'typo'],
])('warns of a %s that may be meant, and lets production start', async (name, env, lines, code) => {
  const options = { env, envFilePath: fileWith(lines), ...PRODUCTION };
  expect(await checkConfig(configOf({ [name]: optional }), options)).toMatchObject({
    ok: true,
    warnings: [expect.stringContaining(`[${code}]`)],
  });
});
