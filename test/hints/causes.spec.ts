import { checkConfig, t } from 'nestjs-envconfig';
import { z } from 'zod';
import { CAUSES } from '../../lib/hints/causes.js';
import { directoryWith, fileWith } from '../support/files.js';
import { configOf, issuesOf, load, warningsOf } from '../support/load.js';

const text = { type: t.string() };
const check = (options, env, more = {}) =>
  checkConfig(configOf({ VALUE: options }), { env, ...more });

/** What the rows that compute their words say of their examples. */
const COMPUTED = {
  '"D:\\new"':
    'looks like a Windows path, but in double quotes \\n, \\r and \\\\ are escapes. Use single quotes.',
  'http://$HOST/v1':
    'has $HOST, which is kept as text. Write ${HOST} to expand it, or use single quotes.',
  '"kite"': 'is in quotes, which are kept: docker run --env-file keeps quotes. Remove them.',
  '0750':
    'has a leading zero, and is read as a decimal. For octal write 0o750, or else drop the zero.',
};

describe.each(CAUSES)('$example.text', ({ code, example, only, says }) => {
  const type = t[example.type ?? 'string']();
  const run = (options) =>
    example.inFile
      ? check(
          { type, ...options },
          { HOST: 'h' },
          { envFilePath: fileWith(`VALUE=${example.text}`) },
        )
      : check({ type, ...options }, { VALUE: example.text });

  it('is a warning where the field takes the value, and the same hint where it does not', async () => {
    const [taken, refused] = [await run({}), await run({ validate: () => 'no' })];
    const words = refused.issues[0].hint.replace(/^It /, '');
    expect(words).toBe(typeof says === 'string' ? says : COMPUTED[example.text]);
    expect(taken.warnings.map((warning) => warning.replace(/^VALUE \(\S+\) /, ''))).toEqual(
      only === 'refusal' ? [] : [`${words} [${code}]`],
    );
    expect(refused.warnings).toEqual([]);
  });

  it('quotes nothing of a secret, and says nothing under verbatim', async () => {
    expect(JSON.stringify(await run({ sensitive: true }))).not.toMatch(/kite|shop|HOST|750/);
    expect((await run({ verbatim: true })).warnings).toEqual([]);
  });
});

it.each([
  [
    { type: t.number() },
    '0750',
    'has a leading zero, and is read as a decimal. For octal write 0o750 and use t.int(), or else drop the zero.',
  ],
  [
    { type: t.int(), sensitive: true },
    '0750',
    'has a leading zero, and is read as a decimal. For octal write 0o, or else drop the zero.',
  ],
])('fits its words to the field (%#)', (options, VALUE, words) => {
  expect(warningsOf(configOf({ VALUE: options }), { VALUE })).toEqual([
    `VALUE (environment) ${words} [syntax]`,
  ]);
});

it('says how a list may keep its quotes', () => {
  expect(issuesOf(configOf({ VALUE: { type: t.list() } }), { VALUE: '"a,b"' })[0].hint).toBe(
    'It is in quotes, which are kept: docker run --env-file keeps quotes. Remove them, or to keep them write JSON or give the field verbatim: true.',
  );
});

it.each([
  ['${SIGNING_KEY}', 'not expanded'],
  ['${ssm:/shop/key}', 'not expanded'],
  ['$SIGNING_KEY', 'not expanded'],
  ['postgres://app@${DB_HOST}/shop', 'not expanded'],
  ['Bearer ${TOKEN}', 'not expanded'],
  ['$(cat /run/secrets/key)', 'not expanded'],
  ['%API_HOST%', 'not expanded'],
  ['%APPDATA%\\shop', 'not expanded'],
  ['http://%HOST%:3000', 'not expanded'],
  ['$env:KEY', 'not expanded'],
  ['{{ .Values.key }}', 'placeholder'],
  ['{{ vault_db_password }}', 'placeholder'],
  ['#{ApiKey}#', 'placeholder'],
  ['__API_KEY__', 'placeholder'],
  ['<no value>', 'placeholder'],
  ['ref+vault://shop/key', 'injector'],
  ['ENC(a2l0ZQ==)', 'encrypted'],
  ['<nil>', 'missing value'],
  ['null', 'missing value'],
  ['[object Object]', 'missing value'],
  ['https://undefined/v1', 'missing value'],
  ['live # or test', 'comment'],
  ['kite\ufeff', 'invisible'],
  ['live\r', 'ends in a line break'],
  ['live\u00a0', 'ends in a line break or a space'],
  ['-----BEGIN CERTIFICATE----- a2l0ZQ== -----END CERTIFICATE-----', 't.pem()'],
])('warns of %j', (VALUE, words) => {
  expect(warningsOf(configOf({ VALUE: text }), { VALUE })).toEqual([
    expect.stringContaining(words),
  ]);
});

