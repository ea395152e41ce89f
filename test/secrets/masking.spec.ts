import { dump, Env, mask, Nested, t } from 'nestjs-envconfig';
import * as v from 'valibot';
import { z } from 'zod';
import { fileWith } from '../support/files.js';
import { configOf, load, refusal, reportOf } from '../support/load.js';

const MASK = '[*****]';
const text = { type: t.string() };
const shown = (value, options = text, name = 'VALUE') =>
  dump(load(configOf({ [name]: options }), { [name]: value }))[name];

describe('a name', () => {
  it.each(
    'DB_PASSWORD PGPASSWORD SMTP_PASS JWT_SECRET API_KEY APIKEY API_KEY_2 GITHUB_TOKEN API_TOKENS SECRET_KEY_BASE AWS_SECRET_ACCESS_KEY VAULT_SECRET_ID PRIVATE_KEY_BASE64 REDIS_AUTH HASH_SALT clientSecret APIKey dbPw x-api-key PASSWORD_RESET_URL_SECRET SLACK_WEBHOOK_URL SMTPPASS DBPWD JWTKEY MASTERKEY WALLET_PRIVKEY SEED_PHRASE KEY_FILE_CONTENTS OTEL_EXPORTER_OTLP_HEADERS EXP_API_KEY'.split(
      ' ',
    ),
  )('%s is a secret', (name) => {
    expect(shown('x', text, name)).toBe(MASK);
  });

  it.each(
    'TOKEN_TTL PASSWORD_MIN_LENGTH PUBLIC_KEY JWT_TOKEN_EXPIRES_IN AWS_ACCESS_KEY_ID KEYCLOAK_REALM AUTH_DOMAIN MAX_TOKENS BYPASS PASSWORD_RESET_URL TLS_KEY_PATH COMMIT_AUTHOR JWT_ACCESS_TOKEN_EXP_IN_SEC SAMESITE_COOKIE COMPASS MONKEY SEED WEBHOOK_TIMEOUT CORS_HEADERS KEY_FILE'.split(
      ' ',
    ),
  )('%s is not', (name) => {
    expect(shown('x', text, name)).toBe('x');
  });

  it.each(
    'MINIMAL_PASSWORD_STRENGTH minPasswordScore PASSWORD_HISTORY PASSWORD_HASH_ITERATIONS RSA_KEY_BITS SALT_BYTES PIN_RETRIES TOKEN_BUCKET_CAPACITY MAX_API_KEYS API_KEYS_PER_USER CONTEXT_TOKENS'.split(
      ' ',
    ),
  )('%s is no secret as a number, and is one as text', (name) => {
    expect([shown('3', { type: t.int() }, name), shown('3', text, name)]).toEqual([3, MASK]);
  });

  it.each(
    'PIN PIN_CODE PIN_NUMBER PIN_ADMIN DB_PASSWORD PASSWORD_2 PASSCODE HISTORY_PASSWORD RATE_API_KEY MAX_PASS MAX_PIN OTP_SECRET_VALUE'.split(
      ' ',
    ),
  )('%s is a secret as a number too', (name) => {
    expect(shown('4242', { type: t.int() }, name)).toBe(MASK);
  });

  it("says nothing of a schema's enum", () => {
    expect(shown('lax', { type: z.enum(['lax', 'strict']) }, 'SESSION_COOKIE')).toBe('lax');
    expect(shown('lax', { type: v.optional(v.picklist(['lax'])) }, 'SESSION_COOKIE')).toBe('lax');
    expect(shown('lax', { type: z.string() }, 'SESSION_COOKIE')).toBe(MASK);
  });

  it('does not make an empty secret look set', () => {
    expect(shown('', { ...text, allowEmpty: true }, 'PASSWORD')).toBe('');
  });

  it('that only a loose guess masks reads no NAME_FILE, and one that no longer is masked still does', () => {
    const Config = configOf({ JWTKEY: text, TOKEN_EXP: text });
    const env = { JWTKEY: 'own', JWTKEY_FILE: '/other/use', TOKEN_EXP_FILE: fileWith('60') };
    expect({ ...load(Config, env) }).toEqual({ JWTKEY: 'own', TOKEN_EXP: '60' });
  });

  it('is overridden by sensitive: false, and says nothing of a flag', () => {
    expect(shown('x', { ...text, sensitive: false }, 'API_KEY')).toBe('x');
    expect(shown('on', { type: t.boolean() }, 'REQUIRE_PASSWORD')).toBe(true);
  });
});