it.each([
  '$2b$10$N9qo8uLOickgx2ZMRZoMye.IjZAgcfl7p92ldGxad68LJZdL17lhWy',
  '$argon2id$v=19$m=65536,t=3,p=4$c2FsdA$aGFzaA',
  '$remote_addr - $remote_user [$time_local]',
  '%h %l %u %t "%r" %>s',
  '${timestamp} [${level}] ${message}',
  'app-%DATE%.log',
  '%DATE%/app.log',
  'Hello {{name}}, your order {{ order.id }} has shipped',
  'Dear ${FIRST_NAME}, welcome',
  'https://tiles.test/{z}/{x}/{y}.png',
  'https://shop.test/reset/{{token}}',
  'https://a.test/caf%C3%A9_%E2%82%AC',
  '👨‍👩‍👧 ❤️',
  'می‌خواهم',
  'สวัสดี\u200bครับ',
  '#fff',
  '#general',
  '# Title\n\nText',
  'None',
  'none',
  '[shop] ',
  ', ',
  'Re: ',
  '{"private_key":"-----BEGIN PRIVATE KEY-----\\nkite"}',
  '-----BEGIN CERTIFICATE-----\na2l0ZQ==\n-----END CERTIFICATE-----\n',
  '"Shop" <ops@shop.test>',
  'encrypted: yes',
  'vault:8200',
  '0750',
  '^a.*z$',
  'C:\\Program Files\\',
])('leaves %j alone', (VALUE) => {
  expect(warningsOf(configOf({ VALUE: text }), { VALUE })).toEqual([]);
});

it.each([
  [t.int(), '007'],
  [t.int(), '08'],
  [t.int(), '0o750'],
  [t.regexp(), '/admin/i'],
  [t.regexp(), '/^a/us'],
  [t.list(), 'a,\nb'],
  [t.list(), '[\n"a",\n"b"\n]'],
  [t.list(t.string(), { sep: '\n' }), 'a\nb'],
  [t.oneOf(['null', 'redis']), 'null'],
  [t.host(), ' db '],
  [t.custom('ref', String), 'op://shop/jwt/key'],
  [z.string(), '${NAME}'],
])('leaves a value alone that its type reads as meant (%#)', (type, VALUE) => {
  expect(warningsOf(configOf({ VALUE: { type } }), { VALUE })).toEqual([]);
});

it.each([
  'VALUE=null',
  'VALUE="live "',
  "VALUE='$HOST'",
  'VALUE="\\$HOST"',
  'VALUE=kite$UNSET',
  "VALUE='$(API_HOST)'",
])('leaves the line %s alone', async (line) => {
  expect((await check(text, { HOST: 'h' }, { envFilePath: fileWith(line) })).warnings).toEqual([]);
});

it('warns of a reference that passes for a long secret, wherever it is set', async () => {
  const reference = '@Microsoft.KeyVault(VaultName=shop;SecretName=jwt)';
  const options = { ...text, sensitive: true, minLength: 32 };
  const results = [
    await check(options, { VALUE_FILE: fileWith(reference) }),
    await check(options, {}, { secretsDir: directoryWith({ value: reference }) }),
    await check(options, {}, { envFilePath: fileWith(`VALUE='${reference}'`) }),
  ];
  expect(results.map(({ warnings }) => warnings)).toEqual(
    Array(3).fill([expect.stringContaining('Key Vault')]),
  );
});