it.each([
  ['postgres://app:ki/te@db/shop', `postgres://${MASK}@db/shop`],
  ['postgres://app:12#kite@db/shop', `postgres://${MASK}@db/shop`],
  ['postgres://app:ki te@db', `postgres://${MASK}@db`],
  ['redis://:a@b@cache', `redis://${MASK}@cache`],
  ['https://token@git.test/repo', `https://${MASK}@git.test/repo`],
  ['jdbc:mysql://u:kite@db', `jdbc:mysql://${MASK}@db`],
  ['https://a.test/?next=ftp://u:kite@b', `https://a.test/?next=ftp://${MASK}@b`],
  ['[amqp://u:kite42@mq,amqp://v:kite43@mq2]', `[amqp://${MASK}@mq,amqp://${MASK}@mq2]`],
  ['app:kite@tcp(db:3306)/shop', `app:${MASK}@tcp(db:3306)/shop`],
  ['postgres://db/shop?password=ki@te&ssl=1', `postgres://db/shop?password=${MASK}&ssl=1`],
  ['Server=db;Password=kite 42;User Id=sa', `Server=db;Password=${MASK};User Id=sa`],
  ['Password="ki;te=""42";Server=db', `Password="${MASK}";Server=db`],
  ['host=db password=kite42 port=1', `host=db password=${MASK} port=1`],
  ['{"private_key": "ki\\"te", "id": 1}', `{"private_key": "${MASK}", "id": 1}`],
  ['Server=db;Password=x7&Kq=9zLongTail', `Server=db;Password=${MASK}`],
  ['Password=x7;Kq=9z;Server=db', `Password=${MASK};Server=db`],
  ['app:ki te@/shop', `app:${MASK}@/shop`],
  ['postgres://app:12/a?b=cdef@db/shop', `postgres://${MASK}@db/shop`],
  ['jdbc:oracle:thin:app/kite42@//db:1521/shop', `jdbc:${MASK}@//db:1521/shop`],
  ['https://discord.com/api/webhooks/42/kite', `https://discord.com/api/webhooks/${MASK}`],
  ['https://a.webhook.office.com/webhookb2/kite', `https://a.webhook.office.com/webhookb2/${MASK}`],
  [
    'wss://eth-mainnet.g.alchemy.com/v2/kite42kite42kite42kite',
    `wss://eth-mainnet.g.alchemy.com/v2/${MASK}`,
  ],
  ['--token="ki te" -v', `--token="${MASK}" -v`],
  ['Authorization: Custom kite42', `Authorization: ${MASK}`],
  ['token: kite42', `token: ${MASK}`],
  ...['sk_live_', 'rk_test_', 'ghp_', 'github_pat_', 'xoxb-', 'sk-proj-', 'glpat-'].map(
    (prefix) => [`${prefix}kite42kite42`, MASK],
  ),
  ['Bearer kite42kite42', `Bearer ${MASK}`],
  ['-----BEGIN RSA PRIVATE KEY-----\nkite', MASK],
])('masks the credentials in %s', (value, masked) => {
  expect(shown(value)).toBe(masked);
});

it.each([
  'http://auth:8080/x',
  'https://npm.test/@scope/name',
  'postgres://db:5432/shop?user=a@b',
  'git@git.test:org/repo',
  'Ops <ops@a.test>',
  'nginx:1.27@sha256:abc',
  'token_ttl=5',
  'auth: fix login redirect',
  'da39a3ee5e6b4b0d3255bfef95601890afd80709',
  '123e4567-e89b-12d3-a456-426614174000',
  'https://git.test/shop/commit/da39a3ee5e6b4b0d3255bfef95601890afd80709',
  'https://api.test/v1/123e4567-e89b-12d3-a456-426614174000',
  'https://shop.test/hooks/order-created',
  'actions/checkout@v4',
  'library/nginx@sha256:4abc',
  'Basic authentication',
  'pk_live_kite42kite42',
  'npm_config_cache',
  '--max-old-space-size 512 --token-ttl 5',
  '{"name":"Accept","value":"text/html"}',
])('leaves %s as it is', (value) => {
  expect(shown(value)).toBe(value);
});

it.each([
  [t.url(), 'https://u:kite@a.test', `https://${MASK}@a.test/`],
  [
    t.list(),
    '[amqp://u:kite42@mq,amqp://v:kite43@mq2]',
    [`amqp://${MASK}@mq`, `amqp://${MASK}@mq2`],
  ],
  [t.list(), 'amqp://u:ki,te@mq', [`amqp://${MASK}@mq`]],
  [t.list(), 'pg://a?password=ki,te,pg://b', [`pg://a?password=${MASK}`, 'pg://b']],
  [t.list(), 'auth:9092,keys:9092', ['auth:9092', 'keys:9092']],
  [t.map(), 'main:postgres://app:Zq81,Kx:Wm4T@db/shop', MASK],
  [t.map(), 'a:ops@a.test,b:dev@b.test', { a: 'ops@a.test', b: 'dev@b.test' }],
  [t.map(), 'a:pg://u:kite@x,b:pg://y', { a: `pg://${MASK}@x`, b: 'pg://y' }],
  [t.json(), '[{"name":"Authorization","value":"kite"}]', [{ name: 'Authorization', value: MASK }]],
  [t.map(), 'host:db,password:kite', { host: 'db', password: MASK }],
  [
    t.json(),
    '[{"private_key":"kite","a":{"apiKey":1,"n":2}}]',
    [{ private_key: MASK, a: { apiKey: MASK, n: 2 } }],
  ],
  [t.file(t.string()), fileWith('kite'), MASK],
  [t.list(t.file()), fileWith('kite'), MASK],
])('masks inside a structure (%#)', (type, value, masked) => {
  expect(shown(value, { type })).toEqual(masked);
});

it('masks all of a value that a secret was expanded into', () => {
  const Config = configOf({ DSN: text, SEED: { ...text, sensitive: true } });
  const envFilePath = fileWith('DSN=db;x=${MIDDLE}\nMIDDLE=${SEED}');
  expect(dump(load(Config, { SEED: 'kite' }, { envFilePath })).DSN).toBe(MASK);
});

it('masks a sensitive group, and a variable that another field calls a secret', () => {
  class Login {
    @Env() user!: string;
  }
  class App {
    @Nested(Login, { sensitive: true }) login!: Login;
    @Env('LOGIN_USER') again!: string;
  }
  expect(dump(load(App, { LOGIN_USER: 'kite' }))).toEqual({ login: { user: MASK }, again: MASK });
});

describe('what is not secret', () => {
  class App {
    @Env({ type: t.duration(), default: '30s' }) timeout!: number;
    @Env({ type: t.list(), default: 'web, api' }) tags!: string[];
    @Env({ type: t.map(t.byteSize()), default: 'body:1mb' }) limits!: Record<string, number>;
    @Env() id = 1n;
    @Env() day = new Date(0);
    @Env() iv = Buffer.from('hi');
    @Env({ required: false }) apiKey?: string;
  }

  it('is one line in mask', () => {
    expect(mask(load(App))).toBe(
      'App: {TIMEOUT=30s, TAGS=[web,api], LIMITS={body:1MiB}, ID=1, DAY=1970-01-01T00:00:00.000Z, IV=aGk=, API_KEY=<unset>}',
    );
  });

  it('is plain JSON in dump', () => {
    expect(dump(load(App))).toStrictEqual({
      timeout: 30_000,
      tags: ['web', 'api'],
      limits: { body: 2 ** 20 },
      id: '1',
      day: '1970-01-01T00:00:00.000Z',
      iv: 'aGk=',
      apiKey: null,
    });
  });

  it('is JSON even when a parser gives a cycle, a Set or a throwing format', () => {
    const loop = { set: new Set([1n]), nan: Number.NaN };
    loop.self = loop;
    expect(shown('x', { type: t.custom('loop', () => loop) })).toEqual({
      set: ['1'],
      nan: 'NaN',
      self: '[Circular]',
    });
    expect(shown('x', { type: t.custom('bad', () => ({}), JSON.parse) })).toBe(MASK);
  });

  it('cannot forge a log line or steer a terminal', () => {
    const config = load(configOf({ A: text }), { A: 'a\r\n[Nest] \x1b[2J\x9b\u2028' });
    expect(mask(config)).toBe('Config: {A=a\\r\\n[Nest] \\u001b[2J\\u009b\\u2028}');
  });
});