it('warns once of a slip that many values refer to', () => {
  const envFilePath = fileWith('A=x${KEY}\nB=y${KEY}');
  expect(
    warningsOf(
      configOf({ A: text, B: text, KEY: text }),
      { KEY: 'op://shop/key' },
      { envFilePath },
    ),
  ).toEqual([expect.stringMatching(/^KEY \(environment\) is a 1Password/)]);
});

describe('failOnWarning', () => {
  const Config = configOf({ MODE: text, PORT: { type: t.port() } });

  it('makes each warning a rule issue of the one report', () => {
    const onWarning = () => JSON.parse('it must not be called');
    expect(
      issuesOf(Config, { MODE: 'live ', PORT: 'x' }, { failOnWarning: true, onWarning }),
    ).toMatchObject([
      { code: 'invalid', key: 'PORT' },
      {
        code: 'rule',
        key: 'MODE',
        path: 'Config.MODE',
        message: expect.stringContaining('ends in'),
      },
    ]);
  });

  it('lets a sound configuration pass', () => {
    expect(load(Config, { MODE: 'live', PORT: '1' }, { failOnWarning: true }).MODE).toBe('live');
  });
});

describe('a near-certain cause', () => {
  const warnings = { unresolved: 'fail', encrypted: 'fail' };
  const failureOf = async (...given) => {
    const result = await check(given[0], given[1], { ...given[2], warnings });
    return [
      ...result.issues.map(({ message }) => /\[\w+\]$/.exec(message)?.[0]),
      ...result.warnings,
    ];
  };

  describe.each(CAUSES.filter(({ code }) => code in warnings))(
    '$example.text',
    ({ code, example }) => {
      it('wins over each slip around it in the environment', async () => {
        const slips = [
          '"@"',
          "'@'",
          '\\"@\\"',
          '“@”',
          ' @',
          '@\r\n',
          '"@" # prod',
          '\ufeff@',
          '\u200b"@" ',
          '\x1b[32m@\x1b[0m',
        ];
        for (const slip of slips) {
          const VALUE = slip.split('@').join(example.text);
          expect([VALUE, await failureOf(text, { VALUE })]).toEqual([VALUE, [`[${code}]`]]);
        }
      });
    },
  );

  it.each([
    ['VALUE=vault:secret/data/shop#key', 'unresolved'],
    ['VALUE=op://shop/jwt/key#prod', 'unresolved'],
    ['VALUE=“ENC[AES256_GCM,data:a2l0ZQ==]”', 'encrypted'],
    ['VALUE=op://${SPACED}/key', 'unresolved'],
    ['VALUE=a#${QUOTED}', 'unresolved'],
  ])('wins in the line %s', async (line, code) => {
    const env = { SPACED: 'shop ', QUOTED: '"op://shop/key"' };
    expect(await failureOf(text, env, { envFilePath: fileWith(line) })).toEqual([`[${code}]`]);
  });

  it('wins in an item, and in what another loader has copied', async () => {
    const envFilePath = fileWith('VALUE=http://${HOST}');
    expect([
      await failureOf({ type: t.list() }, {}, { envFilePath: fileWith('VALUE=a#1,op://shop/key') }),
      await failureOf({ type: t.json() }, { VALUE: '["\'op://shop/key\'"]' }),
      await failureOf(text, { HOST: 'h', VALUE: 'http://${HOST}' }, { envFilePath }),
    ]).toEqual(Array(3).fill(['[unresolved]']));
  });

  it('also tells of the quotes, which may have hidden it from its tool', () => {
    expect(warningsOf(configOf({ VALUE: text }), { VALUE: '"op://shop/jwt/key"' })).toEqual([
      'VALUE (environment) is a 1Password reference that nothing resolved, so the reference itself is the value. Start the app with op run. Also remove the quotes, spaces or comment around it. [unresolved]',
    ]);
  });

  it.each(['"kite"', '"$LATEST"', '"vault:8200"', '"Dear ${FIRST_NAME}, welcome"', '"null"', '""'])(
    'is not seen in %s, which has only its quotes wrong',
    async (VALUE) => {
      expect(await failureOf(text, { VALUE })).toEqual([
        expect.stringMatching(/in quotes.*\[syntax\]$/),
      ]);
    },
  );
});