it.each([
  '://',
  'a:',
  'a@',
  'key=',
  '"key":"',
  ' ',
  'a',
  ' a://b',
  'A',
  'a/',
  ' -a',
  'eyJ',
  '"name":"a"',
  '"value":"',
  '://a/',
  '@a',
  'a=b ',
])('masks a megabyte of %j', (piece) => {
  expect(shown(`${piece.repeat(2 ** 20 / piece.length)};password=kite`)).not.toContain('kite');
});

describe('an error', () => {
  const throwing = (message) =>
    t.custom('thing', (value) => {
      throw new Error(message(value));
    });

  it.each([
    ['whole', (value) => `bad input ${value} here`],
    ['in part', (value) => `bad input ${value.slice(0, 3)}... here`],
    ['by a letter', (value) => `bad input '${value[0]}' here`],
    ['recased', (value) => `bad input ${value.toUpperCase()} here`],
    ['as JSON', (value) => `bad input ${JSON.stringify(value)} here`],
    ['URL-encoded', (value) => `bad input ${encodeURIComponent(value)} here`],
    ['in base64', (value) => `bad input ${btoa(value)} here`],
    ['in base64 after a name', (value) => `bad input ${btoa(`app:${value}`)} here`],
    ['in base64 after a longer name', (value) => `bad input ${btoa(`shop:${value}`)} here`],
  ])('hides a secret that a parser quotes %s, and keeps the rest', (_how, message) => {
    expect(refusal(throwing(message), 'kx"9 qz/7\nw', { sensitive: true })).toContain(
      `VALUE: bad input ${MASK} here`,
    );
  });

  it('keeps the declared names, though they overlap the secret', () => {
    class App {
      @Env() jwtSecret!: string;
      validateEnv() {
        return `JWT_SECRET (jwtSecret) still has the placeholder ${this.jwtSecret}`;
      }
    }
    expect(reportOf(App, { JWT_SECRET: 'secret' })).toContain(
      `JWT_SECRET (jwtSecret) still has the placeholder ${MASK}`,
    );
  });

  it('hides a short secret', () => {
    expect(
      refusal(
        throwing((value) => `bad pin=${value} here`),
        '42',
        { sensitive: true },
      ),
    ).not.toContain('42');
  });

  it('masks a URL that it echoes, and its password where a parser quotes that', () => {
    const report = refusal(
      throwing((value) => `weak: ${new URL(value).password}`),
      'pg://app:kite42@db',
    );
    expect(report).toContain(
      `value "pg://${MASK}@db" is not a valid thing for VALUE: weak: ${MASK}`,
    );
  });

  it.each([
    [t.list(t.url()), 'amqp://u:kite,42@mq'],
    [t.map(t.int()), 'password:kite42'],
    [t.json(), '{private_key: kite42}'],
    [t.file(t.int()), fileWith('kite42')],
  ])('does not echo a part that may be a secret (%#)', (type, value) => {
    expect(refusal(type, value)).not.toContain('kite');
  });
});

it.each([
  ['CONTEXT_TOKENS', t.int(), '8192', 8192],
  ['LIMITS', t.json(), '{"outputTokens":1}', { outputTokens: 1 }],
  ['API_TOKENS', t.string(), 'kite42', '[*****]'],
  ['BOT_TOKEN', t.int(), '4242', '[*****]'],
  ['LDAP_BINDPW', t.string(), 'kite42', '[*****]'],
  [
    'WEATHER',
    t.string(),
    'https://a.test/?appid=kite42kite&q=a',
    'https://a.test/?appid=[*****]&q=a',
  ],
  ['LINK', t.string(), 'https://a.test/?code=US&appid=440', 'https://a.test/?code=US&appid=440'],
  ['PLAN', t.string(), 'Basic subscription', 'Basic subscription'],
])('shows %s as its name and shape suggest', (name, type, text, shown) => {
  expect(dump(load(configOf({ [name]: { type } }), { [name]: text }))[name]).toEqual(shown);
});
